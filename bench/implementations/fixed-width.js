// Its widths total characters and it has no repetition, so it runs the ASCII telegram as one flat row.
import { Parser, Stringifier } from '@evologi/fixed-width';
import { LAYOUTS } from '../workloads.js';
import { textField } from './text-fields.js';

const { items, ...head } = LAYOUTS.telegram.fields;
const STARTS = [0, 1, 2, 3].map((i) => Object.keys(head).length + i * 4);
const fields = [head, ...STARTS.map(() => items.list)].flatMap(Object.values).map((type) => {
  const { parse, format } = textField(type, 'ascii');
  return type.as === 'string' ? { width: type.text } : { width: type.text, cast: parse, stringify: format };
});
const parser = new Parser({ fields, eol: '\n' });
const stringifier = new Stringifier({ fields, eol: '\n', eof: false });

function decode(bytes) {
  const [row] = [...parser.write(bytes), ...parser.end()];
  const [kind, id, sentAt, name, account, branch, amount, memo, status, total] = row;
  const list = STARTS.map((at) => ({
    code: row[at],
    label: row[at + 1],
    quantity: row[at + 2],
    price: row[at + 3],
  }));
  return { kind, id, sentAt, name, account, branch, amount, memo, status, total, items: list };
}

function encode({ kind, id, sentAt, name, account, branch, amount, memo, status, total, items: list }) {
  const row = [kind, id, sentAt, name, account, branch, amount, memo, status, total];
  for (const { code, label, quantity, price } of list) row.push(code, label, quantity, price);
  return Buffer.from(stringifier.write(row) + stringifier.end());
}

export default { telegram: { decode, encode } };
