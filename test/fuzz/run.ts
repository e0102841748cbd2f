// npm run fuzz -- --seconds 600 --seed 1 [--only "part of a property's name"]
import { parseArgs } from 'node:util';
import { configure } from 'byteplan';
import fc from 'fast-check';
import { properties } from './properties.js';

const RUNS_PER_ROUND = 200;
const { values: flags } = parseArgs({
  options: {
    seconds: { type: 'string', default: '60' },
    seed: { type: 'string', default: String(Date.now() % 1e9) },
    only: { type: 'string', default: '' },
  },
});

configure({ onWarning() {} });
const open = new Map(Object.entries(properties).filter(([name]) => name.includes(flags.only)));
const deadline = Date.now() + Number(flags.seconds) * 1000;
let cases = 0;
let findings = 0;

console.log(`Fuzzing ${open.size} properties for ${flags.seconds} s from the seed ${flags.seed}`);
for (let seed = Number(flags.seed); open.size > 0 && Date.now() < deadline; seed++) {
  for (const [name, property] of open) {
    const result = await fc.check(property, { seed, numRuns: RUNS_PER_ROUND, interruptAfterTimeLimit: 30_000 });
    cases += result.numRuns;
    if (!result.failed) continue;
    findings++;
    open.delete(name);
    console.log(
      `\nFAILED with the seed ${seed}: ${name}\n${fc.stringify(result.counterexample)}\n${result.errorInstance?.stack}`,
    );
  }
}
console.log(`${cases} cases, ${findings} findings`);
process.exitCode = findings > 0 || cases === 0 ? 1 : 0;
