import { isList } from '../buffer/binary.js';
import { sideOf } from '../codecs/choices/either.js';
import { mayCompileExtras, tryCompile } from '../compile/permission.js';
import { type PathKey, locate, unexpected } from '../errors/fault.js';
import type { Node } from '../plan/node.js';
import type { CallOptions } from '../plan/options.js';
import type { Bag } from '../plan/property.js';
import type { Shape } from '../plan/values/value-shape.js';
import { type Cursor, tooDeep } from '../runtime/cursor.js';
import { limitOf } from '../runtime/limits.js';
import { type Description, type ShapeOf, describe } from './description.js';
import { type Beyond, bindParameters, valueNamed } from './names.js';
import { recordCodeOf } from './record-code.js';
import type { RecordCode, RecordForm } from './record-form.js';

/** What the two directions share: a walk over a plan and a value together. */
export abstract class Conversion {
  /** The fields so far of each enclosing record, for `switchOn`. */
  protected readonly records: Bag[] = [];
  private depth = 1;
  /** In the nearest array. */
  private index: number | undefined = undefined;
  /** Set where the value is one field of a record that is being read, and will never be made. It has the tags outside that field. */
  reader: Cursor | undefined = undefined;

  constructor(protected readonly options?: CallOptions) {}

  protected codeOf(node: Node, form: RecordForm): RecordCode | null {
    if (this.options?.compile === false) return null;
    if (form.code === undefined && mayCompileExtras())
      form.code = tryCompile(node, () => recordCodeOf(node, form)) ?? null;
    return form.code ?? null;
  }

  /** For a node that is no mere wrapper, and that the two directions treat differently. */
  protected abstract convertCore(node: Node, shape: Shape, value: unknown): unknown;

  /** Returns a one-element array if the value stands for nothing, and the node allows that. */
  protected abstract convertNothing(description: Description, value: unknown): [unknown] | undefined;

  convert(node: Node, value: unknown): unknown {
    const description = describe(node);
    const settled = this.convertNothing(description, value);
    if (settled) return settled[0];
    if (description.parameters.length === 0) return this.convertDescribed(description, value);
    const { length } = this.records;
    try {
      for (const parameters of description.parameters)
        this.records.push(bindParameters(parameters, [...this.records], this.beyond()));
      return this.convertDescribed(description, value);
    } finally {
      this.records.length = length;
    }
  }

  private convertDescribed({ core, shape, recursive }: Description, value: unknown): unknown {
    // A core that is a wrapper itself is a type that consists of nothing but itself.
    if (!recursive && shape.is !== 'same') return this.convertUnwrapped(core, shape, value);
    const limit = limitOf(this.options, 'maxDepth');
    if (this.depth >= limit || shape.is === 'same') throw tooDeep(limit);
    this.depth++;
    try {
      return this.convertUnwrapped(core, shape, value);
    } finally {
      this.depth--;
    }
  }

  private convertUnwrapped(node: Node, shape: Shape, value: unknown): unknown {
    switch (shape.is) {
      case 'array':
        if (!isList(value)) throw unexpected('an array', value);
        return this.array(shape, this.elements(shape.element, value));
      case 'optional':
        return this.convert(shape.present, value);
      case 'switch':
        return this.convert(
          shape.caseFor(shape.tag.valueFrom((name) => valueNamed(name, this.records, this.beyond()))),
          value,
        );
      case 'either': {
        const side = sideOf(value);
        return { [side]: this.child(side, shape[side], (value as Bag)[side]) };
      }
      default:
        return this.convertCore(node, shape, value);
    }
  }

  protected array(_shape: ShapeOf<'array'>, items: unknown[]): unknown {
    return items;
  }

  private elements(element: Node, items: readonly unknown[]): unknown[] {
    const outer = this.index;
    const converted: unknown[] = [];
    try {
      for (let i = 0; i < items.length; i++) converted.push(this.child((this.index = i), element, items[i]));
    } finally {
      this.index = outer;
    }
    return converted;
  }

  protected child(key: PathKey, node: Node, value: unknown): unknown {
    try {
      return this.convert(node, value);
    } catch (thrown) {
      throw locate(thrown, key, 0);
    }
  }

  protected inRecord<T>(work: (seen: Bag) => T): T {
    const seen: Bag = Object.create(null);
    this.records.push(seen);
    try {
      return work(seen);
    } finally {
      this.records.pop();
    }
  }

  protected beyond(): Beyond {
    return {
      context: this.options?.context,
      index: this.index ?? this.reader?.nesting?.index,
      reader: this.reader,
    };
  }
}
