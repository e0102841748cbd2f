// What the browser check runs in its page.
import 'byteplan/charsets';
import { configure, decode, encode } from 'byteplan';
import { toArrow } from 'byteplan/arrow';
import { toPlain } from 'byteplan/json';
import { decodeStream } from 'byteplan/stream';
import { Probe, Stock, spy } from './stock.js';

let violations = 0;
addEventListener('securitypolicyviolation', () => violations++);
if (location.search.includes('walk')) configure({ compile: false });

// The stack of a user's function shows whose code has called it.
let ranIn = '';
spy.onRead = () => (ranIn = new Error().stack!);
decode(Probe, Uint8Array.of(0));

const bytes = encode(Stock, { name: '똠방', price: 42 });
const streamed = [];
for await (const stock of decodeStream(Stock, (await fetch('/stocks')).body!, { framing: 'lines' }))
  streamed.push(toPlain(Stock, stock));

const messages = [];
if (location.search.includes('arrow'))
  for await (const message of toArrow(Stock, (await fetch('/stocks')).body!, { framing: 'lines' }))
    messages.push(...message);

// Violations are reported in a later task.
await new Promise((resolve) => setTimeout(resolve, 200));
document.title = JSON.stringify({
  bytes: [...bytes],
  decoded: decode(Stock, bytes),
  streamed,
  violations,
  arrow: messages.length > 0 ? messages : undefined,
  precompiled: ranIn.includes('/precompiled.js'),
});
