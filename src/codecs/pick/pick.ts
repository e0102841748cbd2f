import type { ReadEmitter } from '../../compile/read-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import { Declaration, isCodec, isDecorated } from '../../plan/declaration.js';
import { onBytesOf } from '../../plan/facts.js';
import { type Child, Node, unwrap } from '../../plan/node.js';
import { Plan } from '../../plan/plan.js';
import { type Bag, Property } from '../../plan/property.js';
import type { Infer, SizesOf, Traits, Type } from '../../plan/types.js';
import { hasSwitch } from '../../plan/values/value-parts.js';
import type { Mark, RecordField, Shape } from '../../plan/values/value-shape.js';
import type { Reader } from '../../runtime/reader.js';
import { type Codec, define } from '../codec.js';
import { marksOf } from '../struct/marks.js';
import { PickedFields } from './picked-fields.js';
import { type Selection, select } from './selection.js';

interface PickedField extends RecordField {
  /** Where it is in the record that was read. */
  readonly source: Property;
  /** Set if only some of its own fields are picked. */
  readonly part: PickNode | undefined;
}

function absenceOf(node: Node): { omittable: boolean; nullable: boolean } {
  const shape = unwrap(node).shape();
  const inner = shape.is === 'optional' && absenceOf(shape.present);
  return {
    omittable: inner && (shape.absent === undefined || inner.omittable),
    nullable: inner && (shape.absent === null || inner.nullable),
  };
}

/** Some fields of a record, as a plain object. */
class PickNode extends Node {
  private knownFields: readonly PickedField[] | undefined = undefined;
  /** What lets the content pass over the other fields. It is set once the plan is whole. */
  sink: PickedFields | undefined = undefined;
  /** By result: the record that it was taken from. `null` where no picked field is a choice, and so none is kept. */
  private knownSources: WeakMap<object, object> | null | undefined = undefined;

  /** `select` gives nothing while the content is a type that is still being built, as one that picks from itself is. */
  constructor(
    private readonly content: Node,
    private readonly select: () => Selection | undefined,
  ) {
    super(content.kind, { ...onBytesOf(content), ...absenceOf(content) });
  }

  private get fields(): readonly PickedField[] {
    const selection = this.select();
    if (selection === undefined) return [];
    return (this.knownFields ??= Array.from(selection, ([field, wanted]) => {
      const { property, required, conditional } = field;
      const part = wanted === 'whole' ? undefined : new PickNode(field.node, () => wanted);
      return {
        property: new Property(property.name),
        node: part ?? field.node,
        assigned: true,
        required,
        conditional,
        clearsWhenAbsent: true,
        source: property,
        part,
      };
    }));
  }

  /** JSON needs the tag of a `switchOn`, which may not have been picked. */
  private get sources(): WeakMap<object, object> | null {
    if (this.knownSources === undefined) this.knownSources = hasSwitch(this) ? new WeakMap() : null;
    return this.knownSources;
  }

  override children(): readonly Child[] {
    return [{ node: this.content, bitOffset: 0, unread: this.sink }];
  }

  override shape(): Shape {
    if (this.select() === undefined) return super.shape();
    return { is: 'record', type: undefined, fields: this.fields, readWith: (picked) => this.sources?.get(picked) };
  }

  override marks(): Mark[] {
    const isKept = (name: string | undefined): boolean =>
      this.fields.some(({ property, part }) => property.name === name && !part);
    return marksOf(this.content).map((mark) => (isKept(mark.path?.[0]) ? mark : { ...mark, path: undefined }));
  }

  read(reader: Reader): unknown {
    const { picking } = reader;
    reader.picking = this.sink;
    try {
      return this.project(this.content.read(reader));
    } finally {
      reader.picking = picking;
    }
  }

  project(record: unknown): unknown {
    if (record === undefined || record === null) return record;
    const picked: Bag = {};
    for (const { property, source, part, conditional } of this.fields) {
      const value = source.get(record);
      if (value !== undefined || !conditional) property.set(picked, part ? part.project(value) : value);
    }
    this.sources?.set(picked, record);
    return picked;
  }

  write(): never {
    throw new LayoutError('pick() only decodes, since the other fields are not there; encode with the whole type');
  }

  override emitRead(code: ReadEmitter): string {
    // The content's weight is that of all its fields, but few are left.
    return this.emitProject(code, code.inline(this.content, this.sink));
  }

  private emitProject(code: ReadEmitter, record: string): string {
    if (
      this.sources ||
      this.facts.omittable ||
      this.facts.nullable ||
      this.fields.some(({ conditional }) => conditional)
    )
      return code.local(`${code.bind(this)}.project(${record})`);
    const entries = this.fields.map(({ property, source, part, required }) => {
      const value = code.local(source.emitGet(code, record));
      const picked = !part
        ? value
        : required
          ? part.emitProject(code, value)
          : `${code.bind(part)}.project(${value})`;
      return `${property.emitKey(code)}: ${picked}`;
    });
    return code.local(`{ ${entries} }`);
  }
}

const checkedTypes = new WeakMap<Declaration, Codec>();

function hasPick(node: Node, seen = new Set<Node>()): boolean {
  if (seen.has(node)) return false;
  seen.add(node);
  return node instanceof PickNode || node.children().some((child) => hasPick(child.node, seen));
}

/** A plan's type, in which any `pick` checks the whole record. That is how `resync` tells records from noise. */
export function withAllChecks({ declaration, node }: Plan): Declaration {
  if (!hasPick(node)) return declaration;
  if (!checkedTypes.has(declaration))
    checkedTypes.set(
      declaration,
      define((planner) => Object.assign(planner, { checksAllFields: true }).node(declaration), declaration.title),
    );
  return checkedTypes.get(declaration)!;
}

/** What `pick` gives: the fields of `T` that these names, dotted or not, lead to. */
export type Picked<T, Name extends string> = {
  -readonly [
    K in keyof T as K extends Name | (Name extends `${infer First}.${string}` ? First : never) ? K : never
  ]: K extends Name ? T[K] : Picked<T[K], Name extends `${K & string}.${infer Rest}` ? Rest : never>;
};

/**
 * Decodes only these fields of a struct or a class, as a plain object. The others are passed over unread, and so
 * unchecked, where their size allows. A name may be dotted, as in `'header.id'`. It cannot encode.
 */
export function pick<
  C extends Type,
  const Name extends (keyof NonNullable<Infer<C>> & string) | `${keyof NonNullable<Infer<C>> & string}.${string}`,
>(type: C, names: readonly Name[]): Codec<Picked<Infer<C>, Name>> & Traits<Picked<Infer<C>, Name>, SizesOf<C>>;
/** For names that are known only at run time. */
export function pick<C extends Type, const Names extends readonly string[]>(
  type: C,
  names: string extends Names[number] ? Names : never,
): Codec<Partial<Infer<C>>> & Traits<Partial<Infer<C>>, SizesOf<C>>;
export function pick(type: unknown, names: readonly string[]): Codec {
  const title = isCodec(type) ? type.title : isDecorated(type) ? type.name : '';
  return define((planner) => {
    if (!Array.isArray(names) || !names.every((name) => typeof name === 'string'))
      throw new LayoutError(`pick() takes an array of field names, not ${show(names)}`);
    const node = planner.node(type);
    let selection = select(node, names);
    const selectOnce = (): Selection | undefined => (selection ??= select(node, names));
    const picked = new PickNode(node, selectOnce);
    const { checksAllFields } = planner;
    planner.afterwards(() => {
      const wanted = selectOnce();
      if (wanted === undefined) throw new LayoutError('pick() takes a struct or a class, not itself');
      if (!checksAllFields) picked.sink = PickedFields.of(node, wanted);
    });
    return picked;
  }, title);
}
