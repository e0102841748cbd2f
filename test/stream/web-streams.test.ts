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

const endsOf = ({ readable, writable }) => [readable.getReader(), writable.getWriter()];

test.for([
  ['DecoderStream', () => new DecoderStream(u8), hex('0102'), 1],
  ['EncoderStream', () => new EncoderStream(u8), 1, hex('01')],
])('%s settles as a TransformStream does', async ([, make, written, read]) => {
  const [reader, writer] = endsOf(make());
  const first = reader.read();
  await writer.write(written);
  expect((await first).value).toEqual(read);
  await writer.close();

  const [aborted, aborting] = endsOf(make());
  const waiting = aborting.write(written).catch((reason) => reason);
  await aborting.abort('enough');
  expect(await waiting).toBe('enough');
  await expect(aborted.read()).rejects.toBe('enough');

  const control = new AbortController();
  const source = new ReadableStream({ start: (controller) => controller.enqueue(written) });
  const { readable, writable } = make();
  const piping = source.pipeTo(writable, { signal: control.signal });
  await readable.getReader().read();
  control.abort('stop');
  await expect(piping).rejects.toBe('stop');
});

test('close() inside a record rejects, and so does the write of a bad one', async () => {
  const [reader, writer] = endsOf(new DecoderStream(u16));
  const first = reader.read();
  await writer.write(hex('0001 02'));
  await expect(writer.close()).rejects.toMatchObject({ code: 'short-input', record: 2 });
  expect((await first).value).toBe(1);
  await expect(reader.read()).rejects.toMatchObject({ code: 'short-input' });

  const [bytes, values] = endsOf(new EncoderStream(u8));
  const failing = expect(bytes.read()).rejects.toMatchObject({ code: 'overflow' });
  await expect(values.write(256)).rejects.toMatchObject({ code: 'overflow' });
  await failing;
});

test('a slow reader gets every good record before an input that is cut', async () => {
  const records = [];
  const slow = new Writable({
    objectMode: true,
    highWaterMark: 1,
    write: (record, _, done) => (records.push(record), setTimeout(done, 5)),
  });
  const reading = pipeline(Readable.from([hex('0001 0002 0003 0004 00')]), new DecoderStream(u16), slow);
  await expect(reading).rejects.toMatchObject({ code: 'short-input' });
  expect(records).toEqual([1, 2, 3, 4]);
});

test('onError is awaited', async () => {
  const events = [];
  const onError = async ({ record }) =>
    void events.push(await new Promise((done) => setTimeout(done, 5, `bad ${record}`)));
  await collect(ReadableStream.from([hex('01 07 00')]).pipeThrough(new DecoderStream(bool, { onError })), events);
  expect(events).toEqual([true, 'bad 2', false]);
});
