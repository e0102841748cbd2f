// A gateway from JSON over HTTP to a bank host that speaks fixed-width CP949 telegrams over TCP. One set of classes is the
// telegrams, the validation and the OpenAPI document. `npx tsx examples/gateway.ts 8080` starts it with a host on loopback.
import { once } from 'node:events';
import { type Server, connect, createServer } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { serve } from '@hono/node-server';
import { sValidator } from '@hono/standard-validator';
import {
  ByteProperty,
  ConvertData,
  Layout,
  type Type,
  digits,
  encode,
  lengthOf,
  struct,
  switchOn,
  text,
} from 'byteplan';
import 'byteplan/charsets';
import { toPlain } from 'byteplan/json';
import { jsonSchemaOf, sample, standardSchema } from 'byteplan/schema';
import { decodeStream, encodeStream } from 'byteplan/stream';
import { Decimal } from 'decimal.js';
import { Hono } from 'hono';

const LOOPBACK = '127.0.0.1';
const charset = 'cp949';
const HOST_TIMEOUT_MS = 5000;
const AMOUNT = /^-?\d+(\.\d{1,2})?$/;

function amountFrom(json: unknown): Decimal {
  if (typeof json !== 'string' || !AMOUNT.test(json)) throw new Error('an amount is a string, such as "12.50"');
  return new Decimal(json);
}

const money = text({ value: 13, scale: 2 }, String).map(
  (exact) => new Decimal(exact),
  (amount) => amount.toFixed(),
  {
    name: 'Money',
    json: {
      to: (amount) => amount.toFixed(2),
      from: amountFrom,
      schema: { type: 'string', pattern: AMOUNT.source },
    },
  },
);
const account = digits(10).doc('An account number');

/** The classes below inherit both options. */
@Layout({ charset, create: (fields, Class) => new Class(fields) })
abstract class Body {}

@Layout({ doc: 'Moves money between two accounts' })
export class Transfer extends Body {
  @ByteProperty(account) readonly from!: string;
  @ByteProperty(account) readonly to!: string;
  @ByteProperty(money, { doc: 'More than 0' }) readonly amount!: Decimal;
  @ConvertData({ value: 20, optional: true, doc: 'For the statement; a Hangul letter takes two bytes' }, String)
  readonly memo?: string;

  constructor(fields: Transfer) {
    super();
    if (fields.amount.lte(0)) throw new RangeError('the amount must be more than 0');
    Object.freeze(Object.assign(this, fields));
  }
}

@Layout({ doc: 'Asks for the balance of an account' })
export class Inquiry extends Body {
  @ByteProperty(account) readonly account!: string;

  constructor(fields: Inquiry) {
    super();
    Object.freeze(Object.assign(this, fields));
  }
}

@Layout({ doc: 'An account as it now stands' })
export class Statement extends Body {
  @ConvertData(10, String) readonly holder!: string;
  @ByteProperty(money) readonly balance!: Decimal;
  @ConvertData({ value: 14, format: 'yyyyMMddHHmmss', timeZone: 'Asia/Seoul' }, Date) readonly at!: Date;

  constructor(fields: Statement) {
    super();
    Object.freeze(Object.assign(this, fields));
  }
}

@Layout({ doc: 'Why the host has done nothing' })
export class Refusal extends Body {
  @ConvertData(20, String) readonly reason!: string;

  constructor(fields: Refusal) {
    super();
    Object.freeze(Object.assign(this, fields));
  }
}

/** Encoding works out the length from the bytes, and the code from the class of the body. */
export const Telegram = struct(
  {
    length: lengthOf(text(4, Number), { from: 'code' }),
    code: text(4),
    body: switchOn('code', { '0200': Transfer, '0300': Inquiry, '0210': Statement, '0290': Refusal }),
  },
  { charset },
);

async function ask(hostPort: number, body: Transfer | Inquiry): Promise<Body> {
  const socket = connect(hostPort, LOOPBACK).end(encode(Telegram, { body }));
  socket.setTimeout(HOST_TIMEOUT_MS, () => socket.destroy(new Error('the host does not answer')));
  for await (const answer of decodeStream(Telegram, socket)) return answer.body;
  throw new Error('the host has closed without an answer');
}

export function gatewayTo(hostPort: number): Hono {
  const app = new Hono();
  const paths: Record<string, object> = {};
  const described = (type: Type, example?: unknown) => {
    const schema = jsonSchemaOf(type);
    return { description: schema.description, content: { 'application/json': { schema, example } } };
  };

  function offer(path: string, Request: typeof Transfer | typeof Inquiry): void {
    const validated = sValidator('json', standardSchema(Request), (result, c) => {
      if (!result.success) return c.json({ issues: result.error }, 400);
    });
    app.post(path, validated, async (c) => {
      const answer = await ask(hostPort, c.req.valid('json'));
      if (answer instanceof Statement) return Response.json(toPlain(Statement, answer));
      if (answer instanceof Refusal) return Response.json(toPlain(Refusal, answer), { status: 422 });
      throw new Error('the host has answered with a request');
    });
    paths[path] = {
      post: {
        requestBody: { required: true, ...described(Request, toPlain(Request, sample(Request))) },
        responses: {
          200: described(Statement),
          400: { description: 'Every bad field, by its path' },
          422: described(Refusal),
          502: { description: 'No good answer from the host' },
        },
      },
    };
  }

  offer('/transfers', Transfer);
  offer('/inquiries', Inquiry);
  app.get('/openapi.json', (c) =>
    c.json({ openapi: '3.1.0', info: { title: 'Bank gateway', version: '1' }, paths }),
  );
  // Hono's own errors, as for a body that is no JSON, bring their response.
  app.onError((error, c) => ('getResponse' in error ? error.getResponse() : c.json({ error: error.message }, 502)));
  return app;
}

/** Stands in for the bank. */
export function bankHost(): Server {
  const accounts = new Map([
    ['1000000001', { holder: '홍길동', balance: new Decimal('1000.10') }],
    ['1000000002', { holder: '성춘향', balance: new Decimal(0) }],
  ]);

  function answerTo(body: Body): Statement | Refusal {
    const numbers = body instanceof Transfer ? [body.from, body.to] : body instanceof Inquiry ? [body.account] : [];
    const [own, other] = numbers.map((number) => accounts.get(number));
    if (!own || (body instanceof Transfer && !other)) return new Refusal({ reason: '없는 계좌' });
    if (body instanceof Transfer && other) {
      if (own.balance.lt(body.amount)) return new Refusal({ reason: '잔액 부족' });
      own.balance = own.balance.minus(body.amount);
      other.balance = other.balance.plus(body.amount);
    }
    return new Statement({ ...own, at: new Date() });
  }

  return createServer({ allowHalfOpen: true }, (socket) => {
    async function* answers() {
      // Reading to the end must not close the socket, which may still have answers to send.
      for await (const { body } of decodeStream(Telegram, socket.iterator({ destroyOnReturn: false })))
        yield { body: answerTo(body) };
    }
    pipeline(encodeStream(Telegram, answers()), socket).catch((error) => console.error(String(error)));
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const host = bankHost().listen(0, LOOPBACK);
  await once(host, 'listening');
  const address = host.address();
  if (typeof address !== 'object' || address === null) throw new Error('the host has no port');
  serve(
    { fetch: gatewayTo(address.port).fetch, hostname: LOOPBACK, port: Number(process.argv[2] ?? 8080) },
    ({ port }) => console.log(`http://${LOOPBACK}:${port}/openapi.json`),
  );
}
