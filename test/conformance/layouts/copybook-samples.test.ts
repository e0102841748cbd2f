import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { decode } from 'byteplan';
import { loadCopybook } from 'byteplan/cobol';
import { explain, layoutOf } from 'byteplan/inspect';
import { beforeAll, describe, expect, test } from 'vitest';
import { byteplan } from '../../cli/command.js';
import { MODES, toHex } from '../../support/helpers.js';
import { importedModules, plainOf } from '../../support/imported.js';
import { scratchFolder } from '../../support/processes.js';
import { bytesAt, expectAsTables, jsonAt, textAt } from '../shared.js';
import { camelCase, leavesOf, valueAt, withPaths } from './paths.js';

const FOLDER = fileURLToPath(new URL('../../../../shared/samples/copybooks/', import.meta.url));
const samples = readdirSync(FOLDER)
  .filter((name) => name.endsWith('.expected.json'))
  .map((name) => jsonAt(`samples/copybooks/${name}`));
const scratch = scratchFolder();

function optionsOf({ floats, segments, framing }) {
  return {
    float: floats && 'ieee',
    select: segments && [segments],
    variableLength: segments && framing.kind !== 'fixed',
  };
}

function selectFlags(sample) {
  const { select, variableLength } = optionsOf(sample);
  const cases = select && Object.entries(select[0].cases).map((pair) => pair.join('='));
  return [select && ['--select', `${select[0].field}:${cases}`], variableLength && '--variable-length']
    .filter(Boolean)
    .flat();
}

function layoutFlags(sample) {
  return [
    '--charset',
    sample.options.charset,
    ...(sample.floats ? ['--float', 'ieee'] : []),
    ...selectFlags(sample),
  ];
}

function framingFlags({ framing: { kind, endian, countsHeader } }) {
  return kind === 'rdw'
    ? ['--framing', `rdw${endian === 'little' ? ':le' : ''}${countsHeader ? '' : ':exclusive'}`]
    : [];
}

/** A field whose bytes do not fit its picture is read as its source reads it, or is named in an error. */
function expectRecord(read, record) {
  const { value, error } = read;
  if (error !== undefined)
    return expect(record.loose ?? [], error).toContainEqual(expect.toSatisfy((path) => error.includes(path)));
  for (const [path, wanted] of leavesOf(withPaths(record.value, record.redefined))) {
    const found = valueAt(value, path);
    // The source prints a COMP-1 to 7 or 8 digits.
    expect(path === 'float01' ? Math.fround(wanted) : wanted, path).toBe(found);
  }
}

function attempt(work) {
  try {
    return { value: plainOf(work()) };
  } catch (error) {
    return { error: error.message };
  }
}

let modules;
beforeAll(async () => {
  modules = await importedModules(
    scratch,
    samples.map((sample) => [FOLDER + sample.copybook, ...layoutFlags(sample)]),
  );
}, 120_000);

describe.for(samples.map((sample, i) => [sample.data, sample, i]))('%s', ([, sample, index]) => {
  const data = bytesAt(`samples/copybooks/${sample.data}`);
  const load = (options) =>
    loadCopybook(bytesAt(`samples/copybooks/${sample.copybook}`), options)[camelCase(sample.record)];
  const flags = ['--layout', FOLDER + sample.copybook, ...layoutFlags(sample), ...framingFlags(sample)];

  test('the loaded layout and the imported classes give the expected values', () => {
    const loaded = load(optionsOf(sample));
    for (const record of sample.records) {
      const bytes = data.subarray(record.offset, record.offset + record.length);
      for (const mode of MODES) {
        const [own, imported] = [loaded, modules[index].default].map((type) =>
          attempt(() => decode(type, bytes, { ...sample.options, ...mode })),
        );
        expectRecord(own, record);
        expectRecord(imported, record);
        expect(imported.value).toEqual(own.value);
      }
    }
  });

  test('the command reads the whole file by flags alone', async () => {
    const { out, err } = await byteplan(['decode', FOLDER + sample.data, ...flags, '--keep-going']);
    const values = out
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line));
    const errors = new Map(
      Array.from(err.matchAll(/^byteplan: .*record (\d+)\b.*/gm), ([message, number]) => [
        Number(number) - 1,
        message,
      ]),
    );
    expect(values.length + errors.size, err).toBe(sample.count);
    sample.records.forEach((record, i) =>
      expectRecord(errors.has(i) ? { error: errors.get(i) } : { value: values.shift() }, record),
    );
  });

  async function expectAllRecords(own) {
    const { out, err } = await byteplan([
      'decode',
      FOLDER + sample.data,
      '--layout',
      FOLDER + sample.copybook,
      ...own,
    ]);
    const values = out
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(values, err).toHaveLength(sample.count);
    sample.records.forEach((record, i) => {
      for (const [path, wanted] of leavesOf(withPaths(record.value, record.redefined))) {
        const found = valueAt(values[i], path);
        // The source reads a blank number as 0.
        const mayBeBlank = record.loose?.includes(path) && wanted === 0;
        if (!(mayBeBlank && found === undefined))
          expect(found, `${i}: ${path}`).toBe(path === 'float01' ? Math.fround(wanted) : (wanted ?? undefined));
      }
    });
  }

  test('under --lenient and --salvage, the loose records too have the expected values', () =>
    expectAllRecords([...flags.slice(2), '--lenient', '--salvage']));

  test('as Arrow, Parquet and CSV it has the values of its JSON, with its select and without', async () => {
    const unselected = flags.filter((flag, i) => flag !== '--select' && flags[i - 1] !== '--select');
    for (const own of new Set([flags, sample.segments && sample.framing.kind === 'fixed' ? unselected : flags])) {
      // What is salvaged is absent, and spaces stand for it on the way back.
      const loose = ['--lenient', '--absent', 'spaces'];
      const run = (command, { format }, input) =>
        byteplan(
          [
            command,
            ...own,
            ...loose,
            ...(command === 'decode' ? ['--salvage'] : []),
            ...(format ? ['--format', format] : []),
          ],
          input,
        );
      await expectAsTables(run, data);
    }
  });

  test.runIf(['fixed', 'rdw'].includes(sample.framing.kind))('its parts and its jobs give the same', async () => {
    const run = (...more) => byteplan(['decode', FOLDER + sample.data, ...flags, '--keep-going', ...more]);
    const whole = await run();
    const parts = [await run('--part', '1/3'), await run('--part', '2/3'), await run('--part', '3/3')];
    expect(parts.map(({ out }) => out).join('')).toBe(whole.out);
    expect(await run('--jobs', '2')).toEqual(whole);
  });

  test('guess prints flags that yield those values', { timeout: 30_000 }, async () => {
    const { out, code } = await byteplan([
      'guess',
      FOLDER + sample.data,
      '--layout',
      FOLDER + sample.copybook,
      ...selectFlags(sample),
    ]);
    expect(code).toBe(0);
    await expectAllRecords(out.split('\n')[0].split(' '));
  });

  // Its first record has nothing but a count.
  test.skipIf(sample.records[0].length === 1)(
    'edit changes one field of one record, and no other byte',
    async () => {
      const [first] = sample.records;
      const leaves = [...leavesOf(withPaths(first.value, first.redefined))];
      const [path, old] = leaves.findLast(([, leaf]) => leaf !== '' && leaf !== null);
      const others = ['--lenient', '--absent', 'spaces', '--skip-last', String(sample.count - 1)];
      const value = typeof old === 'string' ? '7' : 7;
      const edited = await byteplan([
        'edit',
        FOLDER + sample.data,
        ...flags,
        ...others,
        '--set',
        `${path}=${value}`,
      ]);
      expect(edited.err).toContain(' 1 changed, 0 unchanged');
      const [before, after] = await Promise.all(
        [data, edited.bytes].map(async (bytes) =>
          JSON.parse((await byteplan(['decode', ...flags, ...others], bytes)).out),
        ),
      );
      const differing = [...leavesOf(after)].filter(([name, leaf]) => leaf !== valueAt(before, name));
      expect(differing).toContainEqual([path, value]);

      const type = load(optionsOf(sample));
      const { spans } = explain(type, data.subarray(first.offset, first.offset + first.length), sample.options);
      const { offset, length } = spans.find((span) => span.path === path);
      const start = first.offset + offset;
      const restored = Buffer.from(edited.bytes).fill(data.subarray(start, start + length), start, start + length);
      expect(toHex(restored)).toBe(toHex(data));
    },
  );

  test('with its fillers kept, it comes back byte for byte, but for the forms that are not the usual ones', async () => {
    const kept = [...flags, '--keep-fillers', '--keep-going'];
    const json = await byteplan(['decode', FOLDER + sample.data, ...kept]);
    const written = await byteplan(['encode', ...kept], json.out);
    expect(written.err).toBe('');
    expect((await byteplan(['decode', ...kept], written.bytes)).out).toBe(json.out);
    if (json.code !== 0) return;
    const isLoose = sample.records.some(({ loose }) => loose);
    const [space, plus] = sample.options.charset === 'ascii' ? [0x20, 0x2b] : [0x40, 0x4e];
    // Text is padded with spaces and not with low-values, a plus under a `-` is a space, and an unsigned COMP-3 ends in F and not in C.
    const unsignedPacked = layoutOf(load(optionsOf(sample))).filter(
      ({ path, kind }) =>
        kind.startsWith('packed') &&
        new RegExp(`${path.replace(/(?=.)/g, '-?')}\\s+PIC [^S]`, 'i').test(
          textAt(`samples/copybooks/${sample.copybook}`),
        ),
    );
    const signs = new Set(
      sample.framing.kind === 'fixed' ? unsignedPacked.map(({ offset, size }) => offset + size - 1) : [],
    );
    const usual = data.map((byte, i) => {
      const isPadding = (sample.lowValuePadding && byte === 0) || (isLoose && byte === plus);
      return signs.has(i % sample.size) ? byte | 0xf : isPadding && written.bytes[i] === space ? space : byte;
    });
    expect(toHex(written.bytes)).toBe(toHex(usual));
  });
});
