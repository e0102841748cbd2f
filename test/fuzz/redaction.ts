// No error quotes data under `redact`, in any layer.
import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { ByteplanError, decode, encode, array, bytes, computed, string, struct, switchOn, u8 } from 'byteplan';
import { explain } from 'byteplan/inspect';
import { fromPlain, toPlain } from 'byteplan/json';
import { decodeAll, encodeAll } from 'byteplan/stream';
import fc from 'fast-check';
import { layouts } from './layouts.js';
import { all } from './leaves.js';
import { spoil } from './outcomes.js';
import { ESCAPED } from './record-groups.js';

/** Two card numbers that differ in every digit. What is said of one and not of the other has come from the data. */
const SECRETS = ['4929173650821937', '5838264761934826'];

const asBytes = fc.constantFrom(
  (secret) => Buffer.from(secret),
  (secret) => Buffer.from(secret, 'hex'),
  (secret) => Buffer.from(secret, 'utf16le'),
  (secret) => Buffer.from(secret).map((digit) => digit | 0xf0),
  (secret) => Buffer.from(`${secret.slice(0, 5)}x${secret}`),
  (secret) =>
    Buffer.from(
      secret.replace(/./g, (digit) => 'bcdefabcde'[digit]),
      'hex',
    ),
);
const asValue = fc.constantFrom(
  (secret) => secret,
  (secret) => `${secret}=é😀\0`.repeat(9),
  (secret) => `", found ${secret}\x02${secret}\x03`,
  (secret) => `expected ${secret}, found`,
  (secret) => `.${secret}`,
  (secret) => Number(secret),
  (secret) => -Number(`0.${secret}`),
  (secret) => BigInt(secret) ** 2n,
  (secret) => Uint8Array.from(Buffer.from(secret, 'hex')),
  (secret) => new Date(Number(secret.slice(0, 15))),
  (secret) => ({ [secret]: NaN }),
  (secret) => [secret],
);
const framings = fc.constantFrom('rdw', 'bdw', 'slip', 'cobs', 'lines', ESCAPED, { delimiter: ';' });

function errorOf(work) {
  try {
    return work()?.error;
  } catch (error) {
    if (error instanceof ByteplanError) return error;
    throw error;
  }
}

/** Numbers and bytes, but for the small counts that are places in the input. */
const figuresIn = ({ code, message }) =>
  message
    // A constant is shown as text or as bytes, whichever the data is.
    .replace(code === 'constant-mismatch' ? /expected .*, found/ : '', '')
    .replace(/^.*? at byte \d+/, '')
    .match(/\b(\d{5,}|[a-f][\da-f]|\d[a-f]|\d\d( \d\d)+)\b|"[^"]*"/g) ?? [];

/** `work` gets a secret and the options of a call. */
function checkRedacted(work) {
  const errors = SECRETS.map((secret) => {
    const [full, error] = [false, true].map((redact) => errorOf(() => work(secret, { redact })));
    if (full?.code === undefined) return undefined;
    assert.deepEqual({ ...error, path: '' }, { ...full, path: '' });
    assert.ok(full.path.startsWith(error.path));
    assert.ok(!('cause' in error) && !/\p{Cc}/u.test(error.message), error.message);
    const logged = inspect({ ...error, message: error.message });
    for (let at = 0; at + 5 <= secret.length; at++) assert.ok(!logged.includes(secret.slice(at, at + 5)), logged);
    return error;
  });
  const [first, second] = errors;
  const wordsOf = ({ message, code }) => code + message.replace(/[^g-z]/g, '');
  if (first && second && first.path === second.path && wordsOf(first) === wordsOf(second))
    assert.deepEqual(figuresIn(first), figuresIn(second));
}

function withSecret(input, place, secret) {
  const at = place % (input.length + 1);
  return Uint8Array.of(...input.subarray(0, at), ...secret, ...input.subarray(at + secret.length));
}

const withValue = layouts.chain((drawn) => all(fc.constant(drawn), drawn.values));
const routes = fc.array(fc.nat(), { maxLength: 6, size: 'max' });

/** Text around a secret, of the words and marks that messages are made of. */
const lookalikes = fc
  .array(fc.constantFrom(', found ', 'expected ', '"', '\\', '\x02', '\x03', '…', ' ', 'a '), { maxLength: 4 })
  .map((pieces) => pieces.join(''));
const note = string(u8);
const repeaters = fc.constantFrom(
  computed(note, 'note'),
  computed(note, (record) => `${record.note}!`),
  computed(array(note, 1), (record) => [record.note]),
  switchOn('note', { A: note }),
  bytes('note.length + 99'),
);

export const redactionProperties = {
  'under redact, no error quotes text that looks like a part of its message': fc.property(
    repeaters,
    lookalikes,
    lookalikes,
    (copy, before, after) => {
      // Letters, so that nothing shows them to be data.
      const [first, second] = ['wxyzzyxw', 'qrsttsrq'].map((secret) => {
        const input = encode(array(note, 2), [before + secret + after, after + secret + before + '?']);
        return errorOf(() => decode(struct({ note, copy }), input, { redact: true })).message;
      });
      assert.equal(first, second);
    },
  ),

  'under redact, no error quotes the bytes': fc.property(
    withValue,
    fc.nat(),
    asBytes,
    framings,
    ([{ codec }, value], place, form, framing) => {
      const whole = encode(codec, value);
      checkRedacted((secret, options) => void decode(codec, withSecret(whole, place, form(secret)), options));
      checkRedacted((secret, options) => explain(codec, withSecret(whole, place, form(secret)), options));
      let framed = whole;
      errorOf(() => void (framed = encodeAll(codec, [value], { framing })));
      checkRedacted(
        (secret, options) =>
          void decodeAll(codec, withSecret(framed, place, form(secret)), { ...options, framing }),
      );
    },
  ),

  'under redact, no error quotes a value': fc.property(
    withValue,
    routes,
    asValue,
    framings,
    ([{ codec }, value], route, form, framing) => {
      const spoiled = (secret) => spoil(value, route, form(secret));
      const plain = toPlain(codec, value);
      checkRedacted((secret, options) => void encode(codec, spoiled(secret), options));
      checkRedacted((secret, options) => void encodeAll(codec, [spoiled(secret)], { ...options, framing }));
      checkRedacted((secret, options) => void toPlain(codec, spoiled(secret), options));
      checkRedacted((secret, options) => void fromPlain(codec, spoil(plain, route, form(secret)), options));
    },
  ),
};
