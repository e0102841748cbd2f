import { configure, u32 } from 'byteplan';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeBy } from '../../src/cli/convert/decode.js';
import { onTerminal } from '../cli/terminal.js';
import { framed, recordFiles } from '../fuzz/layers/command.js';
import { assertWarehouseAgrees } from '../support/warehouse.js';

const SEED = Number(process.env.SEED ?? 20261225);

test('pyarrow and DuckDB read random layouts to the values of the JSON', async () => {
  configure({ onWarning() {} });
  const runs = [];
  for (const [{ codec, source }, values] of fc.sample(recordFiles, { seed: SEED, numRuns: 600 })) {
    const run = (format) =>
      onTerminal(
        (terminal) => decodeBy(codec, terminal, undefined, { framing: { prefix: u32 }, keepGoing: true, format }),
        framed(codec, values),
      );
    // The property of `toArrow` has the values that no column holds.
    if ((await run('arrow')).code === 0) runs.push(Object.assign(run, { label: source }));
  }
  expect(runs.length).toBeGreaterThan(550);
  await assertWarehouseAgrees(runs);
});
