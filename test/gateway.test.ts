// @module-tag process
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { checkerOf } from './fuzz/layers/schemas.js';
import { hex, utf8 } from './support/helpers.js';
import { plainEnv, runTsc, scratchFolder } from './support/processes.js';

const { folder, path } = scratchFolder();
let diagnostics, server, origin;

beforeAll(async () => {
  diagnostics = runTsc(['examples/gateway.ts', '--rootDir', 'examples', '--outDir', folder]);
  server = spawn(process.execPath, [path('gateway.js'), '0'], {
    env: plainEnv,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const [line] = await once(server.stdout, 'data');
  origin = new URL(String(line).trim()).origin;
}, 120_000);
afterAll(() => server?.kill());

const asPost = (json) => ({
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(json),
});
const outcomeOf = async (response) => [response.status, await response.json()];
const post = async (route, json) => outcomeOf(await fetch(origin + route, asPost(json)));
const transfer = { from: '1000000001', to: '1000000002', amount: '0.20', memo: '월세' };

test('the gateway type-checks', () => expect(diagnostics).toBe(''));

test('money moves exactly, and Korean text comes back from the host', async () => {
  expect(await post('/transfers', transfer)).toMatchObject([200, { holder: '홍길동', balance: '999.90' }]);
  expect(await post('/inquiries', { account: transfer.to })).toMatchObject([
    200,
    { holder: '성춘향', balance: '0.20' },
  ]);
  expect(await post('/transfers', { ...transfer, amount: '5000' })).toEqual([422, { reason: '잔액 부족' }]);
});

test('every bad field is named at once', async () => {
  const [status, { issues }] = await post('/transfers', { from: '1', amount: 0.2, memo: '월세'.repeat(6) });
  expect([status, issues.map((issue) => issue.path[0]).toSorted()]).toEqual([
    400,
    ['amount', 'from', 'memo', 'to'],
  ]);
  expect(await post('/transfers', { ...transfer, amount: '0' })).toMatchObject([
    400,
    { issues: [{ message: 'the amount must be more than 0' }] },
  ]);
  expect((await fetch(`${origin}/transfers`, { ...asPost({}), body: '{' })).status).toBe(400);
});

test('the OpenAPI document describes what is taken and given', async () => {
  const { paths } = await (await fetch(`${origin}/openapi.json`)).json();
  expect(Object.keys(paths)).toEqual(['/transfers', '/inquiries']);
  const { requestBody, responses } = paths['/transfers'].post;
  const { schema, example } = requestBody.content['application/json'];
  const takes = checkerOf(schema);
  expect(
    [transfer, example, { ...transfer, to: '12' }, { ...transfer, amount: 1 }].map((json) => takes(json)),
  ).toEqual([true, true, false, false]);
  for (const json of [{ ...transfer, to: transfer.from }, example]) {
    const [status, answer] = await post('/transfers', json);
    expect(checkerOf(responses[status].content['application/json'].schema)(answer)).toBe(true);
  }
});

test('the host gets a CP949 telegram, and its bad answer is named', async () => {
  const { gatewayTo } = await import(path('gateway.js'));
  let received;
  const host = createServer({ allowHalfOpen: true }, async (socket) => {
    received = await buffer(socket.iterator({ destroyOnReturn: false }));
    socket.end(`00410210${' '.repeat(10)}00000000x000020240229120000`);
  });
  await once(host.listen(0, '127.0.0.1'), 'listening');
  const outcome = await outcomeOf(await gatewayTo(host.address().port).request('/transfers', asPost(transfer)));
  host.close();
  // The two letters are as iconv writes them.
  const telegram = [utf8('00570200100000000110000000020000000000020'), hex('bff9 bcbc'), utf8(' '.repeat(16))];
  expect(received).toEqual(Buffer.concat(telegram));
  expect(outcome).toEqual([502, { error: expect.stringContaining('body.balance at byte 18') }]);
});
