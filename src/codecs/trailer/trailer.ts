import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { Fault, invalid, locateIn, overflow } from '../../errors/fault.js';
import { counted, known, say } from '../../errors/redaction.js';
import { spacingAmong } from '../../plan/facts.js';
import type { Field } from '../../plan/field.js';
import { type Details, InPlaceNode, type Node, WrapperNode } from '../../plan/node.js';
import { checkCount } from '../../plan/options.js';
import type { Sink } from '../../plan/sink.js';
import type { Infer, InferInput, TiesOf, Traits, Type } from '../../plan/types.js';
import { type Reader, passToEnd } from '../../runtime/reader.js';
import type { Spacing } from '../../runtime/spacing.js';
import type { Writer } from '../../runtime/writer.js';
import { type Codec, define } from '../codec.js';
import { Skim } from '../fields/skim.js';
import { MappedNode } from '../mapped.js';
import { TrailerSearch, readToEnd } from './search.js';

/** The variables for where the trailer of the record that is being read starts and ends. */
interface Span {
  readonly start: number;
  readonly end: number;
}

/** The field itself. When its turn comes, the input seems to end where it starts. */
class TrailerNode extends WrapperNode {
  /** `spacing` is what may stand after the fields before it. */
  constructor(
    content: Node,
    private readonly search: TrailerSearch,
    private readonly span: Span,
    private readonly spacing: Spacing | undefined,
  ) {
    // Its bytes are set aside before the other fields are read, so those need leave no room.
    super(content, {
      bits: undefined,
      minBits: 0,
      greedy: false,
      mayBeGreedy: false,
      alignment: 1,
      startsWithBits: false,
    });
  }

  override details(): Details {
    return { type: 'trailer', within: Number.isFinite(this.search.within) ? this.search.within : undefined };
  }

  read(reader: Reader): unknown {
    passToEnd(reader, this.spacing, ' before the trailer; put padding(rest) there to skip them');
    const start = reader.pos;
    reader.end = reader.variables[this.span.end] as number;
    try {
      return readToEnd(reader, this.content);
    } catch (thrown) {
      throw locateIn(thrown, undefined, start, this.content);
    }
  }

  write(writer: Writer, value: unknown): void {
    const start = this.open(writer);
    this.content.write(writer, value);
    this.guard(writer, start);
  }

  /** For the fields before it, the input ends here. */
  open(writer: Writer): number {
    writer.closeRegion(-1);
    writer.openRegion();
    return writer.pos;
  }

  /** Sees to it that the trailer will be found where it has been written. */
  guard(writer: Writer, start: number): void {
    if (this.content.facts.size !== undefined) return;
    const { search } = this;
    const length = writer.pos - start;
    if (length > search.within)
      return writer.doubt(
        overflow(say`takes ${counted(length, 'byte')}, but is sought within ${known(search.within)}`),
      );
    const found = search.find(Object.assign(writer.readerAt(start), { skimming: true }), start + 1);
    if (typeof found === 'number')
      writer.doubt(
        invalid(say`its last ${counted(writer.pos - found, 'byte')} would be read back as the whole trailer`),
      );
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    code.bailIf(`${code.after(this.spacing)} !== end`);
    code.moveTo('end');
    code.line(`end = ${code.stored(this.span.end)};`);
    const value = code.read(this.content, sink);
    code.bailIf(`${code.after(this.content.facts.spacing)} !== end`);
    code.moveTo('end');
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const start = code.walk(this, 'open');
    code.write(this.content, value);
    code.walk(this, 'guard', start);
  }
}

/** A struct with a trailer, which is found first and gives the other fields their end. */
class TrailedNode extends InPlaceNode {
  constructor(
    struct: Node,
    trailer: Node,
    private readonly skim: Skim,
    private readonly span: Span,
  ) {
    super(struct, { greedy: true, mayBeGreedy: true, minBits: struct.facts.minBits + trailer.facts.minBits });
  }

  /** Where the trailer starts. It leaves the reader's edge closed. */
  findIn(reader: Reader, pos: number, end: number): number {
    reader.rest(pos, end);
    Object.assign(reader, { pos, end, edge: 'closed' });
    this.skim.run(reader);
    reader.variables[this.span.end] = end;
    return reader.variables[this.span.start] as number;
  }

  read(reader: Reader): unknown {
    const { pos, end, edge } = reader;
    try {
      reader.end = this.findIn(reader, pos, end);
      return this.content.read(reader);
    } finally {
      reader.end = end;
      reader.edge = edge;
    }
  }

  write(writer: Writer, value: unknown): void {
    const outer = writer.openRegion();
    this.content.write(writer, value);
    writer.closeRegion(outer);
    writer.mustEnd();
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    const [end, edge] = [code.local('end'), code.local(`${code.state}.edge`)];
    code.moveTo(code.position);
    code.line(`end = ${code.bind(this)}.findIn(s, p, end);`);
    const value = code.read(this.content, sink);
    code.line(`end = ${end}; s.edge = ${edge};`);
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const outer = code.tell('openRegion');
    code.write(this.content, value);
    code.tell('closeRegion', outer, code.position);
    code.tell('mustEnd', code.position);
  }
}

/** How many of the fields before a trailer are read before it is sought: those of fixed size, and those that it names. */
function fieldsToSkim(earlier: readonly Field[], usesBefore: readonly number[]): number {
  const countBefore = (test: (field: Field) => boolean): number =>
    earlier.some(test) ? earlier.findIndex(test) : earlier.length;
  const named = earlier.findLastIndex(({ links }, i) => links.uses > usesBefore[i]) + 1;
  const fixed = countBefore(({ node, conditional }) => conditional || node.facts.bits === undefined);
  return Math.min(
    Math.max(named, fixed),
    countBefore(({ node, presence }) => presence?.ignorable || node.facts.mayBeGreedy),
  );
}

/**
 * A struct's last field, which is found first, from the end of the input: a `rest` before it stops there. If its size varies, it
 * is at the last place, `within` that many bytes of the end, where it matches and ends with the input.
 */
export function trailer<C extends Type>(
  type: C,
  options: { within?: number } = {},
): Codec<Infer<C>> & Traits<InferInput<C>, TiesOf<C>> {
  return define((planner) => {
    planner.checkOptions('trailer()', options, ['within']);
    const within = options.within === undefined ? Infinity : checkCount('within', options.within);
    const scope = planner.enclosing('trailer()');
    const earlier = [...scope.fields];
    const uses = earlier.map((field) => field.links.uses);
    const content = planner.node(type);
    if (content.facts.greedy)
      throw new LayoutError('a trailer cannot take all the bytes, since its start is sought from its end');
    const count = fieldsToSkim(earlier, uses);
    const span = { start: planner.newVariable(), end: planner.newVariable() };
    const search = new TrailerSearch(content, within);
    const node = new TrailerNode(content, search, span, spacingAmong(earlier.map((field) => field.node)));

    function look(reader: Reader): void {
      const unread = earlier
        .slice(count)
        .reduce((bits, field) => bits + (field.conditional ? 0 : field.node.facts.minBits), 0);
      const found = search.find(reader, reader.pos + Math.floor(unread / 8));
      reader.pos = typeof found === 'number' ? found : found.offset;
      reader.trace?.amend({ start: reader.pos * 8 });
      if (found instanceof Fault) throw found;
      reader.variables[span.start] = found;
    }

    let own: Field;
    scope.steps.push({
      placed(field) {
        if (field.conditional || !isOrMaps(field.node, node))
          throw new LayoutError('trailer() must be a whole field of its struct, without a condition');
        own = field.change({ governsOthers: true });
      },
      whole() {
        const later = scope.fields.slice(earlier.length + 1).find((other) => other.node.facts.bits !== 0);
        if (later)
          throw new LayoutError(
            `${later.name} comes after the trailer ${own.name}, which must have the last bytes`,
          );
      },
      around: (struct) =>
        new TrailedNode(struct, content, new Skim(struct, planner.layout.pack, count, own, look), span),
      // Inside all that needs the struct's true end, and outside all that needs the trailer's start.
      closeness: 1,
    });
    return node;
  });
}

function isOrMaps(outer: Node, node: Node): boolean {
  return outer === node || (outer instanceof MappedNode && isOrMaps(outer.source, node));
}
