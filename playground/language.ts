export type Language = 'JavaScript' | 'COBOL copybook' | 'XML layout';

/** A level, a name, and a period or a clause; perhaps after a sequence number. */
const COBOL_ENTRY = /^(?:\w{6})?\s*\d{1,2}\s+[\w:-]+\s*(?:\.|\s(?:PIC|PICTURE|OCCURS|REDEFINES|USAGE|COMP)\b)/im;

export function languageOf(source: string): Language {
  if (source.trimStart().startsWith('<')) return 'XML layout';
  return COBOL_ENTRY.test(source) ? 'COBOL copybook' : 'JavaScript';
}
