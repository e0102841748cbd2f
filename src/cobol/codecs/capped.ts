import { made } from '../../compile/recipes.js';
import { type Codec, define } from '../../codecs/codec.js';
import { type Picture, checkPicture, digitsOf } from '../../codecs/numbers/decimal/decimal-node.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { overflow } from '../../errors/fault.js';
import { counted, known, say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import { InPlaceNode, type Node, describedAs } from '../../plan/node.js';
import { checkCount } from '../../plan/options.js';
import { isRecord } from '../../plan/property.js';
import type { Sink } from '../../plan/sink.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { countCodePoints } from '../../text/code-units.js';

/** What a picture allows: so many digits, `scale` of them decimals, or so many characters. */
export type Cap = { digits: number; scale?: number } | { characters: number };

export class CappedNode extends InPlaceNode {
  constructor(
    content: Node,
    private readonly check: (value: unknown) => void,
  ) {
    super(content, { trimmable: content.facts.trimmable });
  }

  read(reader: Reader): unknown {
    return this.content.read(reader);
  }

  write(writer: Writer, value: unknown): void {
    this.content.write(writer, value);
    this.check(value);
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    return code.read(this.content, sink);
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    code.write(this.content, value);
    code.line(`${code.call(this.check, value)};`);
  }
}

export const charactersCheck =
  (most: number) =>
  (value: unknown): void => {
    const count = typeof value === 'string' && value.length > most ? countCodePoints(value.trimEnd()) : 0;
    if (count > most)
      throw overflow(say`${show(value)} takes ${counted(count, 'character')}, but the field has ${known(most)}`);
  };

export const digitsCheck =
  (picture: Picture) =>
  (value: unknown): void =>
    void (value === undefined || value === null || digitsOf(value, picture));

function checkOf(cap: Cap, { facts: { valueType } }: Node): (value: unknown) => void {
  if ('characters' in cap) return made(charactersCheck, checkCount('characters', cap.characters));
  const as = valueType === 'string' ? String : valueType === 'bigint' ? BigInt : Number;
  return made(digitsCheck, checkPicture({ ...cap, as }, true));
}

/** A field whose bytes hold more than its picture allows, as the two of `PIC 999 COMP-6` do. More is read, and `overflow` on encoding. */
export function capped<T>(type: Codec<T>, cap: Cap): Codec<T> {
  return define((planner) => {
    if (!isRecord(cap)) throw new LayoutError(`capped() takes { digits } or { characters }, not ${show(cap)}`);
    planner.checkOptions('capped()', cap, ['digits', 'scale', 'characters']);
    const content = planner.node(type);
    return describedAs(new CappedNode(content, checkOf(cap, content)), { type: 'capped', ...cap });
  });
}
