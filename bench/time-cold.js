// Prints the milliseconds from the first import to the first record, in a new process.
const start = performance.now();
const { ConvertData, decode } = await import('byteplan');
const isFull = process.argv[2] === 'full';
if (isFull) for (const entry of ['charsets', 'json', 'stream']) await import(`byteplan/${entry}`);

class Transfer {}
ConvertData(6, String)(Transfer.prototype, 'holder');
ConvertData(4, Number)(Transfer.prototype, 'amount');
ConvertData({ value: 8, format: 'yyyyMMdd' }, Date)(Transfer.prototype, 'day');
const name = isFull ? '\xc8\xab\xb1\xe6\xb5\xbf' : 'Hong  ';
const options = isFull ? { charset: 'cp949', timeZone: 'Asia/Seoul' } : {};
const { holder } = decode(Transfer, Buffer.from(`${name}125020240229`, 'latin1'), options);
const ms = performance.now() - start;
if (holder !== (isFull ? '홍길동' : 'Hong')) throw new Error(`read ${holder}`);
console.log(JSON.stringify({ ms }));
