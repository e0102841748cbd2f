// The record of `payment.ts`, declared in ways that might send the command a slower way.
import { ConvertData, struct, switchOn, text } from 'byteplan';
import { Expose, Transform } from 'class-transformer';
import { Payment } from './payment.ts';

const DATE = { value: 8, format: 'yyyyMMdd' };
const rest = {
  name: text(20),
  city: text(12),
  amount: text({ value: 10, scale: 2 }, Number),
  paidOn: text(DATE, Date),
};

export class Plain extends Payment {}

export class Renamed {
  @Expose({ name: 'ID' }) @ConvertData(8, Number) id!: number;
  @ConvertData(20, String) name!: string;
  @ConvertData(12, String) city!: string;
  @ConvertData({ value: 10, scale: 2 }, Number) amount!: number;
  @ConvertData(DATE, Date) paidOn!: Date;
}

export class Transformed extends Payment {}
Transform(({ value }) => value)(Transformed.prototype, 'name');

export const Switched = struct({
  kind: text(1),
  body: switchOn('kind', { '0': struct({ id: text(7, Number), ...rest }), X: struct({ all: text(57) }) }),
});

/** Each line lacks its last field. */
export const Trimmed = struct({ id: text(8, Number), ...rest, note: text(10) });
