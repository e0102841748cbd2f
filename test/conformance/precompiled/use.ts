// A setup file of the second run, in which nothing can be evaluated and no layout may lack its code.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { watchCompiling } from '../../support/probes.js';
import { modulePath } from './modules.js';

assert.throws(() => new Function(''), EvalError);
createRequire(import.meta.url)(modulePath());
watchCompiling((plan, code) => assert.ok(code, `${plan.node.kind} has no precompiled code`));
