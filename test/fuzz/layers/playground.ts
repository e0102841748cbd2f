// What the playground parses itself.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { kindOfText } from '../../../playground/language.js';
import { HexMistake, parseHex } from '../../../playground/page/hex.js';

const pair = (byte) => byte.toString(16).padStart(2, '0');

/** How a byte is written, and what stands between two. */
const styles = fc.constantFrom(
  [pair, ''],
  [pair, ':'],
  [pair, '-'],
  [(byte) => pair(byte).toUpperCase(), '\r\n'],
  [(byte) => byte.toString(16), ' '],
  [(byte) => `0x${byte.toString(16)}`, ', '],
  [(byte) => `0X${pair(byte)}`, ''],
  [(byte) => `\\x${pair(byte)}`, ''],
);
const brackets = fc.constantFrom(['', ''], ['{', '};'], ['[', ']'], ['"', '"']);

export const playgroundProperties = {
  'hex in any style is its bytes': fc.property(
    fc.uint8Array(),
    styles,
    brackets,
    (bytes, [write, between], [open, close]) =>
      assert.deepEqual(parseHex(open + Array.from(bytes, write).join(between) + close), bytes),
  ),

  'any text is bytes that hold each of its digits, or a mistake with its place': fc.property(
    fc.string({ unit: fc.constantFrom(...'01af \n,-xg\\😀', '0x', '\\x') }),
    (text) => {
      const digitsOf = (hex) => hex.replace(/[^1-9a-f]/g, '');
      let bytes;
      try {
        bytes = parseHex(text);
      } catch (error) {
        assert.ok(error instanceof HexMistake);
        return assert.match(error.message, /^Line \d+, column \d+/);
      }
      assert.equal(digitsOf(Buffer.from(bytes).toString('hex')), digitsOf(text));
    },
  ),

  'a script is a script, whatever its strings hold': fc.property(
    fc.array(
      fc.oneof(fc.string(), fc.constantFrom('01 REC.', '  05 N PIC 9.', 'name,length', '#include <a.h>', '<a>')),
    ),
    (lines) => assert.equal(kindOfText(`loadCopybook(\`\n${lines.join('\n')}\`)`), 'module'),
  ),
};
