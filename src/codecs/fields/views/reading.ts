import { BAIL } from '../../../compile/program.js';
import type { CompiledRead } from '../../../compile/read-emitter.js';
import { Fault, invalid, locateIn, toFault } from '../../../errors/fault.js';
import { counted, say } from '../../../errors/redaction.js';
import type { Reader } from '../../../runtime/reader.js';
import { type View, type Views, isInvalidView } from './view.js';

/** The shared bytes of one record, as far as their views have been read. */
export class SharedInput {
  private readonly start: number;
  private end: number;
  /** The end of the input for the first view, which may leave room for a trailer. */
  private readonly limit: number;
  /** While a view waits for more of a stream: how many checks its record had before it. */
  checksBefore: number | undefined = undefined;
  private anyValid = false;
  private firstInvalid: View | undefined = undefined;
  private firstFault: Fault | undefined = undefined;

  constructor(
    private readonly views: Views,
    reader: Reader,
  ) {
    this.start = reader.pos;
    this.limit = reader.edge === 'open' ? Infinity : reader.end;
    if (reader.lacks(views.room))
      throw reader.shortInput(views.room, say`shares ${counted(views.room, 'byte')} with other fields`);
    reader.skip(views.room);
    this.end = reader.pos;
  }

  /** `code` is the view's generated function. */
  read(reader: Reader, view: View, code?: CompiledRead): unknown {
    const { pos, end, edge, resumption } = reader;
    let value: unknown;
    reader.pos = this.start + view.offset;
    reader.end = view.adjacent ? Math.min(end, this.limit) : this.end;
    if (reader.end < end || (edge === 'open' && !view.adjacent)) reader.edge = 'closed';
    // What stands in for a dropped array would make a view that looks at it seem invalid.
    const measuring = resumption?.measuring;
    if (measuring) resumption.measuring = false;
    try {
      if (view.when?.holds(reader) === false) reader.trace?.amend({ omitted: true });
      else value = this.attempt(reader, view, code);
    } catch (thrown) {
      throw locateIn(thrown, undefined, this.start + view.offset, view.content);
    } finally {
      reader.end = end;
      reader.edge = edge;
      if (measuring) resumption.measuring = true;
    }
    reader.pos = view.adjacent ? this.end : pos;
    const { all } = this.views;
    if (!this.anyValid && this.firstInvalid && view === all[all.length - 1])
      throw this.noneValid(this.firstInvalid);
    return value;
  }

  private attempt(reader: Reader, view: View, code?: CompiledRead): unknown {
    const start = this.start + view.offset;
    const { content } = view;
    const { size } = content.facts;
    const mark = reader.mark();
    const checks = this.checksBefore ?? reader.nesting?.checks?.length ?? 0;
    this.checksBefore = undefined;
    let value = code ? readByCode(reader, code) : BAIL;
    let fault: Fault | undefined;
    reader.trace?.amend({ start: start * 8, lies: 'shared' });
    // Generated code does not say why it gives up. With all of a fixed size at hand, the bytes can only be invalid.
    if (value === BAIL && code && !view.when && start + size! <= reader.end) {
      this.firstInvalid ??= view;
      return void reader.nesting?.checks?.splice(checks);
    }
    if (value === BAIL || value === THROWN) {
      try {
        value = content.read(reader);
      } catch (thrown) {
        fault = toFault(thrown);
        if (fault.needed > 0 && reader.resumption) this.checksBefore = checks;
        if (view.when || !isInvalidView(fault)) throw fault;
      }
    }
    if (size === undefined) {
      const reached = Math.max(reader.pos, fault?.searchedTo ?? 0);
      reader.countRereading(start, reached, 'the views have read the same bytes too often; give them a size');
    }
    if (fault === undefined) {
      this.anyValid = true;
      this.end = Math.max(this.end, reader.pos);
      reader.trace?.endAt(reader.pos);
      return value;
    }
    this.firstInvalid ??= view;
    this.firstFault ??= fault;
    reader.viewCutShort ||= fault.code === 'short-input';
    reader.nesting?.checks?.splice(checks);
    reader.rewind(start, mark);
    const end = Math.min(this.end, start + (size ?? Infinity));
    reader.trace?.amend({
      start: start * 8,
      end: end * 8,
      ended: true,
      lies: 'shared',
      pointers: [],
      invalid: fault.text,
    });
    return undefined;
  }

  private noneValid({ name, content, offset }: View): Fault {
    const fault = this.firstFault ?? invalid(say``);
    fault.reason = say`${fault.reason}; and no other view of these bytes is valid`;
    return Object.assign(locateIn(fault, undefined, this.start + offset, content), { sibling: name });
  }
}

/** Generated code has met an error that may be the layout's, such as a constructor's, and not the data's. */
export const THROWN = Symbol('thrown');

/** Unlike the walker, generated code leaves the reader in any state when it gives up. */
export function readByCode(reader: Reader, code: CompiledRead): unknown {
  const { bytes, pos, end, edge, nesting, depth, variables, little, backtracked } = reader;
  let result = BAIL as symbol;
  try {
    const value = code(bytes, pos, end, reader);
    reader.end = end;
    if (value !== BAIL) return value;
  } catch (thrown) {
    if (toFault(thrown).code === 'limit') throw thrown;
    if (!(thrown instanceof Fault)) result = THROWN;
  }
  reader.pos = pos;
  reader.bit = 0;
  reader.end = end;
  reader.edge = edge;
  reader.nesting = nesting;
  reader.depth = depth;
  reader.variables = variables;
  reader.little = little;
  reader.backtracked = backtracked;
  reader.needed = 0;
  return result;
}
