// Values for a leaf, by what it says that it holds. They are only likely to fit: the sampler tries each.
import { unitsToValue } from '../../codecs/numbers/decimal/decimal-node.js';
import { type Node, unwrap } from '../../plan/node.js';
import { holdingOf } from '../../plan/values/holding.js';
import { Reader } from '../../runtime/reader.js';
import { DAY_MS } from '../../text/calendar.js';
import { EXACT_DIGITS, decimalToUnits } from '../../text/decimal.js';
import { decimalRangeOf, lengthBoundsOf } from '../limits.js';
import { detailsNamed } from '../spec/core-details.js';
import type { Random } from './random.js';

/** `usual` looks like real data. The others are for a layout that refuses that. */
export type Style = 'usual' | 'small' | 'least' | 'full';

const [LETTERS, DIGITS] = ['ABCDEFGHIJKLMNOPQRSTUVWXYZ', '0123456789'];

function unitsIn(node: Node, scale: number, random: Random, style: Style): bigint {
  const ends = decimalRangeOf(node)?.map((end) => BigInt(decimalToUnits(end, scale)));
  const [min, max] = ends ?? [0n, 9999n];
  const lowest = min > 0n || max < 0n ? min : 0n;
  if (style === 'least') return lowest;
  const digits =
    style === 'full' ? String(max).length : style === 'small' ? 1 : random.between(1, 3) + Math.max(0, scale);
  const wanted = BigInt(
    random.text(DIGITS, Math.min(digits, node.facts.valueType === 'number' ? EXACT_DIGITS - 1 : 80)),
  );
  const span = max - lowest + 1n;
  return style === 'usual' && span > 1n ? lowest + 1n + (wanted % (span - 1n)) : lowest + (wanted % span);
}

function dateIn(node: Node, random: Random, style: Style): Date {
  const { range } = holdingOf(node) ?? {};
  const { baseYear = 1950 } = detailsNamed(node, 'date') as { baseYear?: number };
  const [first, last] = style === 'usual' ? [2020, 2029] : [baseYear + 1, baseYear + 98];
  const time =
    random.between(
      ...([first, last + 1].map((year) => new Date(0).setUTCFullYear(year) / 1000) as [number, number]),
    ) * 1000;
  if (!range || (time >= range[0] && time <= range[1])) return new Date(time);
  return new Date(random.between(range[0], Math.min(range[1], range[0] + 10_000 * DAY_MS)));
}

/** Temporal's classes each take the part of this that they have. */
function isoIn(name: string | undefined, date: Date): string {
  const local = date.toJSON().slice(0, 19);
  return name === 'Temporal.Instant'
    ? `${local}Z`
    : name === 'Temporal.ZonedDateTime'
      ? `${local}+00:00[UTC]`
      : local;
}

export function textIn(length: number, random: Random, style: Style, isDigits = false): string {
  if (isDigits || (style !== 'usual' && random.chance(0.4))) return random.text(DIGITS, length);
  // The last two are for a field of double-byte characters.
  return random.text(
    style === 'usual'
      ? LETTERS
      : random.pick([LETTERS, LETTERS.toLowerCase(), `${DIGITS}ABCDEF`, 'ＡＢＣ', '山川']),
    length,
  );
}

export function lengthIn([min, max]: readonly number[], random: Random, style: Style): number {
  const wanted = {
    usual: random.between(3, 8),
    small: random.between(1, 3),
    least: 0,
    full: max <= 64 ? max : random.between(4, 24),
  }[style];
  return Math.max(min, Math.min(max, wanted));
}

/** What a node reads from made-up bytes. It may throw. */
function readFromNoise(node: Node, size: number, random: Random, style: Style): unknown {
  const fill =
    style === 'least'
      ? () => 0
      : style === 'small'
        ? () => random.between(0, 3)
        : random.pick([
            () => random.between(0, 255),
            () => random.between(0x30, 0x39),
            () => random.between(0x41, 0x5a),
          ]);
  return node.read(new Reader(Uint8Array.from({ length: size }, fill), size));
}

/** `length` is that of a text or of bytes, where earlier fields have settled it. It may throw. */
export function leafIn(node: Node, random: Random, style: Style, length?: number): unknown {
  const holding = holdingOf(node) ?? { is: 'own' };
  const { is, members, scale = 0, name, range } = holding;
  const core = unwrap(node);
  const shape = core.shape();
  const own = (): number => length ?? lengthIn(lengthBoundsOf(node), random, style);
  if (members) return random.pick(members);
  if (is === 'boolean') return style !== 'least' && random.chance(0.5);
  if (is === 'bytes')
    return Uint8Array.from({ length: own() }, () => (style === 'least' ? 0 : random.between(0, 255)));
  if (is === 'date')
    return shape.is === 'converted' && shape.iso
      ? shape.iso.fromIso(isoIn(name, dateIn(node, random, style)))
      : dateIn(node, random, style);
  if (is === 'integer' || is === 'decimal')
    return unitsToValue(String(unitsIn(node, scale, random, style)), scale, node.facts.valueType);
  if (is === 'float')
    return range
      ? range[0] + random.next() * Math.min(range[1] - range[0], 1e6)
      : style === 'least'
        ? 0
        : random.between(0, style === 'usual' ? 400 : 12) / (style === 'small' ? 1 : 4);
  if (is === 'text' && (name === undefined || name === 'digits'))
    return textIn(own(), random, style, name === 'digits');
  if (shape.is === 'converted' && shape.raw === 'string') {
    const date = dateIn(node, random, style).toJSON().slice(0, 10);
    return shape.toValue(
      random.pick([
        textIn(own(), random, style, true),
        textIn(own(), random, style),
        date,
        date.replaceAll('-', ''),
      ]),
    );
  }
  return readFromNoise(
    core,
    core.facts.size ?? length ?? node.facts.size ?? random.pick([8, 64, 300]),
    random,
    is === 'text' ? 'usual' : style,
  );
}
