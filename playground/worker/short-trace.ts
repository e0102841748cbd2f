import type { PathKey } from '../../src/errors/fault.js';
import { plural } from '../../src/errors/show.js';
import type { Cursor } from '../../src/runtime/cursor.js';
import { Trace, type Visit } from '../../src/runtime/trace.js';

const REST = '(more)';

/** Once it has noted `most` visits, all further elements of an array are one, so that a record of any size is quick to show. */
export class ShortTrace extends Trace {
  private rest: { visit: Visit; within: Visit | undefined; count: number } | undefined;

  constructor(private readonly most: number) {
    super();
  }

  override visit<Input extends Cursor, T>(node: { read(reader: Input): T }, key: PathKey, reader: Input): T {
    if (typeof key !== 'number' || this.visits.length < this.most) return super.visit(node, key, reader);
    const start = reader.pos * 8 + reader.bit;
    const value = this.untraced(node, reader);
    const within = this.visiting;
    if (this.rest === undefined || this.rest.within !== within) {
      super.visit({ read() {} }, REST, reader);
      const rest = { visit: Object.assign(this.visits.at(-1)!, { node, start }), within, count: 0 };
      // It is worded once, and not for each of millions of elements.
      Object.defineProperty(rest.visit, 'note', { get: () => plural(rest.count, 'element') });
      this.rest = rest;
    }
    this.rest.visit.end = reader.pos * 8 + reader.bit;
    this.rest.count++;
    return value;
  }

  private untraced<Input extends Cursor, T>(
    node: { read(reader: Input): T },
    reader: Input & { trace?: Trace },
  ): T {
    reader.trace = undefined;
    try {
      return node.read(reader);
    } finally {
      reader.trace = this;
    }
  }
}
