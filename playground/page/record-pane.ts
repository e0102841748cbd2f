import { PANES, PANES_STYLE, inspector } from 'inspector-script';
import type { RecordView } from '../messages.js';
import type { Advice } from './advice.js';
import { byId, counted } from './dom.js';
import type { WorkerClient } from './worker-client.js';

/** The chosen record: its bytes beside its fields, and the whole value of the chosen field. */
export class RecordPane {
  private readonly root = byId('inspector').attachShadow({ mode: 'open' });
  private readonly box = byId<HTMLTextAreaElement>('value');
  private readonly button = byId<HTMLButtonElement>('change');
  private listeners = new AbortController();
  private index = 0;
  private row: number | undefined;
  /** The row to choose again, once the changed record is shown. */
  private changedRow: number | undefined;

  constructor(
    private readonly worker: WorkerClient,
    private readonly advice: Advice,
    private readonly onChanged: (data: Uint8Array) => void,
  ) {
    this.button.onclick = () => this.change();
    this.box.onkeydown = (event) => {
      if (event.key !== 'Enter' || event.shiftKey || event.isComposing || this.button.disabled) return;
      event.preventDefault();
      void this.change();
    };
  }

  show(index: number, { number, start, end, bytes, error, words, table, glyphs, byteGlyphs }: RecordView): void {
    this.index = index;
    this.listeners.abort();
    this.listeners = new AbortController();
    byId('record-title').textContent = `Record ${number}`;
    byId('record-place').textContent = `${counted(bytes.length, 'byte')} from byte ${start}`;
    this.advice.show(byId('record-error'), error ?? '');
    this.root.innerHTML = `<style>${PANES_STYLE}</style>${PANES}`;
    const glyphAt = (at: number, row?: { index: number; first: number }): string =>
      (row && glyphs[row.index]?.[at - row.first]) ?? byteGlyphs[bytes[at]];
    // A frame without its escapes has offsets of its own.
    const origin = end - start === bytes.length ? start : 0;
    const panes = inspector(
      this.root,
      { bytes, words, table, glyphAt, origin },
      { signal: this.listeners.signal, onChoose: (row) => this.showField(row) },
    );
    this.row = undefined;
    this.showValue('Value', '', 'Choose a field to read, copy or change its value.');
    if (this.changedRow !== undefined) panes.choose(this.changedRow);
    this.changedRow = undefined;
  }

  private showValue(path: string, text: string, lock: string | undefined): void {
    byId('value-path').textContent = path;
    Object.assign(this.box, { value: text, readOnly: lock !== undefined });
    this.button.disabled = lock !== undefined;
    Object.assign(byId('value-note'), { textContent: lock ?? '', className: 'faint' });
  }

  private async showField(row: number): Promise<void> {
    this.row = row;
    // It fails only if the layout has just changed, and then this record is on its way out.
    const field = await this.worker.call('field', this.index, row).catch(() => undefined);
    if (field && row === this.row) this.showValue(field.path, field.text, field.lock);
  }

  private async change(): Promise<void> {
    const { row } = this;
    try {
      const data = await this.worker.call('change', this.index, row!, this.box.value);
      this.changedRow = row;
      this.onChanged(data);
    } catch (error) {
      Object.assign(byId('value-note'), { textContent: (error as Error).message, className: 'error' });
    }
  }
}
