// What only standard decorators allow. Compiled and run by modes.test.ts.
import assert from 'node:assert/strict';
import { ByteProperty, ConvertData, Embeddable, codecOf, decode, encode, u8 } from 'byteplan';

class Secret {
  @ByteProperty(u8) #length = 0;
  @ByteProperty(u8) accessor level = 0;
  @ConvertData({ lengthField: '#length' }) #text = '';

  describe() {
    return [this.#length, this.level, this.#text];
  }
}

for (const compile of [true, false]) {
  const secret = decode(Secret, Uint8Array.of(1, 5, 0x61), { compile });
  assert.deepEqual(secret.describe(), [1, 5, 'a']);
  assert.deepEqual([...encode(Secret, secret, { compile })], [1, 5, 0x61]);
}

class Outer {
  // @ts-expect-error the bare form needs experimentalDecorators
  @Embeddable inner!: Secret;
}
assert.throws(() => codecOf(Outer), /Outer\.inner: standard decorators cannot see/);

console.log('passed');
