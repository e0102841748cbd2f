// Modules as `byteplan generate` makes them, but not formatted, and run in place.
import assert from 'node:assert/strict';
import { runInThisContext } from 'node:vm';
import { decode, encode } from 'byteplan';
import { ownLibrary, withoutTypes } from '../../src/cli/generate.js';
import { scanFields } from '../../src/decorators/scanner.js';
import { planOf } from '../../src/engine/plan-cache.js';
import { Uncovered } from '../../src/generate/covered.js';
import { moduleOf } from '../../src/generate/module.js';
import { isDecorated } from '../../src/plan/declaration.js';

export const sourceOfModule = (type, options?) =>
  moduleOf([{ name: 'T', node: planOf(type, options).node }], ownLibrary).typeScript;

export function isCovered(type, options?) {
  try {
    return Boolean(sourceOfModule(type, options));
  } catch (error) {
    if (error instanceof Uncovered) return false;
    throw error;
  }
}

export function generated(type, options?) {
  const script = withoutTypes(sourceOfModule(type, options)).replace(/^export (?=function)/gm, '');
  return runInThisContext(`(() => { 'use strict'; ${script}\nreturn { decode: decodeT, encode: encodeT }; })()`);
}

/** An instance may have properties that are not in its layout, and a key for a field that is absent. A module's record has neither. */
function asPlain(value) {
  if (typeof value !== 'object' || value === null || value instanceof Date || value instanceof Uint8Array)
    return value;
  if (Array.isArray(value)) return value.map(asPlain);
  const names = isDecorated(value.constructor)
    ? scanFields(value.constructor).map(({ property }) => property.name)
    : Object.keys(value);
  return names.flatMap((name) => (value[name] === undefined ? [] : [[name, asPlain(value[name])]]));
}

function outcomeOf(work) {
  try {
    return [{ value: asPlain(work()) }];
  } catch (error) {
    const { name, code, path, offset } = error;
    if (code === undefined) throw error;
    return [{ name, code, path, offset }, error];
  }
}

/** Holds a module against the library. Each function returns the outcome that they agree on. */
export function besideLibrary(type, options?) {
  const module = generated(type, options);
  const agreed = (own, library) => (input) => {
    const [expected, cause] = outcomeOf(() => library(type, input, options));
    const [found, error] = outcomeOf(() => own(input));
    assert.deepEqual(found, expected);
    // A mistake in generated code would otherwise pass for bad data.
    if (error && !cause.cause) assert.doesNotMatch(error.message, /(Type|Reference|Range)Error/);
    return expected;
  };
  return { decode: agreed(module.decode, decode), encode: agreed(module.encode, encode) };
}
