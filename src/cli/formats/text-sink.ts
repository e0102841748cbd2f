import type { ReadEmitter } from '../../compile/read-emitter.js';
import { emitStringForm, isSame, sameTypeOf } from '../../json/record-code.js';
import type { ValueType } from '../../plan/facts.js';
import type { Node } from '../../plan/node.js';
import { RowSink } from '../../rows/row-sink.js';

/** A sink whose format has each value as the text of its JSON. */
export abstract class TextSink extends RowSink {
  /** Source that writes a string, a finite number or a boolean that is its own JSON, if this sink can do so by itself. */
  protected abstract emitScalar(code: ReadEmitter, valueType: ValueType, value: string): string | undefined;

  protected emitUsual(code: ReadEmitter, node: Node, value: string): string {
    const asString = emitStringForm(code, node, value);
    const valueType = asString ? 'string' : sameTypeOf(node);
    const json = asString ? code.local(asString) : value;
    const scalar = valueType && this.emitScalar(code, valueType, json);
    return scalar ? `if (${asString ? `${json} !== undefined` : isSame(node, value)}) ${scalar}; else` : '';
  }
}
