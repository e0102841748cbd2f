import { decode, encode } from 'byteplan';
import { describe, expect, test } from 'vitest';
import { MODES, expectBothWays, expectDecodes, expectEncodes, expectWarning, hex } from '../support/helpers.js';
import { block, messageOf } from './documents.js';

/** The bytes are `java` with `javaResults`, and otherwise `released`, with one warning unless it is `false`. */
function expectTwoResults(body, bytes, released, java) {
  expectDecodes(messageOf(body, { javaResults: true }), bytes, java);
  expectDecodes(messageOf(body, { javaResults: false }), bytes, released);
  for (const mode of MODES) {
    const message = messageOf(body);
    const read = () => expect(decode(message, bytes, mode)).toEqual(released);
    expectWarning(() => (read(), read()), /^M: line 3, <Block name="v">: uia-message /, 'javaResults: true');
  }
}

/** Whatever `javaResults` is, and without a warning. */
function expectOneResult(body, value, bytes, check = expectBothWays, options?) {
  for (const javaResults of [true, false, undefined])
    check(messageOf(body, { javaResults }), value, bytes, options);
}

test('a binding that is misspelt, or of the wrong type, is ignored with a warning', () => {
  expectWarning(() => messageOf('', { javaResult: true }), 'did you mean javaResults?');
  expectWarning(() => messageOf('', { javaResults: 'yes' }), 'must be true or false');
});

describe('an option that names an absent block', () => {
  const body =
    block('n', 'UInt') +
    block('a', 'UInt', 'optionBlock="n" optionValue="1"') +
    block('v', 'ByteArray', 'size="-1" optionBlock="a" optionValue="1" optionEq="false"');

  test('leaves its own block out in Java', () => {
    expectTwoResults(body, hex('00'), { n: 0, v: hex('') }, { n: 0 });
    expectEncodes(messageOf(body, { javaResults: true }), { n: 0, v: hex('07') }, '00');
    expectWarning(
      () => expect(encode(messageOf(body), { n: 0, v: hex('07') })).toEqual(hex('0007')),
      'leaves the block out',
    );
  });

  test('does not warn while that block is there', () =>
    expectOneResult(body, { n: 1, a: 2, v: hex('07') }, '010207'));
});
