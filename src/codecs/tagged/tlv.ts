import { sameBytes } from '../../buffer/binary.js';
import { LayoutError } from '../../errors/errors.js';
import { toFault } from '../../errors/fault.js';
import { show } from '../../errors/show.js';
import type { Node } from '../../plan/node.js';
import { LAYOUT_OPTIONS } from '../../plan/option-names.js';
import { type LayoutOptions, isBoolean, isByte } from '../../plan/options.js';
import type { Planner } from '../../plan/planner.js';
import { type Class, Property } from '../../plan/property.js';
import { checkNumeric } from '../../plan/sizes/plan-size.js';
import { PrefixSize } from '../../plan/sizes/prefix-size.js';
import { RestSize, type Size } from '../../plan/sizes/size.js';
import type { Infer, InferInput, SizeTie, SizesOf, Traits, Type, Typed } from '../../plan/types.js';
import { Writer } from '../../runtime/writer.js';
import { type Codec, define } from '../codec.js';
import { checkKeyOrder } from '../fields/struct.js';
import { LengthPrefixNode } from '../regions/length-prefix.js';
import { SizedNode, sizedNode } from '../regions/sized.js';
import { BytesNode } from '../strings/bytes.js';
import { CharCountSize } from './char-count.js';
import { claimNumber, membersOfEntries, type NumberedMember, type TagId } from './numbered.js';
import { TlvNode, slotOf } from './tlv-node.js';
import {
  checkNoFiller,
  checkReadBack,
  hasTextTags,
  type Header,
  LengthAndTagNode,
  RecordNode,
  showTag,
  UnknownRecordNode,
} from './tlv-records.js';

/** The options of `tlv` and `@Tlv`. */
export interface TlvOptions<
  Unknown extends string = string,
  Tag extends number | bigint | string = number | bigint,
> extends LayoutOptions {
  /** The codec of a tag, such as `u8`, `berTag` or `string(2)`. */
  tag: Typed<Tag>;
  /** The codec of a length, such as `u8` or `berLength`. */
  length: Typed<number | bigint>;
  /** The length counts the tag and itself too. */
  inclusive?: boolean;
  /** The length comes before the tag. */
  lengthFirst?: boolean;
  /** What a length counts; `'bytes'` by default. */
  counts?: 'bytes' | 'chars';
  /** A byte, or several, that are passed over before, between and after the records. */
  filler?: number | readonly number[];
  /** The field that keeps the records whose tags are not declared, as `{ tag, value }[]`. They are written last. */
  unknown?: Unknown;
}

export type AnyTlvOptions = TlvOptions<string, number | bigint | string>;

function planNumber(planner: Planner, name: 'tag' | 'length', codec: unknown): Node {
  if (codec === undefined)
    throw new LayoutError(`give the option ${name}, a codec such as u8 or ber${name === 'tag' ? 'Tag' : 'Length'}`);
  const node = planner.node(codec);
  if (name === 'length' || !hasTextTags({ tag: node })) checkNumeric(node, `the ${name}`);
  if (node.facts.minBits === 0) throw new LayoutError(`the ${name} must take at least one byte`);
  return node;
}

/** Its bytes, if they start the record and depend on no `byteOrder`. */
function bytesOfTag(header: Header, id: TagId): Uint8Array | undefined {
  const [big, little] = [false, true].map((isLittle) => {
    try {
      const bytes = checkReadBack(Object.assign(new Writer(), { little: isLittle }), header, id);
      if (!header.lengthFirst) checkNoFiller(header, bytes[0]);
      return bytes;
    } catch (thrown) {
      throw new LayoutError(`the tag ${showTag(header, id)} cannot be written: ${toFault(thrown).text}`);
    }
  });
  return sameBytes(big, little) && !header.lengthFirst ? big : undefined;
}

/** The header, and the size of a value in the charset that is being planned. */
function planHeader(planner: Planner, options: AnyTlvOptions): [Header, () => Size] {
  const inclusive = planner.newOption('inclusive', options?.inclusive, 'true or false', isBoolean);
  const lengthFirst = planner.newOption('lengthFirst', options?.lengthFirst, 'true or false', isBoolean);
  const counts = planner.newOption(
    'counts',
    options?.counts,
    "'bytes' or 'chars'",
    (unit) => unit === 'bytes' || unit === 'chars',
  );
  const filler = planner.newOption('filler', options?.filler, 'a byte as a number, or a list of them', (bytes) =>
    [bytes].flat().every(isByte),
  );
  const tag = planNumber(planner, 'tag', options?.tag);
  const stored = planNumber(planner, 'length', options.length);
  if (inclusive && counts === 'chars' && planner.charset.unit > 1)
    throw new LayoutError(`in ${planner.charset.name}, a length that counts characters cannot be inclusive`);
  const header: Header = {
    tag,
    tagSize: inclusive ? planner.newVariable() : undefined,
    fillers: [filler ?? []].flat(),
    lengthFirst: lengthFirst ? { length: stored, tagVariable: planner.newVariable() } : undefined,
  };
  const length = inclusive ? new LengthPrefixNode(stored, true, header.tagSize) : stored;
  const prefix = lengthFirst ? new LengthAndTagNode(header, length) : length;
  const inBytes = new PrefixSize(prefix, 'byte');
  return [header, () => (counts === 'chars' ? new CharCountSize(prefix, planner.charset) : inBytes)];
}

export function planTlv(
  planner: Planner,
  members: readonly NumberedMember[],
  options: AnyTlvOptions,
  type?: Class,
): Node {
  planner.checkOptions(type ? '@Tlv' : 'tlv()', options, [
    'tag',
    'length',
    'inclusive',
    'lengthFirst',
    'counts',
    'filler',
    'unknown',
    ...LAYOUT_OPTIONS,
  ]);

  const unknown = planner.newOption(
    'unknown',
    options?.unknown,
    "a field's name",
    (name) => typeof name === 'string',
  );
  if (members.some(({ property }) => property.name === unknown))
    throw new LayoutError(`${unknown} keeps the unknown tags, so it cannot have one of its own`);
  return planner.with(options, () => {
    const [header, sizeOfValue] = planHeader(planner, options);
    const names = new Map<TagId, string>();
    const fields = members.map(({ id, property, type: own, options: ownOptions }) =>
      planner.at(property.name, () => {
        const isText = hasTextTags(header);
        if (isText ? typeof id !== 'string' : !Number.isSafeInteger(id))
          throw new LayoutError(
            `a tag must be ${isText ? 'text, as its codec is' : 'a whole number'}, not ${show(id)}`,
          );
        claimNumber(names, id, property.name, 'tag', showTag(header, id));
        planner.checkOptions('a tagged record', ownOptions, ['repeats', ...LAYOUT_OPTIONS]);
        const repeats = planner.newOption('repeats', ownOptions.repeats, 'true or false', isBoolean) ?? false;
        const value = (): Node => planner.with(ownOptions, () => planner.branch(() => planner.node(own)));
        return {
          id,
          ...slotOf(
            property,
            new RecordNode(
              header,
              id,
              sizedNode(planner, planner.with(ownOptions, sizeOfValue), value),
              bytesOfTag(header, id),
            ),
            repeats,
          ),
        };
      }),
    );
    const others = new UnknownRecordNode(
      header,
      new SizedNode(sizeOfValue(), new BytesNode(new RestSize('byte'))),
      names,
    );
    return new TlvNode(
      header,
      fields,
      unknown === undefined ? unknown : slotOf(new Property(unknown), others, true),
      type,
    );
  });
}

/**
 * Records of a tag, a length and a value, up to the end of the input or of an enclosing `sized`. Each field is `name: [tag, type]`, is
 * optional, and fills its length. They are read in any order, and written as declared.
 */
export function tlv<
  const F extends Record<string, readonly [number | string, Type, (LayoutOptions & { repeats?: boolean })?]>,
  const Unknown extends string = never,
  Tag extends number | bigint | string = number | bigint,
>(
  fields: F,
  options: TlvOptions<Unknown, Tag>,
): Codec<{
  -readonly [K in keyof F | SizeTie<Unknown>]?: K extends keyof F
    ? F[K][2] extends { repeats: true }
      ? Infer<F[K][1]>[]
      : Infer<F[K][1]>
    : { tag: Tag extends string ? string : number; value: Uint8Array }[];
}> &
  Traits<
    {
      readonly [K in keyof F | SizeTie<Unknown>]?:
        | (K extends keyof F
            ? F[K][2] extends { repeats: true }
              ? readonly InferInput<F[K][1]>[]
              : InferInput<F[K][1]>
            : readonly { tag: Tag extends string ? string : number; value: Uint8Array }[])
        | undefined;
    },
    SizesOf<F[keyof F][1]>
  > {
  return define((planner) => {
    const members = membersOfEntries(planner, 'tlv()', fields);
    checkKeyOrder(Object.keys(fields));
    return planTlv(planner, members, options);
  });
}
