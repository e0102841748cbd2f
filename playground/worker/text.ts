// The data as text in the chosen charset.
import { UsageError } from '../../src/cli/terminal.js';
import { sameBytes } from '../../src/buffer/binary.js';
import { show } from '../../src/errors/show.js';
import { charsetNamed } from '../../src/text/registry.js';

/** A text box has `\n` for each line end, so `lineEnd` is what stands for that in the data. */
export interface DataText {
  readonly text: string;
  readonly lineEnd: string;
}

export function bytesOfText({ text, lineEnd }: DataText, charsetName: string): Uint8Array {
  const charset = charsetNamed(charsetName);
  const whole = text.replaceAll('\n', lineEnd);
  const bytes = new Uint8Array((whole.length + 2) * charset.maxBytes);
  const end = charset.encode(whole, bytes, 0);
  if (end >= 0) return bytes.slice(0, end);
  const lacks = (char: string): boolean => charset.encode(char, bytes, 0) < 0;
  const lines = text.split('\n');
  const line = lines.findIndex((one) => [...one].some(lacks));
  throw new UsageError(
    `Line ${line + 1} of the text: ${charset.name} has no ${show([...(lines[line] ?? lineEnd)].find(lacks))}.`,
  );
}

/** `undefined` if an edit of the text would change other bytes too. */
export function textOfBytes(bytes: Uint8Array, charsetName: string): DataText | undefined {
  const whole = charsetNamed(charsetName).decode(bytes, 0, bytes.length);
  if (whole === undefined) return undefined;
  const ends = /\r\n?|[\n\x85]/g;
  const found = { text: whole.replace(ends, '\n'), lineEnd: whole.match(ends)?.[0] ?? '\n' };
  return sameBytes(bytesOfText(found, charsetName), bytes) ? found : undefined;
}
