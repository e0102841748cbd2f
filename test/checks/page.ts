// What the browser check runs in its page.
import 'byteplan/charsets';
import { ConvertData, Layout, configure, decode, encode } from 'byteplan';
import { toPlain } from 'byteplan/json';
import { decodeStream } from 'byteplan/stream';

@Layout({ charset: 'cp949' })
class Stock {
  @ConvertData(6, String) name!: string;
  @ConvertData(4, Number) price!: number;
}

let violations = 0;
addEventListener('securitypolicyviolation', () => violations++);
if (location.search.includes('walk')) configure({ compile: false });

const bytes = encode(Stock, { name: '똠방', price: 42 });
const streamed = [];
for await (const stock of decodeStream(Stock, (await fetch('/stocks')).body!, { framing: 'lines' }))
  streamed.push(toPlain(Stock, stock));

// Violations are reported in a later task.
await new Promise((resolve) => setTimeout(resolve, 200));
document.title = JSON.stringify({ bytes: [...bytes], decoded: decode(Stock, bytes), streamed, violations });
