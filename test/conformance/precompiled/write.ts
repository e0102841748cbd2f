// A setup file of the first run: it precompiles each layout that a test file uses, and minifies the module.
import { writeFileSync } from 'node:fs';
import { transformSync } from 'esbuild';
import { afterAll } from 'vitest';
import { PrecompiledModule } from '../../../src/cli/precompiled-module.js';
import { watchCompiling } from '../../support/probes.js';
import { modulePath } from './modules.js';

const path = modulePath();
const used = new Set();
watchCompiling((plan) => used.add(plan.node));

afterAll(() => {
  const module = new PrecompiledModule();
  for (const node of used) module.add(node);
  writeFileSync(path, transformSync(module.source, { minify: true }).code);
}, 120_000);
