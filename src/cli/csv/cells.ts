// The header of a CSV file, tied to the columns of a layout.
import { show } from '../../errors/show.js';
import { warn } from '../../errors/warnings.js';
import { nearMiss } from '../../plan/option-names.js';
import type { Column } from '../../rows/columns.js';
import { type Row, isBlank, letterOf, looseName } from './csv-file.js';
import { csvError } from './csv-text.js';

/** Where the JSON would have a value: the cell of that column in the current row, and those of the columns inside it. */
export class Cells {
  readonly keys = new Map<string, Cells>();
  /** Its place in a row, if the file has it. */
  index: number | undefined = undefined;
  /** The places of all its cells. */
  readonly indexes: number[] = [];

  constructor(readonly column: Column) {}

  /** It has columns, but the file has none of them. */
  get isMissing(): boolean {
    return (
      this.indexes.length === 0 &&
      (this.column.holdsValue || [...this.keys.values()].some(({ isMissing }) => isMissing))
    );
  }

  /** Those on the way to an error's field, outermost first. */
  along(path: string): Cells[] {
    const way: Cells[] = [this];
    for (const name of path === '' ? [] : path.split(/[.[]/)) {
      const { keys } = way.at(-1)!;
      const inner = [...keys.values()].find(({ column }) => column.properties.has(name)) ?? keys.get(name);
      if (inner === undefined) break;
      way.push(inner);
    }
    return way;
  }
}

/** Finds a column by its name in a header. */
export class ColumnNames {
  readonly root: Cells;
  private readonly exact = new Map<string, Cells[]>();
  /** `undefined` where several have the same loose name. */
  private readonly loose = new Map<string, Cells[] | undefined>();

  constructor(column: Column) {
    this.root = this.add(column, [], []);
  }

  private add(column: Column, path: readonly string[], outer: readonly Cells[]): Cells {
    const cells = new Cells(column);
    const way = [...outer, cells];
    if (column.holdsValue) {
      const name = path.join('.') || 'value';
      this.exact.set(name, way);
      this.loose.set(looseName(name), this.loose.has(looseName(name)) ? undefined : way);
    }
    for (const [key, inner] of column.keys) cells.keys.set(key, this.add(inner, [...path, key], way));
    return cells;
  }

  get names(): string[] {
    return [...this.exact.keys()];
  }

  private wayTo(cell: string): Cells[] | undefined {
    // `_offset` is what `--meta` adds, and not the field `offset`.
    const loose = cell[0] === '_' || looseName(cell) === '' ? undefined : this.loose.get(looseName(cell));
    return this.exact.get(cell) ?? this.exact.get(cell.replace(/^'/, '').trim()) ?? loose;
  }

  readonly isKnown = (cell: string): boolean => this.wayTo(cell) !== undefined;

  /** Gives each column its place, and warns of those that the layout lacks. */
  tieTo({ number, cells }: Row, redacts: boolean): void {
    cells.forEach((cell, index) => {
      const way = this.wayTo(cell);
      if (way === undefined) return;
      const own = way.at(-1)!;
      if (own.index !== undefined)
        throw csvError(
          `row ${number}: the columns ${letterOf(own.index)} and ${letterOf(index)} are both ${show(cell)}; remove one`,
        );
      own.index = index;
      for (const { indexes } of way) indexes.push(index);
    });
    const missing = [...this.exact].flatMap(([name, way]) => (way.at(-1)!.index === undefined ? name : []));
    cells.forEach((cell, index) => {
      if (this.isKnown(cell) || isBlank(cell) || cell[0] === '_') return;
      const nearest = nearMiss(cell, missing);
      warn(
        `the column ${letterOf(index)}${redacts ? '' : `, ${show(cell)},`} is no field, so it is ignored${nearest ? `; did you mean ${nearest}?` : ''}`,
      );
    });
  }
}
