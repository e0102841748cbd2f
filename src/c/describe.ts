// A C type as codecs. Every gap is written out as padding, so the result holds under any ABI's rules.
import { type FieldPart, type Part, RecordPart } from '../imported/description.js';
import { Names } from '../imported/names.js';
import { REST, arrayOf, core, integer, paddingOf, plain } from '../imported/vocabulary.js';
import { roundUpToBytes } from '../plan/facts.js';
import type { LayoutOptions } from '../plan/options.js';
import { HeaderError, type Place } from './source/tokens.js';
import type { FieldReadings } from '../imported/readings.js';
import { readAs } from './readings.js';
import {
  type ArrayType,
  type CType,
  type IntegerType,
  type Member,
  type RecordType,
  namedMembers,
} from './types.js';

/** The members of an anonymous struct are those of the record around it. Those under a union are views of its bytes. */
type Run = { readonly member: Member } | { readonly start: number; readonly views: readonly Member[] };

function runsOf(record: RecordType, start: number): Run[] {
  if (record.isUnion) return [{ start, views: namedMembers(record, start) }];
  return record.members.flatMap((member): Run[] => {
    const bitOffset = start + member.bitOffset;
    if (member.name !== undefined) return [{ member: { ...member, bitOffset } }];
    return member.type.is === 'record' ? runsOf(member.type, bitOffset) : [];
  });
}

const endOf = ({ bitOffset, width, type }: Member): number => bitOffset + (width ?? type.size * 8);

/** Whether it ends in an array whose length is the data's. */
function isFlexible(type: CType): boolean {
  if (type.is === 'array') return type.count === 0 && type.element.size > 0;
  const last = type.is === 'record' ? runsOf(type, 0).at(-1) : undefined;
  return last !== undefined && 'member' in last && isFlexible(last.member.type);
}

export class Describer {
  /** The records that end with the input, and the others. */
  private readonly records = [new Map<object, RecordPart>(), new Map<object, RecordPart>()];

  /** The names, as `--as` gives them, of the members that have been described. */
  readonly met = new Set<string>();

  /** `commentAt` gives the comment beside a member. */
  constructor(
    private readonly layout: LayoutOptions,
    private readonly commentAt: (place: Place) => string | undefined,
    private readonly readings: FieldReadings<string>,
  ) {}

  /** A type that is no struct or union becomes a record of one field, `value`. */
  root(type: CType, name: string): RecordPart {
    if (type.is === 'record') return this.record(type, name, isFlexible(type));
    const record = new RecordPart(name, [], this.layout);
    record.fields.push({ name: 'value', part: this.part(type, `${name}_item`, true) });
    return record;
  }

  /** With `isLast`, nothing follows it, so a flexible array in it runs to the end of the input. `name` is for a record that has none. */
  private part(type: CType, name: string, isLast: boolean): Part {
    if (type.is === 'record') return this.record(type, name, isLast && isFlexible(type));
    if (type.is === 'array') return this.array(type, name, isLast && isFlexible(type) ? REST : type.count);
    if (type.is === 'float') return plain(`f${type.size * 8}` as 'f32');
    return type.is === 'pointer' ? integer(type.size, false)! : this.integer(type, undefined);
  }

  private integer({ size, signed, use, enumeration }: IntegerType, width: number | undefined): Part {
    if (use === 'bool') return plain(width === undefined ? 'bool' : 'flag', 'boolean');
    const whole = integer(size, signed)!;
    const number =
      width === undefined
        ? whole
        : core.bits(whole.yields, width, size === 8 ? { unit: whole } : { signed: signed || undefined });
    // C lets an enum hold any value of its size.
    return enumeration ? core.enumeration(enumeration, number, enumeration, { open: true }) : number;
  }

  private array({ element }: ArrayType, name: string, size: unknown): Part {
    const use = element.is === 'integer' ? element.use : undefined;
    if (use === 'char') return core.cstring('string', { size });
    return use === 'byte' ? core.bytes('Uint8Array', size) : arrayOf(this.part(element, name, false), size);
  }

  /** A flexible array whose length is another member's value. */
  private counted({ name, type, place, countedBy }: Member, owner: string, record: RecordType): FieldPart {
    const count = namedMembers(record).find((member) => member.name === countedBy)?.type;
    if (count?.is !== 'integer' || count.use === 'bool')
      throw new HeaderError(place, `${name} is counted by ${countedBy}, which is no integer member of its struct`);
    return {
      name: name!,
      part: this.array(type as ArrayType, `${owner}_${name}`, countedBy),
      notes: [this.commentAt(place) ?? ''],
    };
  }

  private field(member: Member, owner: string, isLast: boolean, record?: RecordType): FieldPart {
    const { name, type, width, place } = member;
    if (isLast && member.countedBy !== undefined && type.is === 'array')
      return this.counted(member, owner, record!);
    const part =
      width === undefined ? this.part(type, `${owner}_${name}`, isLast) : this.integer(type as IntegerType, width);
    const refuse = (cause: string): never => {
      throw new HeaderError(place, `${name} ${cause}`);
    };
    const key = this.readings.has(`${owner}.${name}`) ? `${owner}.${name}` : name!;
    this.met.add(key);
    return {
      name: name!,
      part: this.readings.apply(key, (reading, isNamed) => readAs(member, part, reading, isNamed), refuse) ?? part,
      notes: [this.commentAt(place) ?? ''],
      ...(this.readings.isRequired(key, record === undefined, refuse) && { when: 'true' }),
    };
  }

  private views(start: number, views: readonly Member[], owner: string, names: Names): FieldPart[] {
    const fields = views.map((view) => this.field(view, owner, false));
    // The first field of shared bytes starts with them, and takes whole bytes.
    const needsBase = views[0].bitOffset > start || views[0].width !== undefined;
    const first = needsBase
      ? { name: names.claim('_union'), part: paddingOf(Math.ceil((endOf(views[0]) - start) / 8)) }
      : fields[0];
    const placed = fields.map((field, i): FieldPart => {
      const distance = views[i].bitOffset - start;
      return {
        ...field,
        redefines: { name: first.name, offset: Math.floor(distance / 8), bitOffset: distance % 8 },
      };
    });
    return [first, ...placed.slice(Number(!needsBase))];
  }

  private record(type: RecordType, wanted: string, endsInput: boolean): RecordPart {
    // A typedef may copy a type, but not its members.
    const known = this.records[Number(endsInput)].get(type.members);
    if (known) return known;
    const record = new RecordPart(type.name ?? wanted, type.title ? [type.title] : [], this.layout);
    const names = new Names();
    for (const { name, place } of namedMembers(type))
      if (names.claim(name!) !== name) throw new HeaderError(place, `there are two members called ${name}`);
    let position = 0;
    const skipTo = (target: number): void => {
      const wholeBytes = Math.floor(target / 8) - Math.ceil(position / 8);
      if (wholeBytes > 0) record.fields.push({ name: names.claim('_padding'), part: paddingOf(wholeBytes) });
      const unused = wholeBytes > 0 ? target % 8 : target - position;
      if (unused > 0)
        record.fields.push({
          name: names.claim('_padding'),
          part: core.bits('undefined', unused, { unused: true }),
        });
    };
    const runs = runsOf(type, 0).filter((run) => 'member' in run || run.views.length > 0);
    for (const run of runs) {
      skipTo('member' in run ? run.member.bitOffset : run.start);
      for (const field of 'member' in run
        ? [this.field(run.member, record.name, endsInput && run === runs.at(-1), type)]
        : this.views(run.start, run.views, record.name, names))
        record.fields.push(field);
      position =
        'member' in run
          ? endOf(run.member)
          : roundUpToBytes(run.views.reduce((most, view) => Math.max(most, endOf(view)), 0));
    }
    if (!endsInput) skipTo(type.size * 8);
    if (record.fields.length === 0) record.fields.push({ name: '_padding', part: paddingOf(0) });
    this.records[Number(endsInput)].set(type.members, record);
    return record;
  }
}
