import { sameBytes } from '../../buffer/binary.js';
import { LayoutError } from '../../errors/errors.js';
import { invalid, toFault } from '../../errors/fault.js';
import { show } from '../../errors/show.js';
import type { Node } from '../../plan/node.js';
import { LAYOUT_OPTIONS } from '../../plan/option-names.js';
import { type LayoutOptions, isBoolean, isByte } from '../../plan/options.js';
import type { Planner } from '../../plan/planner.js';
import { type Class, Property } from '../../plan/property.js';
import { checkNumeric } from '../../plan/sizes/plan-size.js';
import { PrefixSize } from '../../plan/sizes/prefix-size.js';
import { RestSize } from '../../plan/sizes/size.js';
import type { Infer, InferInput, SizeTie, SizesOf, Traits, Type, Typed } from '../../plan/types.js';
import { Writer } from '../../runtime/writer.js';
import { type Codec, define } from '../codec.js';
import { LengthPrefixNode } from '../regions/length-prefix.js';
import { SizedNode, sizedNode } from '../regions/sized.js';
import { BytesNode } from '../strings/bytes.js';
import { checkKeyOrder } from '../struct/struct.js';
import { type NumberedMember, claimNumber, membersOfEntries } from './numbered.js';
import { TlvNode, slotOf } from './tlv-node.js';
import { type Header, RecordNode, UnknownRecordNode, readTag, showTag, writeTag } from './tlv-records.js';

/** The options of `tlv` and `@Tlv`. */
export interface TlvOptions<Unknown extends string = string> extends LayoutOptions {
  /** The codec of a tag, such as `u8` or `berTag`. */
  tag: Typed<number | bigint>;
  /** The codec of a length, such as `u8` or `berLength`. */
  length: Typed<number | bigint>;
  /** The length counts the tag and itself too. */
  inclusive?: boolean;
  /** A byte that is passed over before, between and after the records. */
  filler?: number;
  /** The field that keeps the records whose tags are not declared, as `{ tag, value }[]`. They are written last. */
  unknown?: Unknown;
}

function planNumber(planner: Planner, name: 'tag' | 'length', codec: unknown): Node {
  if (codec === undefined)
    throw new LayoutError(`give the option ${name}, a codec such as u8 or ber${name === 'tag' ? 'Tag' : 'Length'}`);
  const node = planner.node(codec);
  checkNumeric(node, `the ${name}`);
  if (node.facts.minBits === 0) throw new LayoutError(`the ${name} must take at least one byte`);
  return node;
}

/** Its bytes, unless they depend on a `byteOrder`. */
function bytesOfTag(header: Header, id: number): Uint8Array | undefined {
  const [big, little] = [false, true].map((isLittle) => {
    const writer = Object.assign(new Writer(), { little: isLittle });
    try {
      writeTag(writer, header, id);
      if (readTag(writer.readerAt(0), header) !== id) throw invalid('it would be read back as another');
    } catch (thrown) {
      throw new LayoutError(`the tag ${showTag(header, id)} cannot be written: ${toFault(thrown).text}`);
    }
    return writer.bytes.slice(0, writer.pos);
  });
  return sameBytes(big, little) ? big : undefined;
}

export function planTlv(
  planner: Planner,
  members: readonly NumberedMember[],
  options: TlvOptions,
  type?: Class,
): Node {
  planner.checkOptions(type ? '@Tlv' : 'tlv()', options, [
    'tag',
    'length',
    'inclusive',
    'filler',
    'unknown',
    ...LAYOUT_OPTIONS,
  ]);
  const inclusive = planner.newOption('inclusive', options?.inclusive, 'true or false', isBoolean);
  const filler = planner.newOption('filler', options?.filler, 'a byte as a number', isByte);
  const unknown = planner.newOption(
    'unknown',
    options?.unknown,
    "a field's name",
    (name) => typeof name === 'string',
  );
  if (members.some(({ property }) => property.name === unknown))
    throw new LayoutError(`${unknown} keeps the unknown tags, so it cannot have one of its own`);
  return planner.with(options, () => {
    const header = {
      tag: planNumber(planner, 'tag', options?.tag),
      tagSize: inclusive ? planner.newVariable() : undefined,
      filler,
    };
    const stored = planNumber(planner, 'length', options.length);
    const length = new PrefixSize(inclusive ? new LengthPrefixNode(stored, true, header.tagSize) : stored, 'byte');
    const names = new Map<number, string>();
    const fields = members.map(({ id, property, type: own, options: ownOptions }) =>
      planner.at(property.name, () => {
        if (!Number.isSafeInteger(id)) throw new LayoutError(`a tag must be a whole number, not ${show(id)}`);
        claimNumber(names, id, property.name, 'tag', showTag(header, id));
        planner.checkOptions('a tagged record', ownOptions, ['repeats', ...LAYOUT_OPTIONS]);
        const repeats = planner.newOption('repeats', ownOptions.repeats, 'true or false', isBoolean) ?? false;
        const value = planner.with(ownOptions, () => planner.branch(() => planner.node(own)));
        return {
          id,
          ...slotOf(
            property,
            new RecordNode(header, id, sizedNode(planner, length, value), bytesOfTag(header, id)),
            repeats,
          ),
        };
      }),
    );
    const others = new UnknownRecordNode(header, new SizedNode(length, new BytesNode(new RestSize('byte'))), names);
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
  const F extends Record<string, readonly [number, Type, (LayoutOptions & { repeats?: boolean })?]>,
  const Unknown extends string = never,
>(
  fields: F,
  options: TlvOptions<Unknown>,
): Codec<{
  -readonly [K in keyof F | SizeTie<Unknown>]?: K extends keyof F
    ? F[K][2] extends { repeats: true }
      ? Infer<F[K][1]>[]
      : Infer<F[K][1]>
    : { tag: number; value: Uint8Array }[];
}> &
  Traits<
    {
      readonly [K in keyof F | SizeTie<Unknown>]?:
        | (K extends keyof F
            ? F[K][2] extends { repeats: true }
              ? readonly InferInput<F[K][1]>[]
              : InferInput<F[K][1]>
            : readonly { tag: number; value: Uint8Array }[])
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
