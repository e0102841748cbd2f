// The columns of a table that describes a record, by the names that banks and agencies give them.

/** Each name is in lower case, without spaces or punctuation. Of several columns, the one with the earlier name counts. */
const HEADINGS = {
  name: [
    'name',
    'fieldname',
    'columnname',
    'elementname',
    'dataelementname',
    'dataelement',
    'variablename',
    'variable',
    'field',
    'element',
    'item',
  ],
  start: [
    'start',
    'startposition',
    'startpos',
    'startingposition',
    'from',
    'begin',
    'beginposition',
    'position',
    'positions',
    'pos',
    'offset',
  ],
  length: ['length', 'fieldlength', 'len', 'size', 'fieldsize', 'width', 'bytes'],
  end: ['end', 'endposition', 'endpos', 'endingposition', 'to', 'thru', 'through'],
  type: ['type', 'datatype', 'fieldtype', 'picture', 'pic'],
  decimals: ['decimals', 'decimalplaces', 'implieddecimals', 'decimal', 'dec', 'scale'],
  format: ['format', 'dateformat', 'pattern'],
  description: ['description', 'fielddescription', 'desc', 'comment', 'comments', 'notes', 'remarks'],
};

export type Heading = keyof typeof HEADINGS;

export const MAIN_HEADINGS = Object.keys(HEADINGS) as Heading[];

/** A remark in brackets, as in `Length (bytes)`, does not count. */
const bare = (cell: string): string => cell.toLowerCase().replace(/\(.*\)|[^\p{L}\p{N}#]/gu, '');

export const isHeading = (cell: string): boolean =>
  Object.values(HEADINGS).some((names) => names.includes(bare(cell)));

/** The places of the columns that have a heading's earliest name. */
export function placesOf(heading: Heading, header: readonly string[]): number[] {
  const cells = header.map(bare);
  const name = HEADINGS[heading].find((one) => cells.includes(one));
  return cells.flatMap((cell, place) => (cell === name ? place : []));
}
