// A spec's formats in words. An option that has no words of its own is shown by its name, so that nothing is left out.
import { plural } from '../../errors/show.js';
import type { Json } from '../../json/json-value.js';
import type { Format, Spec } from '../../schema/spec/spec.js';

/** Takes an option out of those that are yet to be worded. */
type Take = (name: string) => Json | undefined;

/** What holds for the whole layout, and so is said once. */
export type Common = Readonly<Record<string, Json | undefined>>;

interface PlainSize {
  unit: string;
  fixed?: number;
  prefix?: Spec;
  expression?: string;
  function?: string;
  min?: number;
  max?: number;
}

const quoted = (value: Json | undefined): string => JSON.stringify(value);
const pairs = (value: Json | undefined, word: (first: Json, second: Json) => string): string =>
  (value as Json[][]).map(([first, second]) => word(first, second)).join(', ');
const signedness = (take: Take): string => (take('signed') ? 'signed' : 'unsigned');
/** A field's name, or an expression, would read as part of the sentence. */
export const named = (source: Json | undefined): string =>
  /'|=>/.test(String(source)) ? String(source) : `'${source}'`;
const inHex = (value: Json): string => `0x${(value as number).toString(16)}`;

const ORDERS: Record<string, string> = {
  big: 'big-endian',
  little: 'little-endian',
  msb: 'high bit first',
  lsb: 'low bit first',
  marked: 'in the order that the mark gives',
};

const SIGNS: Record<string, string> = {
  none: 'no sign',
  trailing: 'the sign on the last digit',
  leading: 'the sign on the first digit',
  'trailing-separate': 'a sign after the digits',
  'leading-separate': 'a sign before the digits',
};

function algorithmWords(algorithm: Json | undefined): string {
  if (typeof algorithm === 'string') return algorithm;
  const { width, poly, init, reflect, xorOut } = algorithm as Record<string, Json>;
  const reflected = reflect === 'out' ? 'only the result reflected' : reflect ? 'reflected' : 'not reflected';
  return `CRC-${width} (polynomial ${inHex(poly)}, initial value ${inHex(init)}, ${reflected}, final XOR ${inHex(xorOut)})`;
}

function rangeWords(from: Json | undefined, to: Json | undefined): string {
  if (from === undefined && to === undefined) return 'the whole message or frame';
  if (from === to) return named(from);
  return `${from ? named(from) : 'the start of its record'} to ${to ? named(to) : 'the end of its record'}`;
}

function bitsWords(take: Take): string {
  const bits = take('bits');
  const width = typeof bits === 'number' ? plural(bits, 'bit') : `as many bits as ${named(bits)}`;
  return `${signedness(take)} integer of ${width}`;
}

function linearWords(take: Take): string {
  const offset = take('offset') as number;
  const shift = offset === 0 ? '' : `, ${offset < 0 ? 'minus' : 'plus'} ${Math.abs(offset)}`;
  return `the stored number times ${take('factor')}${shift}`;
}

function constantWords(take: Take): string {
  const value = take('value');
  return value === undefined ? `always hex ${take('bytes')}` : `always ${quoted(value)}`;
}

function frameWords(take: Take): string {
  const framing = take('framing');
  return framing === 'lines' ? 'one line' : `one frame of ${quoted(framing)}`;
}

function scaleWords(scale: number): string {
  if (scale === 0) return '';
  return scale > 0 ? plural(scale, 'implied decimal') : `${plural(-scale, 'zero')} not stored`;
}

export class Wording {
  constructor(private readonly common: Common) {}

  /** A spec that stands in an option, as a prefix does. */
  private inner(spec: Json | undefined): string {
    const { formats, size, fields } = spec as unknown as Spec;
    const showsSize = size !== undefined && formats.every(({ bits }) => bits === undefined);
    const parts = fields?.map((field) => `${field.name}: ${this.inner(field as unknown as Json)}`).join('; ');
    return [showsSize && plural(size, 'byte'), this.formats(formats), parts].filter(Boolean).join(', ');
  }

  /** A fixed number of bytes has its own column. */
  private size(value: Json, isLength: boolean): string {
    const { unit, fixed, prefix, expression, function: source, min, max } = value as unknown as PlainSize;
    const bounds = min === undefined ? '' : max === undefined ? ` (at least ${min})` : ` (${min} to ${max})`;
    if (fixed !== undefined) return isLength && unit === 'byte' ? '' : plural(fixed, unit);
    if (prefix) return `after its number of ${unit}s (${this.inner(prefix as unknown as Json)})`;
    return (expression ?? source) ? `as many ${unit}s as ${named(expression ?? source)}${bounds}` : 'up to the end';
  }

  private readonly leads: Record<string, (take: Take) => string> = {
    integer: (take) => `${signedness(take)} ${take('bits')}-bit integer`,
    bits: bitsWords,
    float: (take) => `IEEE 754 float of ${take('bits')} bits`,
    halfFloat: () => 'IEEE 754 half-precision float',
    hexFloat: () => 'IBM hexadecimal float',
    varint: () => "varint: 7 bits a byte, the low ones first, of a 32-bit two's complement",
    varlong: () => "varint: 7 bits a byte, the low ones first, of a 64-bit two's complement",
    uvarint: () => 'unsigned varint: 7 bits a byte, the low ones first',
    zigzag: () => 'zigzag varint: 7 bits a byte, the low ones first',
    vlq: () => 'unsigned varint: 7 bits a byte, the high ones first',
    berTag: () => 'BER tag',
    berLength: () => 'BER length',
    packed: (take) =>
      `packed decimal of ${plural(take('digits') as number, 'digit')}, ${take('signed') ? 'sign C or D' : 'sign F'}`,
    zoned: (take) =>
      `zoned decimal of ${plural(take('digits') as number, 'digit')}, ${SIGNS[take('signPlace') as string]}`,
    bcd: (take) => `BCD of ${take('digits')} digits`,
    number: () => 'number as text',
    date: (take) => `date as ${take('pattern') ?? 'ISO 8601'}`,
    edited: (take) => `number in the picture ${take('picture')}`,
    digits: (take) =>
      take('packed')
        ? `digits, two a byte, with ${inHex(take('fillNibble')!)} ${take('fillsFirst') ? 'before' : 'after'} an odd number`
        : 'digits',
    cstring: () => 'text that a zero ends',
    dbcs: () => 'double-byte text',
    char: () => 'one UTF-16 unit',
    uuid: (take) => (take('guid') ? 'GUID, its first three groups little-endian' : 'UUID'),
    ipv4: () => 'IPv4 address',
    ipv6: () => 'IPv6 address',
    mac: () => 'MAC address',
    boolean: (take) => `${take('true')} for true, ${take('false')} for false`,
    scaled: () => '',
    enumeration: (take) => (take('open') ? 'any value, among them' : 'one of'),
    ordinal: (take) => `the index, from 0, in ${quoted(take('values'))}`,
    flags: (take) =>
      `flags ${Object.entries(take('flags')!)
        .map(([name, mask]) => `${mask} ${name}`)
        .join(', ')}`,
    timestamp: (take) =>
      `${{ s: 'seconds', ms: 'milliseconds', days: 'days' }[take('unit') as 's']} since ${take('epoch')}`,
    linear: linearWords,
    sentinel: (take) => `${quoted(take('value'))} means no value`,
    absent: (take) => `no value is ${(take('forms') as string[]).map((form) => `hex ${form}`).join(' or ')}`,
    flagged: () => 'a byte of 0 for no value, or of 1 before the value',
    constant: constantWords,
    filler: (take) => `filler, written as ${quoted(take('value'))}`,
    padding: () => 'unused',
    unitBreak: () => 'the next field starts a new unit',
    unit: () => 'no bytes',
    checksum: (take) => `checksum of ${rangeWords(take('from'), take('to'))}: ${algorithmWords(take('algorithm'))}`,
    length: (take) => `the length in bytes of ${rangeWords(take('from'), take('to'))}`,
    computed: (take) => `computed as ${named(take('formula'))}${take('verified') ? '' : ', not verified'}`,
    derived: (take) => `no bytes; follows as ${named(take('formula'))}`,
    derivedOrder: (take) => `no bytes; the byte order follows as ${named(take('formula'))}`,
    given: (take) => `where ${pairs(take('parameters'), (name, rule) => `${name} is ${named(rule)}`)}`,
    valid: (take) => `valid only if ${named(take('formula'))}`,
    converted: () => '',
    custom: () => 'a type of its own',
    sized: () => '',
    prefix: (take) => this.inner(take('stored')),
    hexed: () => 'written as hex text',
    aligned: (take) => {
      const multiple = take('multiple');
      return `filled to a multiple of ${typeof multiple === 'number' ? multiple : named(multiple)} bytes`;
    },
    swapWords: () => 'its 16-bit words in reverse order',
    slots: (take) => `room for ${plural(take('slots') as number, 'element')}`,
    map: () => 'no key twice',
    switch: (take) => `one case, by ${named(take('by'))}`,
    oneOf: () => 'the first case whose constants match',
    firstOf: () => 'the first case that can be read',
    terminated: (take) => `up to the first hex ${take('mark')}`,
    transformed: () => 'transformed',
    deflated: (take) =>
      `compressed as ${{ zlib: 'zlib (RFC 1950)', raw: 'raw deflate (RFC 1951)', gzip: 'gzip (RFC 1952)' }[take('format') as 'raw']}`,
    either: () => 'a byte of 0 before left, or of 1 before right',
    byteOrder: (take) => `hex ${take('little')} for little-endian, or ${take('big')} for big-endian`,
    pointer: () => 'lies elsewhere',
    trailer: () => 'found from the end',
    framed: frameWords,
    recursive: (take) => `the same type as ${take('of') || 'the whole'}`,
    bitmap: (take) =>
      `bitmaps of ${take('each')} bytes, from ${take('least')} to ${take('most')}, bit 1 the highest`,
    tlv: (take) => `records in any order, each with a tag (${this.inner(take('tag'))})`,
    tagged: (take) => `tag ${take('id')}`,
    otherTags: () => 'any other tag',
    repeated: () => 'any number of records',
    entity: () => 'a 32-bit id of its class, then its properties',
    properties: () => 'a 32-bit count, then a 32-bit id before each value',
    block: (take) => `block of type ${take('dataType')}`,
    json: () => 'JSON',
    atMost: (take) => `at most ${take('max')}`,
    capped: () => 'written with at most',
    zeroFilled: (take) => `a string of ${plural(take('digits') as number, 'digit')}`,
    numericDate: (take) => `date as ${take('pattern')}`,
    ifReached: () => 'absent if the record ends before it',
    salvage: () => 'read without its bad fields',
  };

  private readonly options: Record<string, (value: Json) => string> = {
    endian: (order) => ORDERS[order as string],
    bitOrder: (order) => ORDERS[order as string],
    charset: (name) => `in ${name}`,
    signs: (dialect) => (dialect === 'ascii' ? 'a minus as p to y' : 'a plus as @ to I and a minus as P to Y'),
    lenient: () => 'read with blanks or low-values around its digits too',
    timeZone: (name) => `in the time zone ${name}`,
    length: (size) => this.size(size, true),
    count: (size) => this.size(size, false),
    scale: (scale) => scaleWords(scale as number),
    decimals: (count) => (count === 0 ? 'no decimals' : `${plural(count as number, 'decimal')} after a point`),
    align: (side) => `${side}-aligned`,
    pad: (pad) => `padded with ${{ ' ': 'spaces', '0': 'zeros' }[pad as string] ?? quoted(pad)}`,
    fill: (bytes) => `filled with hex ${bytes}`,
    filler: (bytes) => `hex ${bytes} between records is passed over`,
    bytes: (bytes) => `hex ${bytes}`,
    trim: (characters) => `${quoted(characters)} is stripped too`,
    trimBoth: () => 'stripped on both sides',
    optional: () => 'blank for no value',
    sign: (place) => `a ${place} sign`,
    plus: (mark) => (mark === '' ? '' : `${quoted(mark)} for plus`),
    point: (mark) => `${quoted(mark)} as the point`,
    group: (mark) => (mark === '' ? '' : `${quoted(mark)} between thousands`),
    exponent: (isRead) => (isRead ? 'an exponent is read too' : ''),
    baseYear: (year) => `years from ${year}`,
    leadingBlanks: () => 'blanks for leading zeros',
    reversed: () => 'the last digits first',
    words: (words) => pairs(words, (word, value) => (word === value ? quoted(word) : `${quoted(word)} ${value}`)),
    members: (members) => pairs(members, (name, value) => `${quoted(value)} ${name}`),
    ids: (ids) => `ids ${pairs(ids, (name, id) => `${id} ${name}`)}`,
    defaults: (all) =>
      (all as Json[]).length === 0
        ? ''
        : `left out where ${pairs(all, (name, value) => `${name} is ${quoted(value)}`)}`,
    others: (name) => `other bits kept in ${named(name)}`,
    read: (source) => `read by ${named(source)}`,
    name: () => '',
    until: (source) => `up to and including the first for which ${named(source)} holds`,
    matching: () => 'for as long as the constants match',
    stored: (spec) => `stored as ${this.inner(spec)}`,
    inclusive: () => 'counting itself',
    lengthFirst: () => 'the length before the tag',
    self: (byte) => `its own bytes counting as ${byte}`,
    field: (expression) => `at the offset ${named(expression)}`,
    at: (offset) => `at the offset ${offset}`,
    in: (name) => `within ${named(name)}`,
    from: (name) => `counted from ${named(name)}`,
    inside: (name) => `counted from the start of ${named(name)}, and inside it`,
    late: () => '',
    none: (offset) => `the offset ${offset} means no value`,
    keep: () => 'which is part of the value',
    leave: () => 'which the next field starts with',
    orEnd: () => 'or else up to the end',
    message: (text) => `or else ${quoted(text)}`,
    hex: () => 'as hex text',
    within: (distance) => `within ${plural(distance as number, 'byte')}`,
  };

  private format({ type, ...given }: Format): string {
    const left = new Map(Object.entries(given).filter(([name, value]) => this.common[name] !== value));
    const take: Take = (name) => (left.delete(name), given[name]);
    const lead = Object.hasOwn(this.leads, type) ? this.leads[type](take) : type;
    const rest = Array.from(left, ([name, value]) =>
      (Object.hasOwn(this.options, name) && type !== 'block') || name === 'length'
        ? this.options[name](value)
        : value === true
          ? name
          : `${name} ${quoted(value)}`,
    );
    return [lead, ...rest]
      .filter(Boolean)
      .join(', ')
      .replace(/^(one of|any value, among them|written with at most),/, '$1')
      .replace(/^digits, (?=\d+ digit)/, '');
  }

  /** The innermost comes first, since it says most. */
  formats(formats: readonly Format[]): string {
    return formats
      .map((format) => this.format(format))
      .filter(Boolean)
      .toReversed()
      .join('; ');
  }

  /** A sentence on each setting that is the same wherever it matters. */
  sentences(): string[] {
    const { endian, bitOrder, charset, timeZone } = this.common as Record<string, string | undefined>;
    return [
      charset && `Text is in ${charset}.`,
      endian && `Binary numbers are ${ORDERS[endian]}.`,
      bitOrder && `Bit fields go ${ORDERS[bitOrder]}.`,
      timeZone && `Dates are in the time zone ${timeZone}.`,
    ].filter((sentence) => typeof sentence === 'string');
  }
}

/** The settings that have one value in the whole spec. */
export function commonIn(spec: Spec): Common {
  const found = new Map(['endian', 'bitOrder', 'charset', 'timeZone'].map((name) => [name, new Set<Json>()]));
  const look = (part: unknown): void => {
    if (typeof part !== 'object' || part === null) return;
    if ('formats' in part && Array.isArray(part.formats))
      for (const format of part.formats as Format[])
        for (const [name, values] of found) if (name in format) values.add(format[name]);
    Object.values(part).forEach(look);
  };
  look(spec);
  return Object.fromEntries(
    Array.from(found, ([name, values]) => [name, values.size === 1 ? [...values][0] : undefined]),
  );
}
