import type { Node } from '../../plan/node.js';
import { type Property, isRecord } from '../../plan/property.js';
import { partsOf } from '../../plan/values/value-parts.js';
import type { Shape } from '../../plan/values/value-shape.js';

type RecordShape = Extract<Shape, { is: 'record' }>;

/** The records that a node's value may be. `undefined` stands for any other value, whose fields a `.map` may hide. */
function recordsOf(root: Node): (RecordShape | undefined)[] {
  const nodes = new Set([root]);
  const records: (RecordShape | undefined)[] = [];
  for (const node of nodes) {
    const shape = node.shape();
    if (['same', 'optional', 'switch', 'oneOf', 'entity'].includes(shape.is))
      for (const part of partsOf(node)) nodes.add(part);
    else records.push(shape.is === 'record' ? shape : undefined);
  }
  return records;
}

/** Finds an instance of one case that is about to be written as another, and would lose a value. Make it once the plan is whole. */
export class CaseClasses {
  private readonly byCase: readonly (RecordShape | undefined)[][];
  /** By prototype: the fields of those cases of which it is an instance. */
  private readonly fieldsByClass = new WeakMap<object, Property[]>();

  constructor(
    cases: readonly Node[],
    private readonly keyCount: number,
  ) {
    this.byCase = cases.map(recordsOf);
  }

  hasClass(index: number): boolean {
    return this.byCase[index].some((record) => record?.type);
  }

  /** The index of the one case that has the value's class, or else the nearest parent of that. -1 if there are none, or several. */
  onlyCaseOf(value: unknown): number {
    if (!isRecord(value)) return -1;
    for (let link: object | null = Object.getPrototypeOf(value); link; link = Object.getPrototypeOf(link)) {
      const hasIt = (records: readonly (RecordShape | undefined)[]): boolean =>
        records.some((record) => record?.type?.prototype === link);
      const first = this.byCase.findIndex(hasIt);
      // The fallback is the last case, and has no key that could make it a rival.
      if (first >= 0) return this.byCase.slice(first + 1, this.keyCount).some(hasIt) ? -1 : first;
    }
    return -1;
  }

  /** The name of a field in which the value holds something, and which this case lacks. */
  lostField(index: number, value: unknown): string | undefined {
    if (!isRecord(value) || value.constructor === Object || value.constructor === this.byCase[index][0]?.type)
      return undefined;
    const prototype: object = Object.getPrototypeOf(value) ?? Object.prototype;
    if (!this.fieldsByClass.has(prototype)) {
      const fields = this.byCase
        .flat()
        .flatMap((record) => (record?.type && value instanceof record.type ? record.fields : []));
      this.fieldsByClass.set(
        prototype,
        fields.filter(({ assigned }) => assigned).map(({ property }) => property),
      );
    }
    const isKept = ({ name }: Property): boolean =>
      this.byCase[index].some((record) => record?.fields.some(({ property }) => property.name === name) ?? true);
    return this.fieldsByClass
      .get(prototype)!
      .find((property) => (property.get(value) ?? undefined) !== undefined && !isKept(property))?.name;
  }
}
