// Hand-written Buffer code for values that are not plain numbers or ASCII. It makes the checks that byteplan does, in their simplest form.
function check(holds, what) {
  if (!holds) throw new Error(what);
}

const readAddress = (b, at) =>
  `${b.readUInt8(at)}.${b.readUInt8(at + 1)}.${b.readUInt8(at + 2)}.${b.readUInt8(at + 3)}`;

function writeAddress(b, at, address) {
  for (const part of address.split('.')) b.writeUInt8(Number(part), at++);
}

const custom = {
  decode(b) {
    check(b.length === 13, 'wrong length');
    const color = { red: b.readUInt8(10), green: b.readUInt8(11), blue: b.readUInt8(12) };
    return { port: b.readUInt16BE(0), from: readAddress(b, 2), to: readAddress(b, 6), color };
  },
  encode({ port, from, to, color }) {
    const b = Buffer.allocUnsafe(13);
    b.writeUInt16BE(port, 0);
    writeAddress(b, 2, from);
    writeAddress(b, 6, to);
    b.writeUInt8(color.blue, b.writeUInt8(color.green, b.writeUInt8(color.red, 10)));
    return b;
  },
};

function readUuid(b, at) {
  const hex = b.toString('hex', at, at + 16);
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-${hex.slice(12, 16)}-${hex.slice(16, 20)}-${hex.slice(20)}`;
}

const writeUuid = (b, at, text) => check(b.write(text.replaceAll('-', ''), at, 'hex') === 16, 'no UUID');

const uuid = {
  decode(b) {
    check(b.length === 34, 'wrong length');
    return { id: readUuid(b, 0), parent: readUuid(b, 16), version: b.readUInt16BE(32) };
  },
  encode({ id, parent, version }) {
    const b = Buffer.allocUnsafe(34);
    writeUuid(b, 0, id);
    writeUuid(b, 16, parent);
    b.writeUInt16BE(version, 32);
    return b;
  },
};

/** The whole record is one string, which is then cut. That takes a character for one UTF-16 unit, as byteplan may not. */
const customerIn = (charset) => ({
  decode(b) {
    const line = b.toString(charset);
    const amount = Number(line.slice(36)) / 100;
    check(line.length === 46 && !Number.isNaN(amount), 'bad record');
    return {
      name: line.slice(0, 20).trimEnd(),
      city: line.slice(20, 32).trimEnd(),
      code: line.slice(32, 36).trimEnd(),
      amount,
    };
  },
  encode({ name, city, code, amount }) {
    const line =
      name.padEnd(20) + city.padEnd(12) + code.padEnd(4) + String(Math.round(amount * 100)).padStart(10, '0');
    check(line.length === 46, 'too long');
    return Buffer.from(line, charset);
  },
});

function toDecimal(digits, negative, scale) {
  check(/^\d+$/.test(digits), 'bad digit');
  const point = digits.length - scale;
  let first = 0;
  while (first < point - 1 && digits[first] === '0') first++;
  return `${negative ? '-' : ''}${digits.slice(first, point)}.${digits.slice(point)}`;
}

function toDigits(decimal, count, scale) {
  const [, whole, fraction] = /^-?(\d+)\.?(\d*)$/.exec(decimal);
  check(fraction.length <= scale && whole.length + scale <= count, 'too large');
  return (whole + fraction.padEnd(scale, '0')).padStart(count, '0');
}

function readText(b, at, width, scale) {
  const negative = b[at] === 0x2d;
  return toDecimal(b.toString('latin1', at + Number(negative), at + width), negative, scale);
}

function writeText(b, at, width, scale, decimal) {
  b.write(
    decimal[0] === '-' ? `-${toDigits(decimal, width - 1, scale)}` : toDigits(decimal, width, scale),
    at,
    'latin1',
  );
}

function readPacked(b, at, size, scale) {
  const hex = b.toString('hex', at, at + size);
  return toDecimal(hex.slice(0, -1), hex.at(-1) === 'd', scale);
}

function writePacked(b, at, size, scale, decimal) {
  b.write(toDigits(decimal, size * 2 - 1, scale) + (decimal[0] === '-' ? 'd' : 'c'), at, 'hex');
}

const decimals = {
  decode(b) {
    check(b.length === 42, 'wrong length');
    return {
      balance: readText(b, 0, 18, 2),
      rate: readText(b, 18, 10, 6),
      total: readPacked(b, 28, 10, 2),
      fee: readPacked(b, 38, 4, 2),
    };
  },
  encode({ balance, rate, total, fee }) {
    const b = Buffer.allocUnsafe(42);
    writeText(b, 0, 18, 2, balance);
    writeText(b, 18, 10, 6, rate);
    writePacked(b, 28, 10, 2, total);
    writePacked(b, 38, 4, 2, fee);
    return b;
  },
};

export default { custom, uuid, 'utf-16': customerIn('utf16le'), chars: customerIn('utf8'), decimals };
