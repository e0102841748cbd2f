// The generated twins of `ArrayNode`'s `read` and `write`.
import { isList } from '../../buffer/binary.js';
import type { Emitter } from '../../compile/emitter.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { type Fault, invalid } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import type { Node } from '../../plan/node.js';
import type { ArraySink } from '../../plan/sink.js';
import { emitNullAsAbsent } from '../../plan/values/nulls.js';
import type { Writer } from '../../runtime/writer.js';
import type { ArrayShape } from './array-shape.js';

/** From this many bytes on, a `DataView` repays its making. */
const VIEW_FROM = 512;

/** A longer array grows as it is read, since nested ones could each claim all of the input. */
const MOST_RESERVED = 256;

/** Loops that can stop inside a byte are rare, and left to the walker where there is one. */
export function isEmittable({ element: { facts }, count }: ArrayShape, code: Emitter): boolean {
  return facts.bitOrder === undefined || (count !== undefined && (facts.bits! % 8 === 0 || !!code.standalone));
}

/** 0 unless it is a fixed number of whole bytes. */
const wholeSizeOf = ({ facts }: Node): number => (facts.bits! % 8 === 0 ? facts.bits! / 8 : 0);

export const takesNoBytes = (): Fault => invalid(say`takes no bytes, so it would not be read back`);

/** Adds the element to those that are done, as it has been written. */
export function leaveElement(writer: Writer, given: unknown, done: unknown[]): void {
  writer.leave();
  done.push(writer.takeRewritten(given)?.written ?? given);
}

export function noteElements(writer: Writer, given: readonly unknown[], done: readonly unknown[]): void {
  writer.noteRewritten(given, done.every((item, i) => Object.is(item, given[i])) ? given : done);
}

/** Returns the element's value, which is empty if `sink` has taken it, and source that says whether `until` accepts it. */
function emitElementRead(
  code: ReadEmitter,
  array: ArrayShape,
  index: string,
  items: string,
  sink?: ArraySink,
): [item: string, last?: string] {
  const { element, until, keepsNesting } = array;
  code.standalone?.enter(index);
  if (keepsNesting) code.line(`${code.state}.enter(undefined, ${index}, ${items});`);
  const item = sink ? '' : code.read(element);
  sink?.element(code, (inner) => code.read(element, inner));
  if (until && keepsNesting) code.sharePosition();
  const last = until && code.local(code.call(until.isLast, item, 's'));
  if (keepsNesting) code.line('s.leave();');
  return [item, last];
}

export function emitArrayRead(code: ReadEmitter, array: ArrayShape, sink?: ArraySink): string {
  const { element, until, lookahead } = array;
  const { greedy, spacing } = array.facts;
  const count = array.count?.emitRead(code);
  const { stepwise } = code;
  // As in the walker, a declared count is then not checked, so that the input ends in one of the elements.
  const isUnchecked = (stepwise || code.standalone) && array.count?.fixed !== undefined;
  const size = wholeSizeOf(element);
  if (count !== undefined && size && !stepwise && !isUnchecked && !array.keepsNesting)
    return emitFixedRead(code, array, count, size, sink);
  if (
    code.standalone &&
    isUnchecked &&
    array.facts.size! >= VIEW_FROM &&
    !element.facts.bitOrder &&
    !array.keepsNesting
  )
    return emitLongRead(code, array, count!, size);
  if (code.standalone) code.loosenFor(element);
  if (count !== undefined && !isUnchecked) code.demandUnlessTrimmed(`${count} * ${element.facts.minBits / 8}`);
  const isCounted = count !== undefined && !stepwise && !array.keepsNesting;
  const items =
    sink?.begin(code) ?? code.local(isCounted ? `${count} < ${MOST_RESERVED} ? new Array(${count}) : []` : '[]');
  const index = code.local('0');
  const first = code.local(code.position);
  const more =
    count !== undefined
      ? `${index} < ${count}`
      : until
        ? 'true'
        : (lookahead?.emitHasNext(code, index, sink ? '[]' : items) ?? `!${code.atEnd(spacing)}`);
  code.block(`while (${more})`, () => {
    const start = element.facts.minBits === 0 || stepwise ? code.local('p') : undefined;
    const [item, last] = emitElementRead(code, array, index, items, sink);
    code.flush();
    if (item && isCounted) code.line(`${items}[${index}] = ${item};`);
    else if (item) code.collect(items, item, first);
    code.line(`${index}++;`);
    if (start) code.standalone?.enter();
    if (start) code.line(`if (p === ${start}) ${code.state}.countEmptyItem();`);
    if (last) code.line(`if (${last}) break;`);
  });
  if (code.standalone && !array.facts.bitOrder) code.alignToByte();
  if (greedy && spacing) code.moveTo(code.after(spacing));
  return sink?.end(code, items) ?? code.collected(items, index);
}

/** For standalone code: reads the elements that are there in the fast way, and then the one in which the input ends. */
function emitLongRead(code: ReadEmitter, array: ArrayShape, count: string, size: number): string {
  const whole = code.local(`Math.min(${count}, Math.floor((end - ${code.position}) / ${size}))`);
  const items = emitFixedRead(code, array, whole, size);
  code.block(`if (${whole} < ${count})`, () => {
    code.standalone?.enter(whole);
    code.readApart(array.element);
  });
  return items;
}

/** Every element is known to be there, so the array is made at its length and the loop checks no bounds. */
function emitFixedRead(
  code: ReadEmitter,
  array: ArrayShape,
  count: string,
  size: number,
  sink?: ArraySink,
): string {
  const spill = code.phase === 0 ? 0 : 1;
  code.demand(`${count} * ${size}${code.phase ? ` + (${count} > 0 ? 1 : 0)` : ''}`);
  const items = sink?.begin(code) ?? code.local(`new Array(${count})`);
  const loop = (): void => {
    const index = code.program.fresh('i');
    code.block(`for (let ${index} = 0; ${index} < ${count}; ${index}++)`, () => {
      code.assume(size + spill);
      const [item] = emitElementRead(code, array, index, items, sink);
      if (item) code.line(`${items}[${index}] = ${item};`);
    });
  };
  const neverLong = array.count!.fixed !== undefined && array.facts.size! < VIEW_FROM;
  if (code.hasView || neverLong || !array.element.facts.hasWideNumbers) loop();
  else {
    code.block(`if (${count} * ${size} < ${VIEW_FROM} || end > 0x7fffffff)`, loop);
    code.block('else', () => {
      code.line('d ??= new DataView(b.buffer, b.byteOffset, b.length);');
      code.hasView = true;
      loop();
      code.hasView = false;
    });
  }
  return sink?.end(code, items) ?? items;
}

export function emitArrayWrite(code: WriteEmitter, array: ArrayShape, value: string): void {
  const {
    element,
    until,
    lookahead,
    keepsNesting,
    facts: { greedy },
  } = array;
  code.bailIf(`!Array.isArray(${value}) && !${code.call(isList, value)}`);
  const count = code.local(`${value}.length`);
  array.count?.emitWrite(code, count);
  const checkEnd = until?.emitChecker(code, count);
  const room = code.phase === 0 ? wholeSizeOf(element) : 0;
  if (room) code.demand(`${count} * ${room}`);
  if (code.standalone) code.loosenFor(element);
  const index = code.program.fresh('i');
  const done = keepsNesting ? code.local('[]') : '';
  code.block(`for (let ${index} = 0; ${index} < ${count}; ${index}++)`, () => {
    const start = ((greedy || lookahead) && element.facts.minBits === 0) || until ? code.local('p') : undefined;
    const given = `${value}[${index}]`;
    const item = element.facts.omittable ? emitNullAsAbsent(code, element, given) : code.local(given);
    code.assume(room);
    code.standalone?.enter(index);
    if (keepsNesting) code.tell('enter', 'undefined', index, done);
    code.write(element, item);
    if (start && (greedy || lookahead)) code.bailIf(`${code.position} === ${start}`, takesNoBytes);
    checkEnd?.(item, index, start!);
    if (keepsNesting) code.ask(leaveElement, given, done);
  });
  code.standalone?.enter();
  if (code.standalone && !array.facts.bitOrder) code.alignToByte();
  if (keepsNesting) code.ask(noteElements, value, done);
  if (lookahead) code.walk(lookahead, 'guardEnd', value);
  if (greedy) code.tell('mustEnd', code.position);
}
