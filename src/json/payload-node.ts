import { MappedNode } from '../codecs/mapped.js';
import type { Node } from '../plan/node.js';
import { parseJson } from './json-value.js';

/** How the value of a JSON payload becomes JSON, and back. */
export interface PayloadForm {
  toJson(value: unknown): unknown;
  fromJson(plain: unknown): unknown;
}

/** Text that holds JSON. */
export class PayloadNode extends MappedNode {
  constructor(
    text: Node,
    readonly form: PayloadForm,
  ) {
    super(
      text,
      (source: string) => form.fromJson(parseJson(source)),
      (value) => JSON.stringify(form.toJson(value)),
      'json',
    );
  }
}
