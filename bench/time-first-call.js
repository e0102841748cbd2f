// Prints the milliseconds from the import to the first decoded Payment, in a new process.
const bytes = new TextEncoder().encode('000042Ada     0001990');

async function byLibrary() {
  const { ConvertData, decode } = await import('byteplan');
  class Payment {}
  ConvertData(6, Number)(Payment.prototype, 'id');
  ConvertData(8, String)(Payment.prototype, 'payee');
  ConvertData({ value: 7, scale: 2 }, Number)(Payment.prototype, 'amount');
  return decode(Payment, bytes);
}

const byModule = async () => (await import('../build/bench/generated/payment.js')).decodePayment(bytes);

const start = performance.now();
const { amount } = await (process.argv[2] === 'module' ? byModule : byLibrary)();
const ms = performance.now() - start;
if (amount !== 19.9) throw new Error(`read ${amount}`);
console.log(JSON.stringify({ ms }));
