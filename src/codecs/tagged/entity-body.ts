import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { Fault, invalid, locate, locateIn } from '../../errors/fault.js';
import { counted, known, say } from '../../errors/redaction.js';
import { type Details, Node, unwrap } from '../../plan/node.js';
import { type Class, type Property, blankClassOf, newInstance } from '../../plan/property.js';
import { emitNullAsAbsent, givenFor } from '../../plan/values/nulls.js';
import type { Shape } from '../../plan/values/value-shape.js';
import { type Reader, readInSteps } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { FlaggedNode } from '../flagged.js';
import { ChoiceNode } from '../numbers/enumeration.js';
import { IntegerNode } from '../numbers/integer.js';
import { CharNode } from '../strings/char.js';
import { TaggedRecordNode } from './numbered.js';

/** Ids and counts. */
export const TAG: IntegerNode = /* @__PURE__ */ new IntegerNode(4, true, false);

function zeroOf(node: Node): unknown {
  if (node instanceof ChoiceNode) return undefined;
  if (unwrap(node) instanceof CharNode) return '\0';
  return node.facts.valueType === 'number' ? 0 : node.facts.valueType === 'bigint' ? 0n : undefined;
}

export class TaggedProperty {
  /** What it is when absent, if the class itself does not say: Java's default for a primitive. */
  readonly zero: unknown;
  /** Its value in a fresh instance. */
  readonly fresh: unknown;

  constructor(
    readonly id: number,
    readonly property: Property,
    readonly node: Node,
    private readonly initial: unknown,
    optional: boolean,
  ) {
    this.zero = initial === undefined && !optional ? zeroOf(node) : undefined;
    this.fresh = this.zero ?? initial;
  }

  /** As in Java, an array or an object is never the same as a fresh instance's. */
  isWritten(record: object, value: unknown): boolean {
    if (value !== undefined && value !== null) {
      const sameZero = value === 0 && this.fresh === 0 && this.node.facts.storedAs !== 'float';
      return typeof value === 'object' || !(sameZero || Object.is(value, this.fresh));
    }
    if (value === this.initial || (value === undefined && !(this.property.name in record))) return false;
    // The format has no null. One that hides a fresh value goes to the node, which can hold it or says why not.
    return (
      (this.fresh !== undefined && this.fresh !== null) ||
      (this.node instanceof FlaggedNode && this.node.absent === value)
    );
  }
}

interface BodyProgress {
  readonly count: number;
  readonly record: object;
  /** The ids of the properties so far. */
  readonly seen: Set<number>;
}

/** What follows an entity's id: a count, then an id and a value for each property that is there. */
export class EntityBodyNode extends TaggedRecordNode<TaggedProperty> {
  constructor(
    readonly type: Class,
    properties: readonly TaggedProperty[],
  ) {
    super(type.name, properties, { minBits: 32 });
  }

  override details(): Details {
    return {
      type: 'properties',
      ids: this.properties.map(({ property, id }) => [property.name, id]),
      defaults: this.properties
        .filter(({ fresh }) => fresh !== undefined)
        .map(({ property, fresh }) => [property.name, fresh]),
    };
  }

  override shape(): Shape {
    return {
      is: 'record',
      type: this.type,
      fields: this.recordFields(this.properties, false),
      fillDefaults: (record) => this.fillZeros(record),
    };
  }

  fillZeros(record: object): object {
    for (const { property, zero } of this.properties) {
      if (zero !== undefined && property.get(record) === undefined) property.set(record, zero);
    }
    return record;
  }

  read(reader: Reader): object {
    return readInSteps<BodyProgress, object>(reader, this);
  }

  begin(reader: Reader): BodyProgress {
    const count = TAG.read(reader);
    if (count < 0) throw invalid(say`the property count is ${count}`);
    if (count * 4 > reader.end - reader.pos)
      throw reader.shortInput(
        count * 4,
        say`a count of ${count} properties needs at least ${counted(count * 4, 'byte')}`,
      );
    return { count, record: this.fillZeros(newInstance(this.type)), seen: new Set() };
  }

  step(reader: Reader, { count, record, seen }: BodyProgress): boolean {
    if (seen.size === count) return false;
    const { pos } = reader;
    let tagged: TaggedProperty | undefined;
    try {
      const id = TAG.read(reader);
      if (seen.has(id)) throw invalid(say`the property id ${id} stands twice`);
      tagged = this.byId.get(id);
      if (tagged === undefined)
        throw new Fault(
          'no-case',
          say`${known(this.kind)} has no property with the id ${id}, and the format cannot skip one`,
        );
      tagged.property.set(record, reader.child(tagged.node, tagged.property.name));
      seen.add(id);
    } catch (thrown) {
      throw tagged
        ? locateIn(thrown, tagged.property.name, pos + 4, tagged.node)
        : locate(thrown, undefined, pos, 4);
    }
    return true;
  }

  finish(_reader: Reader, { record }: BodyProgress): object {
    return record;
  }

  write(writer: Writer, record: unknown): void {
    const countAt = writer.reserve(4);
    let count = 0;
    for (const tagged of this.properties) {
      const at = writer.pos + 4;
      try {
        const value = tagged.property.get(record as object);
        if (!tagged.isWritten(record as object, value)) continue;
        TAG.write(writer, tagged.id);
        writer.child(tagged.node, tagged.property.name, givenFor(tagged.node, value));
        count++;
      } catch (thrown) {
        writer.fail(locate(thrown, tagged.property.name, at));
      }
    }
    writer.view.setInt32(countAt, count);
  }

  override emitRead(code: ReadEmitter): string {
    const left = code.read(TAG);
    code.bailIf(`${left} < 0`);
    code.demand(`${left} * 4`);
    const record = code.local(`new ${code.bind(blankClassOf(this.type))}()`);
    for (const { property, zero } of this.properties)
      if (zero !== undefined) property.emitSet(code, record, code.literal(zero));
    const choose = this.emitChoice(code, () => false);
    code.block(`for (; ${left} > 0; ${left}--)`, () =>
      choose(code.read(TAG), ({ property, node }) => property.emitSet(code, record, code.read(node))),
    );
    return record;
  }

  override emitWrite(code: WriteEmitter, record: string): void {
    const countAt = code.local(code.take(4)());
    const count = code.local('0');
    for (const tagged of this.properties) {
      const value = code.local(tagged.property.emitGet(code, record));
      const fresh = code.literal(tagged.fresh);
      const unusual = `${code.bind(tagged)}.isWritten(${record}, ${value})`;
      // A plain comparison will do, but for nothing, the zeros of a float, and a fresh value that is NaN or an object.
      const comparable = !(
        Number.isNaN(tagged.fresh) ||
        (typeof tagged.fresh === 'object' && tagged.fresh !== null)
      );
      const ifSame =
        tagged.fresh === 0 && tagged.node.facts.storedAs === 'float' ? `!Object.is(${value}, ${fresh})` : 'false';
      code.block(
        `if (${comparable ? `${value} === ${fresh} ? ${ifSame} : ${value} != null || ${unusual}` : unusual})`,
        () => {
          code.line(`d.setInt32(${code.take(4)()}, ${tagged.id}); ${count}++;`);
          code.write(tagged.node, tagged.node.facts.omittable ? emitNullAsAbsent(code, tagged.node, value) : value);
        },
      );
    }
    code.line(`d.setInt32(${countAt}, ${count});`);
  }
}
