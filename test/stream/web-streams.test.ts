import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { LayoutError, bool, u16, u8 } from 'byteplan';
import { DecoderStream, EncoderStream, decodeStream } from 'byteplan/stream';
import { expect, test } from 'vitest';
import { hex, toHex } from '../support/helpers.js';

async function collect(source, all = []) {
  for await (const item of source) all.push(item);
  return all;
}

/** It never ends, counts what it has given, and notes why it was cancelled. */
function endless(chunk) {
  const seen = { pulls: 0 };
  const cancelled = new Promise((resolve) => {
    seen.stream = new ReadableStream({
      pull: (controller) => (seen.pulls++, controller.enqueue(chunk)),
      cancel: resolve,
    });
  });
  return Object.assign(seen, { cancelled });
}

test('there and back through pipeThrough', async () => {
  const options = { framing: 'bdw' };
  const values = [1, null, 3];
  const type = u16.nullable();
  expect(
    await collect(
      ReadableStream.from(values)
        .pipeThrough(new EncoderStream(type, options))
        .pipeThrough(new DecoderStream(type, options)),
    ),
  ).toEqual(values);
});

test("in Node's pipeline, and its errors", async () => {
  const written = [];
  const sink = () => new Writable({ write: (chunk, _, done) => (written.push(toHex(chunk)), done()) });
  await pipeline(Readable.from([hex('00'), hex('010002')]), new DecoderStream(u16), new EncoderStream(u8), sink());
  expect(written).toEqual(['01', '02']);
  await expect(
    pipeline(Readable.from([hex('000300')]), new DecoderStream(u16), new EncoderStream(u8), sink()),
  ).rejects.toMatchObject({ code: 'short-input', record: 2 });
});

test('the good records before a bad one are delivered, and then the source is cancelled', async () => {
  const source = endless(hex('01 00 01 07'));
  const records = [];
  await expect(collect(source.stream.pipeThrough(new DecoderStream(bool)), records)).rejects.toMatchObject({
    offset: 3,
  });
  expect(records).toEqual([true, false, true]);
  expect(await source.cancelled).toMatchObject({ offset: 3 });
});

test('it reads no faster than it is read, and cancelling reaches the source', async () => {
  const source = endless(hex('0102'));
  const reader = source.stream.pipeThrough(new DecoderStream(u8)).getReader();
  await reader.read();
  await new Promise((resolve) => setTimeout(resolve, 20));
  expect(source.pulls).toBeLessThan(5);
  await reader.cancel('enough');
  expect(await source.cancelled).toBe('enough');
});

test('a source that fails fails the records, after those that came', async () => {
  async function* failing() {
    yield hex('0102');
    throw new Error('unplugged');
  }
  const records = [];
  await expect(collect(ReadableStream.from(failing()).pipeThrough(new DecoderStream(u8)), records)).rejects.toThrow(
    'unplugged',
  );
  expect(records).toEqual([1, 2]);
});

test('a wrong option is refused at once', () => {
  expect(() => new DecoderStream(u8, { framing: 'line' })).toThrow(LayoutError);
});

test('decodeStream takes a Blob and a Response', async () => {
  for (const source of [new Blob([hex('0102')]), new Response(hex('0102'))])
    expect(await collect(decodeStream(u8, source))).toEqual([1, 2]);
  expect(await collect(decodeStream(u8, new Response(null)))).toEqual([]);
});
