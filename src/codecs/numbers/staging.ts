// Generated code reads floats and bigints through these few shared bytes: making a DataView of a small message
// would cost more than decoding it. No other code runs between filling them and reading them.
import type { At } from '../../compile/emitter.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import { joinBytes } from './integer.js';

export const staging: DataView = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** Emits `DataView`'s `get<type>` for a number of four or eight bytes. */
export function emitViewRead(code: ReadEmitter, at: At, type: string, width: number, little: boolean): string {
  if (code.hasView) return code.local(`d.get${type}(${at()}, ${little})`);
  const view = code.bind(staging);
  const bytes = Array.from({ length: width }, (_, i) => `b[${at(little ? width - 1 - i : i)}]`);
  // Little-endian here, whatever the data is, because that is what most processors store without swapping.
  for (let i = 0; i < width; i += 4)
    code.line(`${view}.setInt32(${width - 4 - i}, ${joinBytes(bytes.slice(i, i + 4))}, true);`);
  return code.local(`${view}.get${type}(0, true)`);
}
