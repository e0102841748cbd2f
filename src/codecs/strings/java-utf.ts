import { PrefixSize } from '../../plan/sizes/prefix-size.js';
import { modifiedUtf8 } from '../../text/modified-utf8.js';
import { type Codec, define } from '../codec.js';
import { IntegerNode } from '../numbers/integer.js';
import { StringNode } from './string.js';

/** Java's `writeUTF`: a big-endian `u16` length, then modified UTF-8. */
export const javaUtf: Codec<string> = /* @__PURE__ */ define(() => {
  const node = new StringNode(new PrefixSize(new IntegerNode(2, false, false), 'byte'), modifiedUtf8, 'javaUtf');
  node.charset = undefined;
  return node;
});
