// The commands that describe: `explain`, `layout` and `types`. Each returns its exit code.

import { basename } from 'node:path';
import { planOf } from '../engine/plan-cache.js';
import { sizeOf } from '../engine/size-of.js';
import { DataError } from '../errors/errors.js';
import { plural, printable, show } from '../errors/show.js';
import { explainWith } from '../inspect/explain.js';
import { layoutOf } from '../inspect/layout-of.js';
import { tableLines } from '../inspect/table.js';
import { offsetText } from '../inspect/text-view.js';
import type { Type } from '../plan/types.js';
import { Reader } from '../runtime/reader.js';
import { LARGEST_MESSAGE } from '../runtime/writer.js';
import { readerOfRecord } from '../stream/one-record.js';
import type { StreamOptions } from '../stream/options.js';
import { RecordReader } from '../stream/record-reader.js';
import { readSchema } from '../xml/schema.js';
import { HEAD_BYTES, adviceOn } from './advice/by-head.js';
import { type Flags, layoutFileOf, optionsOf } from './flags.js';
import { interfacesOf } from './interfaces.js';
import { readLayoutFile } from './layouts/files.js';
import { asRecordType, loadNamedLayout } from './layouts/load-layout.js';
import { PASSED_OVER, ofOneKind } from './layouts/one-kind.js';
import { withOutput } from './output.js';
import { type InputFile, openInput, readMore } from './source.js';
import { type Terminal, UsageError, complain, hasColour, styled } from './terminal.js';

/** An input of up to this size is looked at whole, so that bytes which are no records show as left over. */
const SHORT_INPUT = 2 ** 24;

/** A reader of the record to explain, and the start of the input. Of a long input, no more is kept than that record. */
async function findRecord(
  input: InputFile,
  type: Type,
  options: StreamOptions,
): Promise<[Reader | undefined, Uint8Array]> {
  const chunks = input.chunks[Symbol.asyncIterator]();
  try {
    const head = await readMore(chunks, SHORT_INPUT);
    if (head.length <= SHORT_INPUT) return [readerOfRecord(type, head, options), head];

    const mayBeOneMessage = (options.framing ?? 'none') === 'none' && !options.skip && !options.skipBytes;
    const kept = [head];
    if (!mayBeOneMessage || !planOf(type, options).node.facts.needsFraming) {
      const records = new RecordReader(type, options);
      let reader: Reader | undefined;
      try {
        for (records.feed(head); !(reader = records.readerOfNext()) && !records.input.ended;) {
          const chunk = await readMore(chunks, 0);
          if (mayBeOneMessage) kept.push(chunk);
          if (chunk.length > 0) records.feed(chunk);
          else records.end();
        }
      } catch (error) {
        if (!mayBeOneMessage || !(error instanceof DataError)) throw error;
      }
      if (!mayBeOneMessage || (reader && records.framer.fault?.code !== 'limit')) return [reader, head];
    }
    // A message that is longer than a record of a stream may be, such as a file with offsets.
    const room = LARGEST_MESSAGE - kept.reduce((sum, { length }) => sum + length, 0);
    const rest = (input.size ?? 0) > LARGEST_MESSAGE ? undefined : await readMore(chunks, room);
    if (rest === undefined || rest.length > room)
      throw new UsageError('the first record is larger than 2 GiB, which explain cannot hold');
    const bytes = Buffer.concat([...kept, rest]);
    return [new Reader(bytes, bytes.length, options), head];
  } finally {
    await chunks.return?.();
  }
}

export async function explainCommand(terminal: Terminal, file: string | undefined, flags: Flags): Promise<number> {
  const { type: layout, name } = await loadNamedLayout(flags.layout, flags);
  const type = asRecordType(ofOneKind(layout, layout, flags), flags);
  const title = `${name} of ${basename(flags.layout)}${file === undefined || file === '-' ? '' : ` on ${basename(file)}`}`;
  const options = optionsOf(flags);
  const plan = planOf(type, options);
  plan.checkContext(options);
  const [reader, bytes] = await findRecord(await openInput(terminal, file, flags), type, options);
  const colour = flags.output === undefined && hasColour(terminal, terminal.stdout);
  const styles = {
    heading: 'bold',
    failed: 'red',
    invalid: 'faint',
    gap: 'faint',
    unread: 'faint',
    field: undefined,
    container: undefined,
  } as const;

  if (reader === undefined) throw new UsageError(`the input has no record ${(options.skip ?? 0) + 1}`);
  const explanation = explainWith(plan, reader, {
    title,
    paint: (line, role) => styled(line, styles[role], colour),
  });
  if (explanation.value === PASSED_OVER)
    throw new UsageError(
      `record ${(options.skip ?? 0) + 1} is of another kind than ${name}; choose one with --skip, or drop --type`,
    );
  await withOutput(terminal, flags.output, (write) =>
    write(flags.html ? explanation.toHtml() : `${explanation}\n`),
  );
  if (explanation.error && (flags.html || flags.output || !terminal.stdout.isTTY))
    complain(terminal, explanation.error.message);
  const advice = explanation.error && adviceOn(bytes.subarray(0, HEAD_BYTES), plan, flags, explanation.error);
  if (advice) complain(terminal, advice);
  return explanation.error ? 1 : 0;
}

export async function layoutCommand(terminal: Terminal, file: string | undefined, flags: Flags): Promise<number> {
  const { type, name } = await loadNamedLayout(layoutFileOf(file, flags), flags);
  if (flags.format !== undefined) return (await import('./spec/print.js')).printSpec(terminal, type, name, flags);
  const cells = layoutOf(type, optionsOf(flags)).map(({ path, offset, size, kind, bitOffset = 0, bitLength }) => [
    offset === undefined ? 'varies' : offsetText(offset * 8 + bitOffset),
    bitLength === undefined ? String(size ?? 'varies') : plural(bitLength, 'bit'),
    printable(path || 'value'),
    printable(kind),
  ]);
  const size = sizeOf(type, optionsOf(flags));
  const lines = [
    ...tableLines([['offset', 'size', 'field', 'kind'], ...cells]),
    '',
    size === undefined ? 'The size varies.' : `${plural(size, 'byte')} in all.`,
  ];
  await withOutput(terminal, flags.output, (write) => write(`${lines.join('\n')}\n`));
  return 0;
}

export async function typesCommand(terminal: Terminal, file: string | undefined, flags: Flags): Promise<number> {
  const layout = layoutFileOf(file, flags);
  if (!/\.xml$/i.test(layout))
    throw new UsageError('types needs an .xml layout; for a codec, use Infer<typeof codec>');
  const schema = readSchema(await readLayoutFile(layout));
  const messages = [...schema.messages].filter(([name]) => flags.type === undefined || name === flags.type);
  if (flags.type !== undefined && messages.length === 0) {
    throw new UsageError(
      `${layout} has no message ${show(flags.type)}; it has ${[...schema.messages.keys()].join(', ')}`,
    );
  }
  await withOutput(terminal, flags.output, (write) =>
    write(interfacesOf({ ...schema, messages: new Map(messages) })),
  );
  return 0;
}
