import { PrefixSize } from '../../plan/sizes/prefix-size.js';
import { modifiedUtf8 } from '../../text/charsets/modified-utf8.js';
import { type Codec, define } from '../codec.js';
import { IntegerNode } from '../numbers/integer.js';
import { StringNode } from './string.js';

/** Java's `writeUTF`: a big-endian `u16` length, then modified UTF-8. */
export const javaUtf: Codec<string> = /* @__PURE__ */ define(() => {
  const length = new PrefixSize(new IntegerNode(2, false, false), 'byte');
  // Its charset says nothing of the file around it.
  return new StringNode(length, modifiedUtf8, 'javaUtf', { charset: undefined });
});
