// The codec of an item that has no items under it.
import { Call, callsOf } from '../../imported/description.js';
import { core, integer, plain } from '../../imported/vocabulary.js';
import { EXACT_DIGITS } from '../../text/decimal.js';
import { binary, binarySize, leastSize } from '../codecs/binary.js';
import { capped } from '../codecs/capped.js';
import { dbcs } from '../codecs/dbcs.js';
import { edited } from '../codecs/edited.js';
import { filler } from '../codecs/filler.js';
import { ifReached } from '../codecs/if-reached.js';
import { occurs } from '../codecs/occurs.js';
import type { Usage } from '../entries/usages.js';
import type { Item } from '../items.js';
import type { CopybookOptions } from '../options.js';
import type { Picture } from '../pictures/picture.js';
import { swapPointAndComma } from '../pictures/symbols.js';

export const cobol = callsOf('byteplan/cobol', { binary, capped, dbcs, edited, filler, ifReached, occurs });

/** How an item is stored. */
export interface Stored {
  readonly part: Call;
  readonly size: number;
  /** The boundary that SYNCHRONIZED puts it on. */
  readonly alignment: number;
  /** What its value is: characters, or a number with this scale. */
  readonly scale?: number;
  /** The character or the byte that fills it when it is zero, or blank. */
  readonly fill?: string | number;
  /** The option `as` has given it a value that its picture does not describe. */
  readonly isRecoded?: boolean;
}

export type Settings = Pick<CopybookOptions, 'float' | 'absent' | 'lenient' | 'signs'>;

const UTF_16 = 'utf-16be';

/** The options and the type that every decimal has. */
function decimalOf({
  digits,
  scale,
}: Pick<Picture, 'digits' | 'scale'>): [yields: string, { scale?: number; as?: StringConstructor }] {
  const isLong = Math.max(digits - Math.min(scale, 0), scale) > EXACT_DIGITS;
  return [isLong ? 'string' : 'number', { scale: scale || undefined, as: isLong ? String : undefined }];
}

/** A form such as `'99991231'` is for the numbers that it fits in. */
export function absentIn(
  { absent }: Pick<Settings, 'absent'>,
  fits: (text: string) => boolean,
): Settings['absent'] {
  const forms = [absent ?? []].flat().filter((form) => typeof form === 'number' || form.length === 1 || fits(form));
  return forms.length > 1 ? forms : forms[0];
}

function withoutPicture(item: Item, usage: Usage, { float }: Settings): Stored | undefined {
  const number = (part: Call, size: number, alignment = size): Stored => ({
    part,
    size,
    alignment,
    scale: 0,
    fill: 0,
  });
  if (usage === 'comp-1' || usage === 'float')
    return number(plain(usage === 'float' || float === 'ieee' ? 'f32' : 'hfp32'), 4);
  if (usage === 'comp-2' || usage === 'double')
    return number(plain(usage === 'double' || float === 'ieee' ? 'f64' : 'hfp64'), 8);
  if (usage === 'address') return number(integer(4, false)!, 4);
  if (usage === 'long-address') return { part: core.bytes('Uint8Array', 8), size: 8, alignment: 4, fill: 0 };
  if (!usage.startsWith('int')) return undefined;
  const size = Number(usage.slice(3)) / 8;
  const whole = integer(size, !item.inherited('unsigned'))!;
  return number(size === 8 ? core.scaled('string', whole, 0, { as: String }) : whole, size);
}

function characters(item: Item, { category, length }: Picture, usage: Usage | undefined): Stored {
  const align = item.entry.justified ? 'right' : undefined;
  const kind = category === 'national' && usage === 'dbcs' ? 'dbcs' : category;
  if (usage !== undefined && usage !== 'display' && usage !== kind)
    item.refuse('has a picture of text, which does not go with its usage');
  if (kind === 'dbcs') return { part: cobol.dbcs('string', length, { align }), size: 2 * length, alignment: 1 };
  const [size, charset] =
    kind === 'national' ? [2 * length, UTF_16] : kind === 'utf-8' ? [4 * length, 'utf-8'] : [length, undefined];
  const part = core.text('string', { value: size, align, charset, trim: '\0' });
  return {
    part: kind === 'utf-8' ? cobol.capped('string', part, { characters: length }) : part,
    size,
    alignment: 1,
    fill: charset ? undefined : ' ',
  };
}

function editedNumber(item: Item, picture: Picture, usage: Usage | undefined, settings: Settings): Stored {
  const { text, length, category } = picture;
  if (usage !== undefined && usage !== 'display' && usage !== 'national')
    item.refuse('is edited, so its usage must be DISPLAY');
  const [yields, { as }] = decimalOf(picture);
  const charset = usage === 'national' ? UTF_16 : undefined;
  const absent = absentIn(settings, (form) => form.length <= length);
  const { decimalComma } = picture;
  const { blankWhenZero } = item.entry;
  const written = decimalComma ? swapPointAndComma(text) : text;
  const part = cobol.edited(yields, written, {
    as,
    blankWhenZero,
    decimalComma,
    charset,
    absent,
    signs: text[0] === 'S' ? settings.signs : undefined,
    lenient: (category !== 'floating' && settings.lenient) || undefined,
  });
  return {
    part,
    size: charset ? 2 * length : length,
    alignment: 1,
    scale: category === 'floating' ? 0 : picture.scale,
    fill: charset ? undefined : ' ',
  };
}

function displayNumber(item: Item, picture: Picture, usage: Usage | undefined, settings: Settings): Stored {
  const { digits, scale, signed, text } = picture;
  const sign = item.entry.sign ?? (signed ? (item.inherited('sign') ?? 'trailing') : undefined);
  const separate = sign?.endsWith('separate');
  if (usage === 'national' || item.entry.blankWhenZero) {
    if (sign && !separate)
      item.refuse(
        `has a sign on a digit, which does not go with ${usage === 'national' ? 'NATIONAL' : 'BLANK WHEN ZERO'}`,
      );
    const unsigned = text.replace(/^S/, '');
    const withSign = sign === undefined ? unsigned : sign === 'leading-separate' ? `+${unsigned}` : `${unsigned}+`;
    return editedNumber(
      item,
      { ...picture, text: withSign, length: digits + Number(sign !== undefined) },
      usage,
      settings,
    );
  }
  const [yields, options] = decimalOf(picture);
  const size = separate ? digits + 1 : digits;
  const absent = absentIn(settings, (form) => form.length <= size);
  return {
    part: core.zoned(yields, {
      digits,
      ...options,
      sign,
      signs: sign && !separate ? settings.signs : undefined,
      absent,
      lenient: settings.lenient || undefined,
    }),
    size,
    alignment: 1,
    scale,
    fill: sign ? undefined : '0',
  };
}

function packedNumber(picture: Picture, usage: Usage, settings: Settings): Stored {
  const { digits, scale, signed } = picture;
  const [yields, { as, ...options }] = decimalOf(picture);
  const hasSign = usage === 'packed' || signed;
  const size = hasSign ? (digits >> 1) + 1 : Math.ceil(digits / 2);
  const absent = absentIn(
    settings,
    (form) =>
      (/^\d+$/.test(form) && form.length <= digits) || (/^[\da-f]+$/i.test(form) && form.length === 2 * size),
  );
  if (hasSign)
    return {
      part: core.packed(yields, { digits, ...options, signed: signed && undefined, as, absent }),
      size,
      alignment: 1,
      scale,
    };
  // An odd number of digits leaves room for one more.
  const [wholeType, whole] = decimalOf({ digits: 2 * size, scale: 0 });
  const part =
    scale === 0 && wholeType === yields
      ? core.bcd(yields, size, { as, absent })
      : core.scaled(yields, core.bcd('', size, { as: whole.as && BigInt }), scale, { as });
  const own = digits === 2 * size ? part : cobol.capped(yields, part, { digits, ...options });
  return { part: own, size, alignment: 1, scale, fill: 0 };
}

function binaryNumber(picture: Picture, usage: Usage, settings: Settings): Stored {
  const { scale, signed } = picture;
  // `PIC X(2) COMP-X` counts bytes.
  const countsBytes = picture.category === 'text';
  const digits = countsBytes ? Math.ceil(picture.length * Math.log10(256)) : picture.digits;
  const size = countsBytes ? picture.length : usage === 'compact' ? leastSize(digits, signed) : binarySize(digits);
  const [yields, options] = decimalOf({ digits, scale });
  // Only COMP-5 has the byte order of its machine.
  const big = usage !== 'native';
  // COMP-5 and COMP-X may use all their bits, so nothing is left to mean that there is no value.
  const absent = usage === 'binary' ? absentIn(settings, () => false) : undefined;
  const whole = absent === undefined || absent === 0 ? integer(size, signed, big) : undefined;
  let part =
    whole &&
    (whole.yields === yields && scale === 0 ? whole : core.scaled(yields, whole, scale, { as: options.as }));
  part ??= cobol.binary(yields, {
    digits,
    ...options,
    signed: signed && undefined,
    size: size === binarySize(digits) ? undefined : size,
    endian: big ? 'big' : undefined,
    absent,
  });
  return { part, size, alignment: usage === 'compact' ? 1 : Math.min(size & -size, 4), scale, fill: 0 };
}

export function storageOf(item: Item, settings: Settings): Stored {
  const { picture, justified, blankWhenZero, sign } = item.entry;
  const usage = item.inherited('usage');
  const bare = usage && withoutPicture(item, usage, settings);
  if (bare && picture) item.refuse('has a usage that takes no picture');
  if (bare) return bare;
  if (picture === undefined) item.refuse('has no picture, and no items under it');
  const { category } = picture;
  const isPlainNumber =
    category === 'number' && (usage === undefined || usage === 'display' || usage === 'national');
  const isEdited = category === 'edited' || category === 'floating';
  if (sign && !isPlainNumber) item.refuse('has a SIGN clause, which is for a DISPLAY number that is not edited');
  if (blankWhenZero && !isPlainNumber && category !== 'edited')
    item.refuse('is BLANK WHEN ZERO, which is for a DISPLAY number');
  if (justified && (category === 'number' || isEdited)) item.refuse('is JUSTIFIED, which is for text');
  if (isPlainNumber) return displayNumber(item, picture, usage, settings);
  if (isEdited) return editedNumber(item, picture, usage, settings);
  const countsBytes =
    (usage === 'native' || usage === 'compact') && /^[X\d()]+$/.test(picture.text) && picture.length <= 8;
  if (category !== 'number' && !countsBytes) return characters(item, picture, usage);
  if (usage === 'packed' || usage === 'unsigned-packed') return packedNumber(picture, usage, settings);
  if (usage === 'dbcs' || usage === 'utf-8') item.refuse('is a number, which does not go with its usage');
  return binaryNumber(picture, usage!, settings);
}
