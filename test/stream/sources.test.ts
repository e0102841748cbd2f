import { createReadStream } from 'node:fs';
import { PassThrough } from 'node:stream';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { text, u8 } from 'byteplan';
import { decodeStream, encodeStream } from 'byteplan/stream';
import { describe, expect, test } from 'vitest';
import { utf8 } from '../support/helpers.js';
import { runScript } from '../support/processes.js';

/** Sources that never give anything, each with a way to see that it was closed. */
const IDLE = {
  'a Node stream'() {
    const stream = new PassThrough();
    return [stream, () => stream.destroyed];
  },
  'a web stream'() {
    let cancelled = false;
    return [new ReadableStream({ cancel: () => void (cancelled = true) }), () => cancelled];
  },
  'an iterable'() {
    let returned = false;
    const iterator = { next: () => new Promise(() => {}), return: async () => ({ done: (returned = true) }) };
    return [{ [Symbol.asyncIterator]: () => iterator }, () => returned];
  },
  'another stream of records'() {
    const stream = new PassThrough();
    return [encodeStream(u8, stream), () => stream.destroyed];
  },
};
const done = { done: true, value: undefined };

describe.each([decodeStream, encodeStream])('%o', (open) => {
  test.for(Object.keys(IDLE))('closes %s that is idle', async (kind) => {
    const [source, isClosed] = IDLE[kind]();
    const records = open(u8, source);
    const waiting = [records.next(), records.next()];
    await setImmediate();
    expect(isClosed()).toBe(false);
    expect(await Promise.all([records.return(), ...waiting])).toEqual([done, done, done]);
    expect(isClosed()).toBe(true);
  });

  test.for(Object.keys(IDLE))('closes %s that it has not started to read', async (kind) => {
    const [source, isClosed] = IDLE[kind]();
    expect(await open(u8, source).return()).toEqual(done);
    expect(isClosed()).toBe(true);
  });

  test('settles while a generator sleeps', async () => {
    const records = open(
      u8,
      (async function* () {
        yield await new Promise(() => {});
      })(),
    );
    expect(await Promise.all([records.next(), records.return()])).toEqual([done, done]);
  });

  test('rejects with an error that came before the first read', async () => {
    const records = open(u8, createReadStream('no such file'));
    await setTimeout(50);
    await expect(records.next()).rejects.toMatchObject({ code: 'ENOENT' });
  });

  test('rejects with the error of a web stream, and unlocks it', async () => {
    const stream = new ReadableStream({ pull: (controller) => controller.error(new Error('lost')) });
    await expect(open(u8, stream).next()).rejects.toThrow('lost');
    expect(stream.locked).toBe(false);
  });
});

describe("decodeStream's onError is awaited", () => {
  async function read(onError, events = []) {
    const options = { framing: 'lines', onError };
    for await (const n of decodeStream(text(1, Number), utf8('1\nx\ny\n2\nz'), options)) events.push(n);
    return events;
  }

  test('before the next record', async () => {
    const events = [];
    await read(({ line }) => setTimeout(5).then(() => events.push(`line ${line}`)), events);
    expect(events).toEqual([1, 'line 2', 'line 3', 2, 'line 5']);
  });

  test('and its rejection ends the loop', () =>
    expect(read(() => Promise.reject(new Error('full')))).rejects.toThrow('full'));
});

test("nothing keeps a caller's context or record after the call", { tags: 'process' }, () => {
  const source = `
    import { bytes, encode, struct, switchOn, u8, when } from 'byteplan';
    import { decodeAll } from 'byteplan/stream';
    const type = struct({ head: struct({ n: u8 }).map((n) => n, (n) => n), v: switchOn('head.n', { 1: u8 }), more: when((r) => r.v, u8) });
    const held = (() => {
      const context = { n: 1 };
      const record = { head: { n: 1 }, v: 0 };
      decodeAll(bytes('n'), Uint8Array.of(1), { context });
      encode(type, record);
      return [context, record, record.head].map((value) => new WeakRef(value));
    })();
    await new Promise((resolve) => setTimeout(resolve));
    gc();
    console.log(held.filter((reference) => reference.deref()).length);`;
  expect(runScript(source, ['--expose-gc'])).toBe('0\n');
});
