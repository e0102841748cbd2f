// The commands that describe: `explain`, `layout` and `types`. Each returns its exit code.

import { basename } from 'node:path';
import { planOf } from '../engine/plan-cache.js';
import { sizeOf } from '../engine/size-of.js';
import { plural, printable, show } from '../errors/show.js';
import { explainWith } from '../inspect/explain.js';
import { layoutOf } from '../inspect/layout-of.js';
import { readerOfRecord } from '../stream/one-record.js';
import { tableLines } from '../inspect/table.js';
import { offsetText } from '../inspect/text-view.js';
import { readSchema } from '../xml/schema.js';
import { HEAD_BYTES, adviceOn } from './advice.js';
import { type Flags, layoutFileOf, optionsOf } from './flags.js';
import { interfacesOf } from './interfaces.js';
import { readLayoutFile } from './layouts/files.js';
import { asRecordType, loadLayout, loadNamedLayout } from './layouts/load-layout.js';
import { withOutput } from './output.js';
import { openInput, readWhole } from './source.js';
import { type Terminal, UsageError, complain, hasColour, styled } from './terminal.js';

export async function explainCommand(terminal: Terminal, file: string | undefined, flags: Flags): Promise<number> {
  const { type: layout, name } = await loadNamedLayout(flags.layout, flags);
  const type = asRecordType(layout, flags);
  const title = `${name} of ${basename(flags.layout)}${file === undefined || file === '-' ? '' : ` on ${basename(file)}`}`;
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
  const reader = readerOfRecord(type, bytes, options);
  if (reader === undefined) throw new UsageError(`the input has no record ${(options.skip ?? 0) + 1}`);
  const explanation = explainWith(plan, reader, {
    title,
    paint: (line, role) => styled(line, styles[role], colour),
  });
  await withOutput(terminal, flags.output, (write) =>
    write(flags.html ? explanation.toHtml() : `${explanation}\n`),
  );
  if (explanation.error && (flags.html || flags.output || !terminal.stdout.isTTY))
    complain(terminal, explanation.error.message);
  const advice =
    explanation.error && adviceOn(bytes.subarray(0, HEAD_BYTES), plan, flags, explanation.error.message);
  if (advice) complain(terminal, advice);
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
