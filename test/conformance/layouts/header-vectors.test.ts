import { decode, encode, sizeOf } from 'byteplan';
import { layoutOf } from 'byteplan/inspect';
import { beforeAll, describe, expect, test } from 'vitest';
import { loadLayout } from '../../../src/cli/layouts/load-layout.js';
import { byteplan } from '../../cli/command.js';
import { MODES, hex, toHex } from '../../support/helpers.js';
import { importedModules, plainOf } from '../../support/imported.js';
import { scratchFolder } from '../../support/processes.js';
import { jsonAt } from '../shared.js';
import { leavesOf, valueAt } from './paths.js';

const vectors = jsonAt('vectors/c-headers.json');
const scratch = scratchFolder();
const fileOf = ({ id, header }) => scratch.write(`${id}.h`, header);
const nameOf = ({ struct }) => struct.split(' ').at(-1);

let modules;
beforeAll(async () => {
  modules = await importedModules(
    scratch,
    vectors.map((vector) => [fileOf(vector), '--abi', vector.abi]),
  );
}, 120_000);

describe.for(vectors.map((vector, i) => [vector.id, vector, i]))('%s', ([, vector, index]) => {
  const load = () => loadLayout(fileOf(vector), { abi: vector.abi, type: vector.struct });

  test('the members lie where the compiler put them', async () => {
    const type = await load();
    const isFlexible = vector.fields.some(({ flexible }) => flexible);
    expect(sizeOf(type)).toBe(isFlexible ? undefined : vector.size);
    const rows = new Map(layoutOf(type).map((row) => [row.path, row]));
    for (const { path, offset, length, bitOffset, bitLength, flexible } of vector.fields) {
      const row = rows.get(path);
      if (bitLength)
        expect([row.offset * 8 + (row.bitOffset ?? 0), row.bitLength ?? row.size * 8], path).toEqual([
          bitOffset,
          bitLength,
        ]);
      else expect([row.offset, row.size], path).toEqual([offset, flexible ? undefined : length]);
    }
  });

  test('the command reads the value, and writes the bytes', async () => {
    const flags = ['--layout', fileOf(vector), '--abi', vector.abi, '--type', nameOf(vector)];
    const { out, err } = await byteplan(['decode', ...flags], hex(vector.hex));
    expect(err).toBe('');
    for (const [path, wanted] of leavesOf(vector.value)) expect(valueAt(JSON.parse(out), path), path).toBe(wanted);
    for (const json of [out, JSON.stringify(vector.value)])
      expect(toHex((await byteplan(['encode', ...flags], json)).bytes)).toBe(vector.hex);
  });

  test('the imported class reads and writes the same', async () => {
    const value = plainOf(decode(await load(), hex(vector.hex)));
    const type = modules[index][nameOf(vector)];
    for (const mode of MODES) {
      const instance = decode(type, hex(vector.hex), mode);
      expect(plainOf(instance)).toStrictEqual(value);
      expect(toHex(encode(type, instance, mode))).toBe(vector.hex);
    }
  });
});
