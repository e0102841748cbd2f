import { type XmlDocument, XmlDocumentType, XmlElement, XmlError, parseXml } from '@rgrove/parse-xml';
import { type Binary, viewOf } from '../buffer/binary.js';
import { LayoutError } from '../errors/errors.js';
import { printable, show } from '../errors/show.js';
import { isRefusal, warn } from '../errors/warnings.js';
import { utf8Length } from '../text/charsets/utf8.js';
import { charsetNamed } from '../text/registry.js';

const MOST_BYTES = 8 * 2 ** 20;
export const MOST_LEVELS = 64;

/** Where an element stands, for messages. It is all that a loaded layout keeps of the document. */
export interface Place {
  readonly tag: string;
  readonly name: string | undefined;
  readonly line: number;
}

/** An XML element, without namespace prefixes. */
export interface Element extends Place {
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly Element[];
  readonly text: string;
}

export function showPlace({ tag, name, line }: Place): string {
  return `line ${line}, <${tag}${name === undefined ? '' : ` name=${show(name)}`}>`;
}

export function faultIn(place: Place, message: string): LayoutError {
  return new LayoutError(printable(`${showPlace(place)}: ${message}`));
}

/** A mainframe ends its lines with NEL, which XML 1.0 does not count as a line end. */
function withLineFeeds(text: string): string {
  return text.replace(/\r?\x85/g, '\n');
}

/** As the XML specification says: by the byte-order mark or the first bytes, then by the declaration. */
function encodingOf(bytes: Uint8Array): string {
  const start = (bytes[0] << 8) | bytes[1];
  if (start === 0xefbb) return 'utf-8';
  if (start === 0xfffe || bytes[1] === 0) return 'utf-16le';
  if (start === 0xfeff || bytes[0] === 0) return 'utf-16be';
  const family = start === 0x4c6f ? 'ibm037' : 'iso-8859-1';
  const head = withLineFeeds(charsetNamed(family).decode(bytes, 0, Math.min(bytes.length, 200))!);
  const declared = /^<\?xml[^>]*?\sencoding\s*=\s*["']([\w.:-]+)["']/.exec(head)?.[1];
  // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
  return declared === undefined || /^utf-?16/i.test(declared) ? 'utf-8' : declared;
}

export function textOf(xml: unknown): string {
  const bytes = viewOf(xml);
  if (bytes === undefined && typeof xml !== 'string')
    throw new LayoutError(`expected XML as a string or bytes, found ${show(xml)}`);
  const { length } = bytes ?? (xml as string);
  if (length > MOST_BYTES || (!bytes && length * 3 > MOST_BYTES && utf8Length(xml as string) > MOST_BYTES)) {
    throw new LayoutError('the XML is larger than 8 MiB');
  }
  if (bytes === undefined) return xml as string;
  const charset = charsetNamed(encodingOf(bytes));
  const text = charset.decode(bytes, 0, bytes.length);
  if (text !== undefined) return charset.family === 'ebcdic' ? withLineFeeds(text) : text;
  let line = 1;
  for (
    let start = 0, end;
    (end = bytes.indexOf(0x0a, start)) >= 0 && charset.decode(bytes, start, end) !== undefined;
    start = end + 1
  )
    line++;
  throw new LayoutError(
    `line ${line}: the XML is not ${charset.name} text; declare its encoding, as in <?xml version="1.0" encoding="Big5"?>`,
  );
}

/** The parser counts characters, where a string counts UTF-16 units. */
function offsetOf(text: string, characters: number): number {
  let offset = 0;
  for (let i = 0; i < characters; i++) offset += text.codePointAt(offset)! > 0xffff ? 2 : 1;
  return offset;
}

/** The parser applies no DTD, while Java's would give every such element the default. */
function warnOfDefaults(document: XmlDocument, lineAt: (offset: number) => number): void {
  const doctype = document.children.find((child) => child instanceof XmlDocumentType);
  const declarations = doctype?.internalSubset
    ?.split('<!--')
    .map((part, i) => (i === 0 ? part : part.slice(part.indexOf('-->'))))
    .join('')
    .split('<!');
  const tags = new Set(declarations?.flatMap((text) => /^ATTLIST\s+(\S+)\s[^"'>]*["']/.exec(text)?.[1] ?? []));
  if (tags.size === 0) return;
  const named = [...tags]
    .slice(0, 5)
    .map((tag) => `<${tag.slice(0, 40)}>`)
    .join(', ');
  warn(
    `line ${lineAt(doctype!.start)}: the defaults that <!ATTLIST> gives ${named} are ignored; write those attributes on each element`,
  );
}

export function readDocument(xml: string | Binary): Element {
  const text = textOf(xml)
    .replace(/^\ufeff/, '')
    .replace(/\r\n?/g, '\n');
  // Elements come in document order, so the count of lines only ever moves on.
  let line = 1;
  let nextEnd = text.indexOf('\n');
  function lineAt(offset: number): number {
    for (; nextEnd >= 0 && nextEnd < offset; nextEnd = text.indexOf('\n', nextEnd + 1)) line++;
    return line;
  }

  function convert(source: XmlElement, level: number): Element {
    const children: Element[] = [];
    const nested = source.children.filter((child) => child instanceof XmlElement);
    const element = {
      tag: source.name.replace(/^.*:/, ''),
      name: source.attributes.name,
      attributes: new Map(Object.entries(source.attributes).filter(([name]) => !/:|^xmlns$/.test(name))),
      children,
      text: nested.length === 0 ? source.text : '',
      line: lineAt(source.start),
    };
    if (level > MOST_LEVELS) throw faultIn(element, `the XML is nested more than ${MOST_LEVELS} levels deep`);
    // The parser's tree is let go of as this one grows, so that a large layout is not in memory twice.
    source.children = [];
    for (nested.reverse(); nested.length > 0;) children.push(convert(nested.pop()!, level + 1));
    return element;
  }

  try {
    // The parser loads no DTD and knows only the five predefined entities.
    const document = parseXml(text, { includeOffsets: true, preserveDocumentType: true });
    warnOfDefaults(document, lineAt);
    return convert(document.root!, 1);
  } catch (error) {
    if (error instanceof LayoutError || isRefusal(error)) throw error;
    if (!(error instanceof XmlError))
      throw new LayoutError(`the XML cannot be parsed, or is nested more than ${MOST_LEVELS} levels deep`, {
        cause: error,
      });
    const offset = offsetOf(text, error.pos);
    const within = /<([^\s<>/!?]+)[^<]*(<[/!?][^<]*)*<?$/.exec(
      text.slice(Math.max(0, offset - 2000), offset + 1),
    )?.[1];
    const reason = error.message.replace(/ \(line \d+[^]*/, '').slice(0, 200);
    throw new LayoutError(printable(`line ${lineAt(offset)}${within ? `, near <${within}>` : ''}: ${reason}`), {
      cause: error,
    });
  }
}
