// Type-checked, never run, by test/decorators/modes.test.ts.

import { type Infer, decode, encode, struct, text, zoned } from 'byteplan';
import { binary, dbcs, edited, filler, loadCopybook, occurs } from 'byteplan/cobol';

export const Invoice = struct({
  count: zoned({ digits: 1 }),
  mark: filler(text(2), 'NO'),
  total: edited('ZZ9.99', { absent: ' ' }),
  serial: binary({ digits: 20, as: BigInt }),
  names: occurs(dbcs(4), 'count', { max: 9 }),
});
export const invoice: Infer<typeof Invoice> = { count: 0, total: undefined, serial: 1n, names: ['山'] };
invoice.serial satisfies bigint;
encode(Invoice, { total: 1, serial: 1n, names: [] });
// @ts-expect-error A filler's value must fit its codec.
filler(text(2), 1);
// @ts-expect-error An edited number is no string without `as`.
encode(edited('Z9'), '1');

export const records = loadCopybook<{ account: { id: number } }>('');
decode(records.account, new Uint8Array(0)).id satisfies number;
export const loose = loadCopybook('', { select: [{ field: 'KIND', cases: { C: 'COMPANY' } }] });
// @ts-expect-error There are two kinds of float.
loadCopybook('', { float: 'vax' });
