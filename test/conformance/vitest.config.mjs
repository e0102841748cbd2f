import { existsSync } from 'node:fs';
import { defineConfig } from 'vitest/config';
import { alias } from '../../vitest.config.mjs';

if (!existsSync(new URL('../../../shared/vectors', import.meta.url))) {
  throw new Error('the conformance run reads vectors and samples from ../shared, which is missing');
}

// The usual run leaves the modules that `--mode precompiled` needs.
export default defineConfig(({ mode }) => ({
  resolve: { alias },
  test: {
    include: ['test/conformance/**/*.test.ts'],
    setupFiles: [
      'test/support/warnings.ts',
      ...(mode === 'precompiled' ? ['precompiled/use'] : ['precompiled/write', 'left-to-walker', 'generated']).map(
        (name) => `test/conformance/${name}.ts`,
      ),
    ],
    execArgv: mode === 'precompiled' ? ['--disallow-code-generation-from-strings'] : [],
    testTimeout: 120_000,
  },
}));
