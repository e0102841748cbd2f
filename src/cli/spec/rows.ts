import { joinPath } from '../../errors/fault.js';
import { plural } from '../../errors/show.js';
import type { Spec } from '../../schema/spec/spec.js';
import { type Wording, named } from './wording.js';

export const COLUMNS = ['offset', 'size', 'field', 'type', 'format', 'range', 'presence', 'description'] as const;

/** One line of a layout's table, in words. */
export type SpecRow = Record<(typeof COLUMNS)[number], string>;

const NO_CELLS = Object.fromEntries(COLUMNS.map((column) => [column, ''])) as SpecRow;

function offsetWords({ offset, offsetInParent, bitOffset }: Partial<Spec>): string {
  const bit = bitOffset ? `.${bitOffset}` : '';
  return offset !== undefined ? offset + bit : offsetInParent !== undefined ? `+${offsetInParent}${bit}` : 'varies';
}

function presenceWords({ when, ignorable, redefines, sharedBitOffset = 0, ownSize, alignment }: Spec): string {
  const distance = sharedBitOffset % 8 === 0 ? plural(sharedBitOffset / 8, 'byte') : plural(sharedBitOffset, 'bit');
  return [
    when && `only if ${when.map(named).join(' and ')}`,
    ignorable && 'may be missing at the end',
    redefines !== undefined &&
      `shares the bytes of ${named(redefines)}${sharedBitOffset ? `, from ${distance} on` : ''}`,
    ownSize && 'takes room only then',
    alignment && `after zeros up to a multiple of ${alignment}`,
  ]
    .filter(Boolean)
    .join('; ');
}

/** Zeros that end where `next` starts. */
function gapRow(size: number, { offset, offsetInParent }: Partial<Spec>): SpecRow {
  const start = { offset: offset && offset - size, offsetInParent: offsetInParent && offsetInParent - size };
  return { ...NO_CELLS, offset: offsetWords(start), size: String(size), format: 'zeros, for alignment' };
}

/** A record or an array comes before its parts. The whole has a row only where it is more than a record. */
export function specRows(whole: Spec, wording: Wording): SpecRow[] {
  const rows: SpecRow[] = [];
  function add(spec: Spec, path: string): void {
    const { size, bitLength, offset, gap, tailGap, fields = [], cases = [], element } = spec;
    const format = wording.formats(spec.formats);
    if (gap) rows.push(gapRow(gap, spec));
    if (spec !== whole || format !== 'record')
      rows.push({
        offset: offsetWords(spec),
        size: bitLength === undefined ? String(size ?? 'varies') : plural(bitLength, 'bit'),
        field: path || 'value',
        type: spec.typeName ?? '',
        format,
        range: spec.min === undefined ? '' : `${spec.min} to ${spec.max}`,
        presence: presenceWords(spec),
        description: spec === whole ? '' : (spec.doc ?? ''),
      });
    for (const field of fields) add(field, joinPath(path, field.name!));
    for (const one of cases) add(one, `${path}(${one.name})`);
    if (element) add(element, `${path}[0]`);
    if (tailGap)
      rows.push(
        gapRow(tailGap, { offset: offset === undefined || size === undefined ? undefined : offset + size }),
      );
  }
  add(whole, '');
  return rows;
}
