// @module-tag process
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { runScript, scratchFolder } from '../support/processes.js';

// There it finds byteplan though the benchmarks are not installed.
const cases = scratchFolder().write('cases.js', readFileSync('bench/sweep-fields.js'));

const EVERY_FIELD = `
  import { encode, decode, struct, u8 } from 'byteplan';
  import { toPlain } from 'byteplan/json';
  import { jsonSchemaOf, sample, specOf } from 'byteplan/schema';
  import { CASES } from '${pathToFileURL(cases)}';

  // A function's source shows the names that were shortened.
  const withoutSource = (key, value) => (typeof value === 'string' && /=>|function/.test(value) ? key : value);
  for (const { name, field, value } of CASES) {
    const type = struct({ before: u8, ...(Object.getPrototypeOf(field) === Object.prototype ? field : { field }) });
    const bytes = encode(type, value ? { before: 1, field: value(1) } : sample(type));
    console.log(name, JSON.stringify([[...bytes], toPlain(type, decode(type, bytes)), specOf(type), jsonSchemaOf(type)], withoutSource));
  }`;

test("the build for bundlers, with its short names, gives the bytes, JSON and specs of Node's", () => {
  const lines = runScript(EVERY_FIELD).split('\n');
  expect(lines.length).toBeGreaterThan(190);
  expect(runScript(EVERY_FIELD, ['--conditions=module']).split('\n')).toEqual(lines);
});
