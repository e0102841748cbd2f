// Generated code for the usual views: they stand in a row, have fixed sizes and no `when`, and their code needs no reader.
import { BAIL } from '../../../compile/program.js';
import { type CompiledRead, type ReadEmitter, readFunction } from '../../../compile/read-emitter.js';
import { Fault, toFault } from '../../../errors/fault.js';
import type { Node } from '../../../plan/node.js';
import { Reader } from '../../../runtime/reader.js';
import { type View, type Views, isInvalidView } from './view.js';

/** `BAIL` if the bytes are not valid for it. */
function tryView(content: Node, read: CompiledRead, bytes: Uint8Array, start: number, reader: Reader): unknown {
  const end = start + content.facts.size!;
  try {
    return read(bytes, start, end, reader);
  } catch (thrown) {
    try {
      // Only the walker knows whether an error is the layout's, such as a constructor's, or the data's.
      if (thrown instanceof Fault) throw thrown;
      return content.read(new Reader(bytes, end).reset(bytes, start, end, 'closed'));
    } catch (again) {
      if (isInvalidView(toFault(again))) return BAIL;
      throw again;
    }
  }
}

/** `undefined`, with nothing emitted, for any other views. */
export function emitPlainView(code: ReadEmitter, views: Views, view: View): string | undefined {
  const { program } = code;
  const { all, room } = views;
  const isFirst = view === all[0];
  const isPlain = ({ size, when, adjacent }: View): boolean => size !== undefined && !when && adjacent;
  if (isFirst && views.compiles && !code.stepwise && all.every(isPlain)) {
    for (const { content } of all) readFunction(program, content);
    if (!program.stateful) program.settled.add(views);
  }
  if (!program.settled.has(views)) return undefined;
  const attempt = ({ content, offset }: View): string =>
    code.call(
      tryView,
      code.bind(content),
      readFunction(program, content),
      'b',
      `${code.position} - ${room - offset}`,
      's',
    );
  if (isFirst) code.take(room);
  const value = code.local(attempt(view));
  if (isFirst) code.bailIf([value, ...all.slice(1).map(attempt)].map((one) => `${one} === BAIL`).join(' && '));
  return code.local(`${value} === BAIL ? undefined : ${value}`);
}
