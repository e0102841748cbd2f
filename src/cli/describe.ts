// The commands that describe: `explain`, `layout` and `types`. Each returns its exit code.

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
import type { StreamOptions } from '../stream/options.js';
import { DRY, RecordReader } from '../stream/record-reader.js';
import { readSchema } from '../xml/schema.js';
import { type Flags, layoutFileOf, optionsOf } from './flags.js';
import { interfacesOf } from './interfaces.js';
import { readLayoutFile } from './layouts/files.js';
import { asRecordType, loadLayout } from './layouts/load-layout.js';
import { withOutput } from './output.js';
import { openInput, readWhole } from './source.js';
import { type Terminal, UsageError, complain, hasColour, styled } from './terminal.js';

/** Without a framing, bytes after a record are more records only if they all read as such. */
function holdsSeveral(type: Type, bytes: Uint8Array, options: StreamOptions): boolean {
  const { size, needsFraming } = planOf(type, options).node.facts;
  if (needsFraming) return false;
  if (size) return bytes.length > size && bytes.length % size === 0;
  try {
    const records = new RecordReader(type, options);
    records.feed(bytes);
    records.end();
    while (records.next() !== DRY);
    return records.record > 1;
  } catch (error) {
    if (error instanceof DataError) return false;
    throw error;
  }
}

/** A reader of the first record after `--skip`, or of the whole input if that is one message. */
function readerOfRecord(type: Type, bytes: Uint8Array, options: StreamOptions): Reader {
  const framed = (options.framing ?? 'none') !== 'none' || Boolean(options.skipBytes);
  const first = !options.skip && (options.allowTrailing || bytes.length === 0);
  if (!framed && (first || (options.skip === undefined && !holdsSeveral(type, bytes, options))))
    return new Reader(bytes, bytes.length, options);
  const records = new RecordReader(type, options);
  records.feed(bytes);
  records.end();
  const reader = records.readerOfNext();
  if (reader === undefined) throw new UsageError(`the input has no record ${(options.skip ?? 0) + 1}`);
  return reader;
}

export async function explainCommand(terminal: Terminal, file: string | undefined, flags: Flags): Promise<number> {
  const type = asRecordType(await loadLayout(flags.layout, flags), flags);
  const options = optionsOf(flags);
  const plan = planOf(type, options);
  plan.checkContext(options);
  const bytes = await readWhole(await openInput(terminal, file, flags.output));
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
  const explanation = explainWith(plan, readerOfRecord(type, bytes, options), (line, role) =>
    styled(line, styles[role], colour),
  );
  await withOutput(terminal, flags.output, (write) =>
    write(flags.html ? explanation.toHtml() : `${explanation}\n`),
  );
  if (explanation.error && (flags.html || flags.output || !terminal.stdout.isTTY))
    complain(terminal, explanation.error.message);
  return explanation.error ? 1 : 0;
}

export async function layoutCommand(terminal: Terminal, file: string | undefined, flags: Flags): Promise<number> {
  const type = await loadLayout(layoutFileOf(file, flags), flags);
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
