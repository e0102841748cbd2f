import { evaluate } from './evaluate.js';

/** What a generated function returns when it gives up. The walker then finds out why. */
export const BAIL: unique symbol = Symbol('bail');

/** Code of more characters than this would cost more memory and time to make than it saves, so its plan is walked. */
const MOST_SOURCE = 2 ** 23;

/** The functions of one direction of one plan, and the values they close over. */
export class Program {
  private readonly bindings = new Map<unknown, string>([[BAIL, 'BAIL']]);
  private readonly functionNames = new Map<object, string>();
  private readonly functions: string[] = [];
  private names = 0;
  private sourceLength = 0;
  /** Whether the code needs a reader of its own, beyond one to report its position in. */
  stateful = false;
  /** What the code itself takes care of, with no help from the cursor: a size whose field it works out, or views. */
  readonly settled = new Set<object>();

  count(source: string): void {
    if ((this.sourceLength += source.length) > MOST_SOURCE)
      throw new RangeError('the layout is too large to compile');
  }

  fresh(prefix: string): string {
    return `${prefix}${this.names++}`;
  }

  /** The name under which the code sees a value. Nothing from a layout reaches the source except by this or `literal`. */
  bind(value: unknown): string {
    if (!this.bindings.has(value)) this.bindings.set(value, this.fresh('k'));
    return this.bindings.get(value)!;
  }

  literal(value: unknown): string {
    if (typeof value === 'string') return JSON.stringify(value);
    const plain = typeof value === 'boolean' || value === undefined || value === null || Number.isFinite(value);
    // Both a template and the Map of bound values would drop the sign of a zero.
    return plain ? `(${Object.is(value, -0) ? '-0' : value})` : this.bind(value);
  }

  /** The name of the function for a node. The first request defines it. `title` labels it in profiles. */
  functionFor(node: object, title: string, define: () => string): string {
    let name = this.functionNames.get(node);
    if (name === undefined) {
      name = this.fresh('f');
      this.functionNames.set(node, name);
      this.functions.push(`const ${name} = function ${title.replace(/\W/g, '_').slice(0, 60)}${define()};`);
    }
    return name;
  }

  link<T>(entry: string): T {
    return evaluate(
      `const STATEFUL = ${this.stateful};\n${this.functions.join('\n')}\nreturn ${entry};`,
      this.bindings,
    );
  }
}
