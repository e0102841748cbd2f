import { expect, test } from 'vitest';
import { runScript } from '../support/processes.js';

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
