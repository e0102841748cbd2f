import { LayoutError } from '../../../errors/errors.js';
import { localType } from '../../../errors/realms.js';
import { show } from '../../../errors/show.js';
import type { Node } from '../../../plan/node.js';
import { LAYOUT_OPTIONS } from '../../../plan/option-names.js';
import { type LayoutOptions, checkChoice } from '../../../plan/options.js';
import type { Planner } from '../../../plan/planner.js';
import type { Class } from '../../../plan/property.js';
import { planSize } from '../../../plan/sizes/plan-size.js';
import { Size } from '../../../plan/sizes/size.js';
import type { SizeTie, Traits } from '../../../plan/types.js';
import { tryEncodeText } from '../../../text/transcode.js';
import { type Codec, define } from '../../codec.js';
import { type AbsentForms, type Missing, withAbsent } from '../../ground/absent.js';
import type { EnumLike } from '../../numbers/enumeration.js';
import { BytesNode } from '../bytes.js';
import { StringNode } from '../string.js';
import { type FormatOptions, type TextConverter, chooseFormat } from './choose-format.js';
import type { MarkOptions, TextFormat } from './format.js';
import { MARK_OPTIONS, planMarks } from './number-marks.js';
import { PaddedBytesNode } from './padded-bytes.js';
import { paddedForms } from './padded-forms.js';
import { STRING_FORMAT } from './string-format.js';
import type { TextSettings } from './text-field.js';
import { TextNode } from './text-node.js';

/** The options of `text` and `@ConvertData`. Give `value` or `lengthField`. */
export interface TextOptions<
  Name extends string = string,
  Optional extends boolean = boolean,
  Absent extends AbsentForms = AbsentForms,
>
  extends FormatOptions, MarkOptions, Pick<LayoutOptions, 'charset' | 'timeZone' | 'widthUnit'> {
  /** The width; -1 is the rest of the input. */
  value?: number;
  /** The earlier field that holds the width, or arithmetic over such fields. */
  lengthField?: Name;
  /** By default numbers are right-aligned, and all else left-aligned. */
  align?: 'left' | 'right';
  /** One character. By default `'0'` for a right-aligned number, otherwise a space. */
  pad?: string;
  /** More characters that reading strips from the padded side, as in `'\0'`. */
  trim?: string;
  /** A blank field is `undefined`, both ways. */
  optional?: Optional;
  /** What stands for `undefined`: a character or a byte that fills the field, a whole text, or a list of these. */
  absent?: Absent;
}

/** `String`, `Number`, `BigInt`, `Boolean`, `Date`, `Uint8Array`, an enum, a Temporal class, or `{ parse, format }`. */
export type TextType =
  BigIntConstructor | Class<unknown> | TextConverter<unknown> | EnumLike | readonly (string | number)[];

/** The value that a text type gives. */
export type TextValue<K> = K extends StringConstructor
  ? string
  : K extends NumberConstructor
    ? number
    : K extends BigIntConstructor
      ? bigint
      : K extends BooleanConstructor
        ? boolean
        : K extends DateConstructor
          ? Date
          : K extends Uint8ArrayConstructor
            ? Uint8Array
            : K extends TextConverter<infer T>
              ? T
              : K extends Class<infer T>
                ? T
                : K extends readonly (infer Member)[]
                  ? Member
                  : K[keyof K];

/** `undefined`, if the field is optional. */
export type Blank<Optional> = true extends Optional ? undefined : never;

function settle(planner: Planner, options: TextOptions, format: TextFormat): TextSettings {
  const { charset, dialect, layout } = planner;
  const ownAlign = options.align && checkChoice('align', options.align, ['left', 'right'] as const);
  const align =
    ownAlign ?? (options.pad === undefined ? dialect.textAlign : undefined) ?? (format.numeric ? 'right' : 'left');
  const pad = options.pad ?? (format.numeric && align === 'right' && !dialect.textAlign ? '0' : ' ');
  if (typeof pad !== 'string' || pad.length !== 1 || tryEncodeText(charset, pad) === undefined) {
    throw new LayoutError(`pad must be one character of the charset ${charset.name}, not ${show(pad)}`);
  }
  const changesNumber = format.numeric && /[\d.+-]/.test(pad) && !(pad === '0' && align === 'right');
  if (changesNumber || (format.valueType === 'date' && /\d/.test(pad))) {
    throw new LayoutError(
      `padding with ${show(pad)} would change the value; pad with spaces, or a right-aligned number with zeros`,
    );
  }
  const trim = planner.newOption(
    'trim',
    options.trim,
    'a string of the characters to strip',
    (value) => typeof value === 'string' && !/[\ud800-\udfff]/.test(value),
  );
  if (trim && (format.numeric ? /[\d.+-]/ : format.valueType === 'date' ? /\d/ : undefined)?.test(trim))
    throw new LayoutError(`trimming ${show(trim)} would change the value; leave out digits, signs and the point`);
  const inChars = layout.widthUnit === 'chars' && charset.maxBytes > 1;
  if (inChars && !charset.charLength)
    throw new LayoutError(`${charset.name} has shift states; use widthUnit: 'bytes'`);
  const javaPeer = dialect.textAlign !== undefined;
  return {
    charset,
    align,
    pad,
    trim,
    inChars,
    optional: options.optional ?? false,
    trimBoth: javaPeer,
    padsToSize: javaPeer,
  };
}

export function planText(planner: Planner, options: TextOptions, given: unknown): Node {
  const type = localType(given);
  if ((options?.value === undefined) === (options?.lengthField === undefined)) {
    throw new LayoutError('give either a width (value) or a lengthField');
  }
  const plain = type === Uint8Array ? STRING_FORMAT : chooseFormat(planner, type, options);
  const format = planMarks(planner, plain, options, type === Number && options.scale === undefined);
  const settings = settle(planner, options, format);
  const width = planSize(
    planner,
    options.value ?? options.lengthField,
    settings.inChars && type !== Uint8Array ? 'character' : 'byte',
  );
  const inChars = settings.inChars && type !== Uint8Array;
  const spell = (form: string, size: number) => paddedForms(form, size, { ...settings, inChars });
  const node = textNodeOf(planner, type, options, { format, settings, width }, format === plain);
  return withAbsent(planner, node, options.absent, { width, inChars, spell });
}

/** `isPlain`: the type and the settings say all that there is to say of the format. */
function textNodeOf(
  planner: Planner,
  type: unknown,
  options: TextOptions,
  { format, settings, width }: { format: TextFormat; settings: TextSettings; width: Size },
  isPlain: boolean,
): Node {
  if (type === Uint8Array) {
    if (settings.trim) planner.warn('bytes are read as they are, so trim is ignored');
    const pads = settings.padsToSize || options.pad !== undefined;
    return pads || settings.optional ? new PaddedBytesNode(width, settings, pads) : new BytesNode(width);
  }
  const bare =
    width.fixed === undefined && !settings.optional && !settings.inChars && !settings.trimBoth && !settings.trim;
  if (bare && format === STRING_FORMAT) return new StringNode(width, settings.charset);
  const comparable =
    width.fixed !== undefined && isPlain && (type === String || type === Number || type === BigInt);
  const signature = comparable
    ? JSON.stringify([format.name, width.fixed, options.scale, { ...settings, charset: settings.charset.name }])
    : undefined;
  return new TextNode(width, format, settings, { signature });
}

export const TEXT_OPTIONS: readonly string[] = [
  'value',
  'lengthField',
  'align',
  'pad',
  'optional',
  'format',
  'scale',
  'byName',
  'baseYear',
  'trim',
  'absent',
  ...MARK_OPTIONS,
];

/** `text`, for a caller that checks the options' names itself. */
export function textOf(options: TextOptions, type: unknown): Codec {
  return define((planner) => planner.with(options, () => planText(planner, options, type)));
}

/** A value as padded text, a `String` unless `type` says otherwise. It is what `@ConvertData` records. */
export function text<
  const K extends TextType = StringConstructor,
  const Name extends string = never,
  const Optional extends boolean = false,
  const Absent extends AbsentForms = never,
>(
  width: number | TextOptions<Name, Optional, Absent>,
  type?: K,
): Codec<TextValue<K> | Blank<Optional> | Missing<Absent>> &
  Traits<TextValue<K> | Blank<Optional> | Missing<Absent>, SizeTie<Name>> {
  const options = typeof width === 'number' ? { value: width } : width;
  return define((planner) => {
    planner.checkOptions('text()', options, [...TEXT_OPTIONS, ...LAYOUT_OPTIONS]);
    return planner.with(options, () => planText(planner, options, type ?? String));
  });
}
