// A setup file: all that a test file decodes or encodes also goes through a generated module, if one can be made of its layout.
import { afterAll, expect } from 'vitest';
import { BAIL } from '../../src/compile/program.js';
import { Plan } from '../../src/plan/plan.js';
import { besideLibrary, isCovered } from '../support/generated.js';

/** How many layouts a file must have covered, so that a wrong refusal cannot hide its vectors. */
const LEAST_COVERED = {
  'vectors.test.ts': 500,
  'copybook-vectors.test.ts': 300,
  'header-vectors.test.ts': 80,
  'copybook-samples.test.ts': 12,
  'binary-samples.test.ts': 9,
  'gnucobol.test.ts': 400,
  'gcc.test.ts': 800,
  'bit-fields.test.ts': 3000,
};

const inputsByPlan = new Map();
let isWatching = true;

function watch(method, direction, inputOf) {
  const original = Plan.prototype[method];
  Plan.prototype[method] = function (options) {
    const code = original.call(this, options);
    if (!code || !isWatching || options?.limits) return code;
    if (!inputsByPlan.has(this)) inputsByPlan.set(this, []);
    return (...args) => {
      const result = code(...args);
      inputsByPlan.get(this).push([direction, inputOf(args, result)]);
      return result;
    };
  };
}

/** A module knows no classes. */
function withoutClasses(value) {
  try {
    return structuredClone(value);
  } catch {
    return undefined;
  }
}

watch('compiledRead', 'decode', ([bytes, start, end, reader], value) =>
  Uint8Array.from(bytes.subarray(start, value === BAIL ? Math.min(end, start + 4096) : reader.pos)),
);
watch('compiledWrite', 'encode', ([value]) => withoutClasses(value));

afterAll(() => {
  isWatching = false;
  const covered = [...inputsByPlan].filter(([plan]) => isCovered(plan.declaration, plan.layout));
  for (const [plan, inputs] of covered) {
    const both = besideLibrary(plan.declaration, plan.layout);
    for (const [direction, input] of inputs) both[direction](input);
  }
  const name = expect.getState().testPath.split('/').at(-1);
  expect(covered.length).toBeGreaterThanOrEqual(LEAST_COVERED[name] ?? 0);
}, 300_000);
