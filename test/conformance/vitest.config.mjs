import { existsSync } from 'node:fs';
import { defineConfig } from 'vitest/config';
import { alias } from '../../vitest.config.mjs';

if (!existsSync(new URL('../../../shared/vectors', import.meta.url))) {
  throw new Error('the conformance run reads vectors and samples from ../shared, which is missing');
}

export default defineConfig({
  resolve: { alias },
  test: {
    include: ['test/conformance/**/*.test.ts'],
    setupFiles: 'test/support/warnings.ts',
    testTimeout: 120_000,
  },
});
