import { type ListView, listView } from 'inspector-script';
import type { TableRow } from '../messages.js';
import { byId, make } from './dom.js';

const HEADING_PX = 24;
const MOST_COLUMNS = 200;
const MOST_KEPT_ROWS = 2000;
const [LEAST_WIDTH, MOST_WIDTH] = [3, 28];

function cell(role: string, text: string, column: number, className = ''): HTMLElement {
  const made = make('span', { role, className, title: text }, text);
  // A fault is the last thing in its record, so it takes the rest of the line.
  made.style.gridColumn = `${column + 1}${className === 'failed' ? ' / -1' : ''}`;
  return made;
}

/** The records, a line for each. Only those in sight are fetched and drawn. */
export class RecordTable {
  chosen = 0;
  private count = 0;
  /** The width of each, by its path. Records of other kinds add more as they come into sight. */
  private columns = new Map<string, number>();
  /** `undefined` if it could not be fetched. */
  private rows = new Map<number, TableRow | undefined>();
  private wanted: number[] = [];
  private isFetching = false;
  private readonly pane = byId('table');
  private readonly list: ListView;

  constructor(
    private readonly fetchRows: (indexes: number[]) => Promise<TableRow[]>,
    private readonly onChoose: (index: number) => void,
  ) {
    const { pane } = this;
    this.list = listView(
      pane,
      () => this.count,
      (index) => this.lineOf(index),
      () => this.paint(),
      { heading: HEADING_PX },
    );
    pane.addEventListener('click', ({ target }) => {
      const { index } = (target as Element).closest<HTMLElement>('[data-index]')?.dataset ?? {};
      if (index !== undefined) this.choose(Number(index));
    });
    pane.addEventListener('keydown', (event) => {
      const step = this.list.stepOf(event.key);
      if (step === undefined) return;
      event.preventDefault();
      this.choose(this.chosen + step);
    });
  }

  clear(): void {
    this.columns = new Map();
    this.rows = new Map();
    this.wanted = [];
  }

  setCount(count: number, isNew: boolean): void {
    this.count = count;
    this.pane.ariaRowCount = String(count + 1);
    this.list.draw(isNew);
  }

  choose(index: number): void {
    if (this.count === 0) return;
    this.chosen = Math.max(0, Math.min(this.count - 1, index));
    this.list.reveal(this.chosen);
    this.onChoose(this.chosen);
  }

  private lineOf(index: number): HTMLElement {
    const row = this.rows.get(index);
    const line = make('div', { role: 'row', id: `record${index}`, className: row?.isBad ? 'row bad' : 'row' });
    line.dataset.index = String(index);
    line.ariaRowIndex = String(index + 2);
    if (row === undefined) return line;
    const paths = [...this.columns.keys()];
    line.append(
      cell('rowheader', `${row.isBad ? '✗ ' : ''}${row.number}`, 0),
      cell('gridcell', String(row.offset), 1, 'offset'),
      ...row.cells
        .filter(([path]) => this.columns.has(path))
        .map(([path, text, isBad]) => cell('gridcell', text, paths.indexOf(path) + 2, isBad ? 'failed' : '')),
    );
    return line;
  }

  private paint(): void {
    const lines = [...this.pane.querySelectorAll<HTMLElement>('[data-index]')];
    for (const line of lines) line.ariaSelected = String(Number(line.dataset.index) === this.chosen);
    this.pane.setAttribute('aria-activedescendant', `record${this.chosen}`);
    this.wanted = lines.map((line) => Number(line.dataset.index)).filter((index) => !this.rows.has(index));
    void this.fetchWanted();
  }

  /** One call at a time, so that lines which were only scrolled past are never fetched. */
  private async fetchWanted(): Promise<void> {
    const { wanted, rows } = this;
    if (this.isFetching || wanted.length === 0) return;
    this.isFetching = true;
    const fetched = await this.fetchRows(wanted).catch(() => []);
    this.isFetching = false;
    if (rows !== this.rows) return this.paint();
    if (rows.size > MOST_KEPT_ROWS) rows.clear();
    wanted.forEach((index, i) => rows.set(index, fetched[i]));
    this.fitColumns(fetched);
    this.list.draw(true);
  }

  private fitColumns(rows: readonly TableRow[]): void {
    const { columns, pane } = this;
    for (const [path, text, isBad] of rows.flatMap(({ cells }) => cells))
      if (columns.has(path) || columns.size < MOST_COLUMNS)
        columns.set(
          path,
          Math.min(MOST_WIDTH, Math.max(LEAST_WIDTH, columns.get(path) ?? path.length, isBad ? 0 : text.length)),
        );
    const widths = [
      Math.max(6, String(this.count).length + 2),
      Math.max(4, String(rows.at(-1)?.offset).length),
      ...columns.values(),
    ];
    pane.style.setProperty('--columns', [...widths.map((width) => `${width + 2}ch`), '1fr'].join(' '));
    byId('table-heading').replaceChildren(
      ...['record', 'byte', ...columns.keys()].map((path, i) => cell('columnheader', path, i)),
    );
  }
}
