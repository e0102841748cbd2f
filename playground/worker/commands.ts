// `guess`, `decode` and `edit`, run by the command's own code.
import { decodeBy } from '../../src/cli/convert/decode.js';
import { Editor } from '../../src/cli/edit/edit.js';
import type { Flags } from '../../src/cli/flags.js';
import { guessCommand } from '../../src/cli/guess/guess.js';
import { type OutputStream, type Terminal, UsageError } from '../../src/cli/terminal.js';
import { DRY } from '../../src/stream/record-reader.js';
import type { Layout } from './layout.js';
import { DATA_FILE } from './node.js';
import { inPageTerms } from './problems.js';

/** What a command has written. Of its complaints only the last are kept, since each bad record has one. */
async function outputOf(
  command: (terminal: Terminal) => Promise<number>,
): Promise<{ code: number; output: Blob; complaint: string }> {
  const parts: BlobPart[] = [];
  let complaint = '';
  const screen = (take: (data: string | Uint8Array) => void): OutputStream =>
    ({
      write: (data: string | Uint8Array, done?: () => void) => (take(data), done?.()),
    }) as unknown as OutputStream;
  const stdout = screen((data) => parts.push(data.slice()));
  const stderr = screen((data) => (complaint = String(data)));
  const code = await command({ stdout, stderr, env: {} } as Terminal);
  return { code, output: new Blob(parts), complaint: inPageTerms(complaint.replace(/^byteplan: /gm, '').trim()) };
}

/** `found` are the flags to add. */
export async function guess(flags: Flags): Promise<{ found: string; report: string }> {
  const { code, output, complaint } = await outputOf((terminal) => guessCommand(terminal, DATA_FILE, flags));
  if (code !== 0) throw new UsageError(complaint);
  const [found, ...report] = (await output.text()).split('\n');
  return { found: found.replace(/ ?--salvage/, ''), report: report.join('\n').trim() };
}

export async function convert(
  { type, flags }: Layout,
  format: 'jsonl' | 'csv',
): Promise<{ output: Blob; complaint: string }> {
  const own = { ...flags, format, keepGoing: true };
  return outputOf((terminal) => decodeBy(type, terminal, DATA_FILE, own));
}

/** The data with one field of one record changed, and no other byte. */
export async function change(
  { type, flags }: Layout,
  data: Uint8Array,
  record: number,
  assignment: string,
): Promise<Uint8Array> {
  const own = { ...flags, set: [assignment], onError() {} };
  const editor = new Editor(type, own);
  const { reader, tape, output } = editor;
  reader.isBrief = true;
  const source = (async function* () {
    yield data;
  })();
  for await (const chunk of tape.recording(source)) reader.feed(chunk);
  reader.end();
  let value;
  do value = reader.next();
  while (value !== DRY && reader.record < record);
  editor.edit(value);
  if (editor.counts.changed === 0) throw new UsageError('The bytes stay as they are with this value.');
  tape.moveTo(tape.end, output);
  output.keep();
  return output.take().slice();
}
