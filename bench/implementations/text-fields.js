// Padded text as people write it by hand. The peers, which have no such types, use it too.
import iconv from 'iconv-lite';

export function parseNumber(text) {
  const value = Number(text);
  if (Number.isNaN(value)) throw new Error(`not a number: ${text}`);
  return value;
}

export function parseDate(text) {
  const part = (start, end) => parseNumber(text.slice(start, end));
  return new Date(Date.UTC(part(0, 4), part(4, 6) - 1, part(6, 8), part(8, 10), part(10, 12), part(12, 14)));
}

export function formatNumber(value, width) {
  const text = String(value).padStart(width, '0');
  if (text.length > width) throw new Error(`too large: ${value}`);
  return text;
}

export function formatDate(date) {
  const day = date.getUTCFullYear() * 1e4 + (date.getUTCMonth() + 1) * 100 + date.getUTCDate();
  return day + formatNumber(date.getUTCHours() * 1e4 + date.getUTCMinutes() * 100 + date.getUTCSeconds(), 6);
}

export function padded(bytes, buffer, at, width) {
  if (bytes.length > width) throw new Error('too long');
  bytes.copy(buffer, at);
  buffer.fill(0x20, at + bytes.length, at + width);
}

/** `parse` and `format` for a text field of the workloads, and `read` and `write` on a Buffer. */
export function textField({ text: width, as, scale }, charset) {
  const factor = 10 ** scale;
  const { parse, format } = {
    string: { parse: (text) => text.trimEnd(), format: (text) => text.padEnd(width) },
    number: {
      parse: (text) => parseNumber(text) / factor,
      format: (value) => formatNumber(Math.round(value * factor), width),
    },
    date: { parse: parseDate, format: formatDate },
  }[as];
  const legacy = as === 'string' && charset === 'cp949';
  return {
    parse,
    format,
    read: legacy
      ? (buffer, at) => parse(iconv.decode(buffer.subarray(at, at + width), charset))
      : (buffer, at) => parse(buffer.toString('latin1', at, at + width)),
    write: legacy
      ? (value, buffer, at) => padded(iconv.encode(value, charset), buffer, at, width)
      : (value, buffer, at) => buffer.write(format(value), at, width, 'latin1'),
  };
}
