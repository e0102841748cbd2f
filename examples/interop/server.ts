// Three servers, one for each peer's format. Each answers every record with a changed copy of it.
import { once } from 'node:events';
import { type Server, createServer } from 'node:net';
import { pipeline } from 'node:stream/promises';
import {
  type Infer,
  type InferInput,
  type Type,
  array,
  bool,
  f32,
  f64,
  i16,
  i32,
  i64,
  javaUtf,
  rest,
  string,
  struct,
  u16,
  u32,
} from 'byteplan';
import { type StreamOptions, decodeStream, encodeStream } from 'byteplan/stream';
import { Reading } from '../c-struct.js';

async function serve<C extends Type>(
  type: C,
  answer: (record: Infer<C>) => InferInput<C>,
  options?: StreamOptions,
): Promise<Server> {
  async function* answers(records: AsyncIterable<Infer<C>>) {
    for await (const record of records) yield answer(record);
  }
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    // Reading to the end must not close the socket, which may still have answers to send.
    const records = decodeStream(type, socket.iterator({ destroyOnReturn: false }), options);
    pipeline(encodeStream(type, answers(records), options), socket).catch((error) => console.error(String(error)));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

const Trade = struct({ id: i64, symbol: javaUtf, price: f64, open: bool, lots: array(i16, i32) });
const Sample = struct({ id: u32, level: f32, label: string(rest) }, { endian: 'little' });

export const servers = {
  c: await serve(Reading, (reading) => ({
    ...reading,
    name: reading.name.toUpperCase(),
    value: reading.value * 2,
  })),
  java: await serve(Trade, (trade) => ({
    ...trade,
    symbol: `${trade.symbol}!`,
    open: !trade.open,
    lots: [...trade.lots, -1],
  })),
  python: await serve(
    Sample,
    (sample) => ({ ...sample, level: -sample.level, label: sample.label.toUpperCase() }),
    { framing: { prefix: u16.be } },
  ),
};
