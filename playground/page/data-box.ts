import { printable, toHex } from '../../src/errors/show.js';
import { byId, counted } from './dom.js';
import { parseHex } from './hex.js';
import type { WorkerClient } from './worker-client.js';

/** Of more data than this, the box has the chosen record. */
const MOST_EDITED_BYTES = 1 << 14;

export interface Data {
  readonly bytes: Uint8Array;
  /** Of its file, if it has one. */
  readonly name?: string;
  /** It is not as it was opened. */
  readonly isChanged?: boolean;
}

const hexLinesOf = (bytes: Uint8Array): string => toHex(bytes, ' ').replace(/(.{47}) /g, '$1\n');

/** The data, and the box in which it is edited as hex or as text. */
export class DataBox {
  data: Data = { bytes: new Uint8Array(0) };
  /** What the box holds is no bytes. */
  hasMistake = false;
  private readonly box = byId<HTMLTextAreaElement>('data');
  private readonly form = byId<HTMLSelectElement>('data-form');
  /** The bytes that are in the box. */
  private shown = { start: 0, end: 0 };
  private lineEnd = '\n';
  /** Counts what is put into the box, so that a late answer of the worker is dropped. */
  private turn = 0;

  constructor(
    private readonly worker: WorkerClient,
    private readonly charset: () => string,
    private readonly onChange: () => void,
  ) {
    this.box.addEventListener('input', () => this.read());
    this.form.addEventListener('change', () => this.fill().then(onChange));
  }

  set(data: Data): void {
    this.data = data;
    this.shown = { start: 0, end: Math.min(data.bytes.length, MOST_EDITED_BYTES) };
    void this.fill();
    this.onChange();
  }

  showRecord(start: number, end: number): void {
    if (this.data.bytes.length <= MOST_EDITED_BYTES || document.activeElement === this.box || this.hasMistake)
      return;
    this.shown = { start, end: Math.min(end, start + MOST_EDITED_BYTES) };
    void this.fill();
  }

  /** Text that could not be encoded gets another try. Otherwise the bytes stay. */
  followCharset(): void {
    if (this.form.value === 'text') void (this.hasMistake ? this.read() : this.fill());
  }

  private label(mistake = ''): void {
    const { bytes, name, isChanged } = this.data;
    const { start, end } = this.shown;
    byId('data-name').textContent = [
      name && printable(name),
      counted(bytes.length, 'byte'),
      name && isChanged && 'changed',
    ]
      .filter(Boolean)
      .join(', ');
    byId('data-part').textContent =
      end - start < bytes.length
        ? `The box has the ${counted(end - start, 'byte')} from byte ${start}. Choose a record to edit others.`
        : '';
    byId('data-problem').textContent = mistake;
  }

  private async fill(): Promise<void> {
    const turn = ++this.turn;
    const bytes = this.data.bytes.slice(this.shown.start, this.shown.end);
    this.hasMistake = false;
    this.label();
    if (this.form.value === 'hex')
      return void Object.assign(this.box, { value: hexLinesOf(bytes), readOnly: false });
    const found = await this.worker.call('textOfBytes', bytes, this.charset()).catch(() => undefined);
    if (turn !== this.turn) return;
    this.lineEnd = found?.lineEnd ?? '\n';
    Object.assign(this.box, { value: found?.text ?? '', readOnly: !found });
    if (!found)
      this.label(
        `These bytes are no text in ${this.charset()}. Edit them as hex, choose a charset, or clear them.`,
      );
  }

  private async read(): Promise<void> {
    const turn = ++this.turn;
    const { value: text } = this.box;
    try {
      const typed =
        this.form.value === 'hex'
          ? parseHex(text)
          : await this.worker.call('bytesOfText', { text, lineEnd: this.lineEnd }, this.charset());
      if (turn !== this.turn) return;
      this.replaceShown(typed);
      this.hasMistake = false;
      this.label();
    } catch (error) {
      if (turn !== this.turn) return;
      this.hasMistake = true;
      this.label((error as Error).message);
    }
    this.onChange();
  }

  private replaceShown(typed: Uint8Array): void {
    const { start, end } = this.shown;
    const old = this.data.bytes;
    const bytes = new Uint8Array(old.length - (end - start) + typed.length);
    bytes.set(old.subarray(0, start));
    bytes.set(typed, start);
    bytes.set(old.subarray(end), start + typed.length);
    this.data = { ...this.data, bytes, isChanged: true };
    this.shown = { start, end: start + typed.length };
  }
}
