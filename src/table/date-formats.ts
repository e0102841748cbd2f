// Published tables write a date's form as `CCYYMMDD` or `dd/mm/yyyy`, where case says nothing.

export const looksLikeDateFormat = (text: string): boolean =>
  /^(?=.*yy)(?=.*(mm|dd|mon))[cymdonhis24\W]+$/i.test(text);

function outsideQuotes(text: string, hasHalfDay: boolean): string {
  const pattern = text
    .replace(/ccyy|yyyy/gi, 'yyyy')
    .replace(/YY/g, 'yy')
    .replace(/d+/gi, (run) => (run.length === 3 ? 'DDD' : run.toLowerCase()))
    .replace(/mon/gi, 'MMM')
    .replace(/HH24/gi, 'HH')
    .replace(/h/g, hasHalfDay ? 'h' : 'H')
    .replace(/mi/gi, 'mm')
    .replace(/m+/gi, (run) => run.toUpperCase());
  // An M is a minute after an hour or before a second, and the first two S after it are that second.
  return pattern
    .replace(/([Hh]\W?)(MM?)(?!M)/g, (_, before: string, run: string) => before + run.toLowerCase())
    .replace(/MM(?=\W?ss)/gi, 'mm')
    .replace(/(mm\W?)SS/g, '$1ss');
}

/** The pattern of `java.time` that a format means. One that is such a pattern already stays, unless its `mm` can only be a month. */
export function patternOfFormat(format: string): string {
  const pieces = format.split("'");
  const hasHalfDay = pieces.some((piece, i) => i % 2 === 0 && piece.includes('a'));
  return pieces.map((piece, i) => (i % 2 === 0 ? outsideQuotes(piece, hasHalfDay) : piece)).join("'");
}
