import type { Progress } from '../messages.js';
import type { Advice } from './advice.js';
import type { DataBox } from './data-box.js';
import { byId, counted } from './dom.js';
import { RecordPane } from './record-pane.js';
import { RecordTable } from './record-table.js';
import type { WorkerClient } from './worker-client.js';

/** What the layout makes of the data: the count of its records, their table, and the chosen one. */
export class Results {
  private readonly table: RecordTable;
  private readonly pane: RecordPane;
  private readonly number = byId<HTMLInputElement>('go-to');
  /** Until the user has chosen a record of this data, the first bad one is shown. */
  private isChosen = false;
  private isShowing = false;
  private isDue = false;

  constructor(
    private readonly worker: WorkerClient,
    private readonly advice: Advice,
    private readonly box: DataBox,
  ) {
    this.table = new RecordTable(
      (indexes) => worker.call('tableRows', indexes),
      () => {
        this.isChosen = true;
        void this.showChosen();
      },
    );
    this.pane = new RecordPane(worker, advice, (bytes) => {
      this.isChosen = true;
      box.set({ ...box.data, bytes, isChanged: true });
    });
    byId('next-bad').onclick = () => this.goTo(worker.call('nextBad', this.table.chosen, 1));
    byId('previous-bad').onclick = () => this.goTo(worker.call('nextBad', this.table.chosen, -1));
    this.number.oninput = () => this.number.value && this.goTo(worker.call('indexOf', this.number.valueAsNumber));
  }

  private async goTo(found: Promise<number | undefined>): Promise<void> {
    const index = await found.catch(() => undefined);
    if (index !== undefined) this.table.choose(index);
  }

  /** One at a time, so that a key that is held down leaves no queue behind. */
  private async showChosen(): Promise<void> {
    this.isDue = true;
    if (this.isShowing) return;
    this.isShowing = true;
    while (this.isDue) {
      this.isDue = false;
      const index = this.table.chosen;
      try {
        const view = await this.worker.call('view', index);
        this.pane.show(index, view);
        this.box.showRecord(view.start, view.end);
        if (document.activeElement !== this.number) this.number.value = String(view.number);
      } catch (error) {
        byId('record-error').textContent = (error as Error).message;
      }
    }
    this.isShowing = false;
  }

  forgetChoice(): void {
    this.isChosen = false;
  }

  /** Values that may no longer be true are dimmed. */
  setStale(isStale: boolean): void {
    byId('view').classList.toggle('stale', isStale);
    byId('view').ariaBusy = String(isStale);
  }

  private showProgress({ count, bad, done, notes }: Progress, isNew: boolean): void {
    const sofar = done < 1 ? ` so far (${Math.floor(done * 100)}%)` : '';
    byId('count').textContent =
      `${counted(count, 'record')}, ${bad === 0 ? 'none' : bad.toLocaleString('en')} bad${sofar}`;
    byId('count').className = bad > 0 ? 'error' : '';
    for (const id of ['next-bad', 'previous-bad']) byId<HTMLButtonElement>(id).disabled = bad === 0;
    byId('record').hidden = count === 0;
    if (isNew || done === 1) this.advice.show(byId('notes'), notes.join('\n'));
    this.table.setCount(count, isNew);
  }

  /** Reads the records of the layout that the worker has just opened, for as long as that is the current one. */
  async read(isCurrent: () => boolean): Promise<void> {
    // A layout that is being typed is not whole yet, so its bad records say little.
    const seeksBad = !byId('editor').contains(document.activeElement);
    const wanted = this.isChosen ? this.table.chosen : 0;
    let [isNew, hasShown, hasBad] = [true, false, false];
    for (let done = 0; done < 1; isNew = false) {
      const progress = await this.worker.call('readSlice');
      const firstBad =
        seeksBad && progress.bad > 0 && !hasBad && !this.isChosen
          ? await this.worker.call('nextBad', -1, 1)
          : undefined;
      if (!isCurrent()) return;
      ({ done } = progress);
      hasBad = progress.bad > 0;
      if (isNew) this.table.clear();
      this.showProgress(progress, isNew);
      if (firstBad === undefined && (hasShown || (progress.count <= wanted && done < 1))) continue;
      const { isChosen } = this;
      this.table.choose(firstBad ?? wanted);
      [this.isChosen, hasShown] = [isChosen, true];
      this.setStale(false);
    }
  }
}
