// What the random records are built with.
import * as bp from 'byteplan';
import fc from 'fast-check';
import { charsets, layout } from './leaves.js';

export const few = (values, minLength = 0, maxLength = 4) => fc.array(values, { minLength, maxLength });
export const record = (shape) => fc.record(shape, { noNullPrototype: true });

export const layoutOptions = fc.record(
  {
    endian: fc.constantFrom('big', 'little'),
    bitOrder: fc.constantFrom('msb', 'lsb'),
    pack: fc.constantFrom(1, 2, 4, 8, 'natural'),
    charset: charsets,
  },
  { requiredKeys: [] },
);

export function sourceOf(fields) {
  return `{ ${Object.entries(fields)
    .map(([name, { source }]) => `${name}: ${source}`)
    .join(', ')} }`;
}

export function structOf(fields, values, options?) {
  const codecs = Object.fromEntries(Object.entries(fields).map(([name, { codec }]) => [name, codec]));
  return layout(`struct(${sourceOf(fields)}, ${JSON.stringify(options)})`, bp.struct(codecs, options), values);
}

/** Values for those of the fields that have any. */
const valuesOf = (fields) =>
  record(
    Object.fromEntries(Object.entries(fields).flatMap(([name, { values }]) => (values ? [[name, values]] : []))),
  );
export const recordOf = (fields, options?) => structOf(fields, valuesOf(fields), options);
