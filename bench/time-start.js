// Prints the milliseconds that importing the package takes, and the first calls on a class of 30 fields.
const before = performance.now();
const { ByteProperty, ConvertData, decode, encode, u32 } = await import('byteplan');
const imported = performance.now();

class Wide {}
const kinds = [ByteProperty(u32), ConvertData(4, String), ConvertData(4, Number)];
for (let i = 0; i < 30; i++) kinds[i % 3](Wide.prototype, `field${i}`);
const payload = new Uint8Array(120).fill(0x31);

const declared = performance.now();
const value = decode(Wide, payload);
const decoded = performance.now();
encode(Wide, value);
const encoded = performance.now();
console.log(
  JSON.stringify({
    import: imported - before,
    'first decode': decoded - declared,
    'first encode': encoded - decoded,
  }),
);
