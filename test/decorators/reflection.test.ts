// @module-tag process
import { createRequire } from 'node:module';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { reflection } from '../../src/decorators/reflection.js';
import { runScript } from '../support/processes.js';

const original = createRequire(import.meta.url)('reflect-metadata/no-conflict');

const USE = `
  class Row {}
  Reflect.metadata('design:type', Number)(Row.prototype, 'n');
  bp.ConvertData(1)(Row.prototype, 'n');
  console.log(bp.decode(Row, Uint8Array.of(0x37)).n, Reflect.getMetadata('key', Service));`;

test.for(['@abraham/reflection', 'reflect-metadata'])('a program that has loaded %s keeps it', (name) => {
  const script = `
    await import('${name}');
    class Service {}
    Reflect.defineMetadata('key', 'kept', Service);
    const { getMetadata } = Reflect;
    const bp = await import('byteplan');
    ${USE}
    console.log(getMetadata === Reflect.getMetadata);`;
  expect(runScript(script)).toBe('7 kept\ntrue\n');
});

test("byteplan's own serves a program that loads reflect-metadata later", () => {
  const script = `
    const bp = await import('byteplan');
    class Service {}
    Reflect.defineMetadata('key', 'kept', Service);
    await import('reflect-metadata');
    ${USE}`;
  expect(runScript(script)).toBe('7 kept\n');
});

test("byteplan's functions answer as reflect-metadata's do", () => {
  const owners = () => {
    class Parent {}
    class Child extends Parent {}
    function Older() {}
    Older.prototype = Object.create(Parent.prototype, { constructor: { value: Older } });
    return [Parent, Child, Older, Parent.prototype, Child.prototype];
  };
  const names = Object.keys(reflection).filter((name) => name.includes('Metadata'));
  const calls = fc.tuple(
    fc.constantFrom('defineMetadata', ...names),
    fc.constantFrom('a', 'b'),
    fc.option(fc.nat(), { nil: undefined }),
    fc.nat(4),
    fc.constantFrom(undefined, 'x'),
  );
  const answers = (library, list) => {
    const targets = owners();
    return list.map(([name, key, value, target, member]) => {
      const leading = name === 'defineMetadata' ? [key, value] : name.endsWith('Keys') ? [] : [key];
      return library[name](...leading, targets[target], member);
    });
  };
  fc.assert(
    fc.property(
      fc.array(calls, { minLength: 40, maxLength: 40 }),
      (list) => void expect(answers(reflection, list)).toEqual(answers(original, list)),
    ),
    { seed: 20261225 },
  );
  expect(Object.keys(reflection).toSorted()).toEqual(Object.keys(original).toSorted());
  for (const library of [reflection, original]) {
    const [Parent, Child] = owners();
    expect(library.decorate([() => undefined, () => Child, library.metadata('k', 1)], Parent)).toBe(Child);
    expect(library.getMetadata('k', Child)).toBe(1);
    expect(
      library.decorate([(_, name, { value }) => ({ value: name + value })], Parent, 'x', { value: 1 }),
    ).toEqual({ value: 'x1' });
  }
});
