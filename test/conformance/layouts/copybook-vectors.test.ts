import { LayoutError, decode, encode, sizeOf } from 'byteplan';
import { loadCopybook } from 'byteplan/cobol';
import { explain } from 'byteplan/inspect';
import { beforeAll, describe, expect, test } from 'vitest';
import { MODES, expectFailure, hex, toHex } from '../../support/helpers.js';
import { importedModules, plainOf } from '../../support/imported.js';
import { scratchFolder } from '../../support/processes.js';
import { expectSurvivesJson, jsonAt } from '../shared.js';
import { camelCase, withPaths } from './paths.js';

const vectors = jsonAt('vectors/copybooks.json');
const good = vectors.filter(({ errorLine }) => errorLine === undefined);
const scratch = scratchFolder();
let modules;

beforeAll(async () => {
  const argumentsOf = ({ id, copybook, options: { charset, replacing = {} } }) => [
    scratch.write(`${id}.cpy`, copybook),
    '--charset',
    charset,
    ...Object.entries(replacing).flatMap((pair) => ['--replacing', pair.join('=')]),
  ];
  modules = await importedModules(scratch, good.map(argumentsOf));
}, 120_000);

function withoutGaps(bytes, gaps = []) {
  const copy = bytes.slice();
  for (const { offset, length } of gaps) copy.fill(0, offset, offset + length);
  return toHex(copy);
}

/** The getters of an instance and of those inside it. */
function conditionsOf(value) {
  if (typeof value !== 'object') return {};
  const getters = Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(value))).filter(
    ([, { get }]) => get,
  );
  return Object.assign(
    Object.fromEntries(getters.map(([name]) => [name, value[name]])),
    ...Object.values(value).map(conditionsOf),
  );
}

describe.for(good.map((vector, i) => [vector.id, vector, i]))('%s', ([, vector, index]) => {
  const {
    copybook,
    options: { charset, replacing },
    value,
    redefined,
    gaps,
  } = vector;
  const name = camelCase(vector.record ?? 'RECORD');
  const bytes = hex(vector.hex);
  const whole = withPaths(value, redefined);
  // Where the first of the items that share bytes is not valid, another gives them.
  const least = vector.gaps?.length && vector.invalid?.length ? whole : value;

  function expectVector(type) {
    for (const mode of MODES) {
      const options = { charset, ...mode };
      const decoded = decode(type, bytes, options);
      expect(plainOf(decoded)).toStrictEqual(whole);
      if (vector.readOnly) continue;
      for (const given of [least, decoded])
        expect(withoutGaps(encode(type, given, options), gaps)).toBe(withoutGaps(bytes, gaps));
    }
  }

  test('loaded', () => {
    const records = loadCopybook(copybook, { replacing });
    expectVector(records[name]);
    const sizes = Object.entries(
      vector.records ?? { [name]: vector.maxSize === undefined ? vector.size : undefined },
    );
    expect(Object.entries(records).map(([key, type]) => [key, sizeOf(type, { charset })])).toEqual(
      sizes.map(([key, size]) => [vector.records ? camelCase(key) : key, size]),
    );
    const spans = new Map(
      explain(records[name], bytes, { charset }).spans.map(({ path, offset, length }) => [
        path,
        { offset, length },
      ]),
    );
    const valid = vector.fields.filter(({ path }) => !vector.invalid?.some((invalid) => path.startsWith(invalid)));
    for (const { path, offset, length } of valid) expect(spans.get(path), path).toEqual({ offset, length });
  });

  test.skipIf(vector.readOnly)('the fillers hold what COBOL put there, or are kept', () => {
    const kept = loadCopybook(copybook, { replacing, keepFillers: true })[name];
    const isWhole = !vector.invalid?.length || !gaps?.length;
    if (isWhole) expectSurvivesJson(kept, decode(kept, bytes, { charset }), vector.hex, { charset });
    if (isWhole && !vector.id.startsWith('sync'))
      expect(toHex(encode(loadCopybook(copybook, { replacing })[name], least, { charset }))).toBe(vector.hex);
    expect(plainOf(decode(kept, bytes, { charset }))).toMatchObject(value);
  });

  test('imported', () => {
    const type = modules[index][name[0].toUpperCase() + name.slice(1)];
    expectVector(type);
    expect(conditionsOf(decode(type, bytes))).toEqual(vector.conditions ?? {});
  });
});

test.for(vectors.filter(({ errorLine }) => errorLine))('$id', ({ copybook, errorLine }) => {
  expectFailure(LayoutError, () => loadCopybook(copybook), { message: new RegExp(`^line ${errorLine}: `) });
});
