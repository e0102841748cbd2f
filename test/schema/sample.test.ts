import { readFileSync } from 'node:fs';
import * as bp from 'byteplan';
import { LayoutError, array, decode, encode, struct, text, u16, u8 } from 'byteplan';
import { sample } from 'byteplan/schema';
import { loadXml } from 'byteplan/xml';
import { describe, expect, it } from 'vitest';

const SEEDS = Array.from({ length: 20 }, (_, seed) => seed);

function expectSamples(type, options?) {
  return SEEDS.map((seed) => {
    const value = sample(type, { seed }, options);
    expect(decode(type, encode(type, value, options), options)).toEqual(value);
    return value;
  });
}

describe('sample', () => {
  const Row = struct({ id: text(6, Number), name: text(10), day: text({ value: 8, format: 'yyyyMMdd' }, Date) });

  it('is the same for the same seed, and another for another', () => {
    expect(sample(Row, { seed: 5 })).toEqual(sample(Row, { seed: 5 }));
    expect(sample(Row)).toEqual(sample(Row, { seed: 0 }));
    expect(new Set(expectSamples(Row).map(({ name }) => name)).size).toBe(SEEDS.length);
  });

  it('has what encoding works out', () => {
    const type = struct({ length: bp.lengthOf(u8), count: u8, items: array(u16, 'count') });
    for (const { length, count, items } of expectSamples(type))
      expect([length, count]).toEqual([2 + 2 * items.length, items.length]);
  });

  it('takes every case of a choice, and both sides of a condition', () => {
    const type = struct({
      kind: text(4),
      body: bp.switchOn('kind', { PING: bp.unit(() => 'ping'), DATA: bp.bytes(u8), QUIT: u8 }),
      extra: bp.when("kind == 'DATA'", u8),
    });
    expect(new Set(expectSamples(type).map(({ kind }) => kind))).toEqual(new Set(['PING', 'DATA', 'QUIT']));
  });

  it('ends an array where its function says', () => {
    const type = array(struct({ last: bp.bool, value: u8 }), { until: ({ last }) => last });
    for (const items of expectSamples(type)) expect(items.findIndex(({ last }) => last)).toBe(items.length - 1);
  });

  it('finds a constant inside a wrapper', () => {
    expect(sample(bp.hexed(u16, bp.constant([1, 255])))).toEqual(Uint8Array.of(1, 255));
    expect(sample(bp.hexed(u16, bp.constant(300, bp.varint)))).toBe(300);
  });

  it('ends a recursive type', () => {
    const Tree = bp.lazy(() => struct({ name: text(3), children: array(Tree, u8) }));
    expect(expectSamples(Tree).some(({ children }) => children.length > 0)).toBe(true);
  });

  const iban = (own?) =>
    text(22).map(
      (account) => {
        if (!/^DE\d{20}$/.test(account)) throw new Error('not a German IBAN');
        return account;
      },
      (account) => account,
      own,
    );

  it('names the field whose function takes nothing that it finds', () => {
    const work = () => sample(struct({ payer: struct({ iban: iban() }) }));
    expect(work).toThrow(LayoutError);
    expect(work).toThrow(/^payer\.iban: no sample .*not a German IBAN.*examples/);
  });

  it("takes the examples of an own type's schema", () => {
    const examples = ['DE89370400440532013000'];
    expect(sample(iban({ json: { to: String, from: String, schema: { examples } } }))).toBe(examples[0]);
  });

  it('refuses a seed that is no number', () => {
    expect(() => sample(u8, { seed: NaN })).toThrow('seed must be a number');
  });

  it('fills layouts that are read from files', () => {
    const { Reading } = loadXml(readFileSync('examples/files/meter.xml', 'utf8'));
    expectSamples(Reading);
  });
});
