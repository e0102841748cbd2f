import { evaluation } from '../compile/evaluate.js';
import { PRECOMPILED_KEY, fingerprintOf } from '../compile/precompiled.js';
import { compileRead } from '../compile/read-emitter.js';
import { StepwiseProgram } from '../compile/stepwise.js';
import { compileWrite } from '../compile/write-emitter.js';
import { warn } from '../errors/warnings.js';
import type { Node } from '../plan/node.js';

const HEAD = `// Written by \`byteplan precompile\`. Import it before the first decode or encode.
// Write it again when a layout or byteplan changes.
/* eslint-disable */
// @ts-nocheck`;

/** The code that plans would generate, gathered as a module. */
export class PrecompiledModule {
  private readonly bodies = new Map<string, string>();

  /** Adds all that decoding, encoding and streams may run for a plan's node. */
  add(node: Node): void {
    evaluation.recorder = (body) => this.bodies.set(fingerprintOf(body), body);
    try {
      for (const generate of [compileRead, compileWrite, () => compileRead(node, new StepwiseProgram())]) {
        try {
          generate(node);
        } catch (error) {
          if (!(error instanceof RangeError)) throw error;
          warn(`${node.kind} is too large to compile, so it is interpreted`);
        }
      }
    } finally {
      evaluation.recorder = undefined;
    }
  }

  /** It has no import and no export, so it serves as an ES module, as CommonJS and in a script tag. */
  get source(): string {
    const entries = Array.from(this.bodies, ([key, body]) => `code.set('${key}', function (bound) {\n${body}\n});`);
    const registry = `const code = (globalThis[Symbol.for('${PRECOMPILED_KEY}')] ??= new Map());`;
    return [HEAD, '{', registry, ...entries, '}\n'].join('\n');
  }
}
