import { defineConfig } from 'vitest/config';
import { alias } from '../../vitest.config.mjs';

export default defineConfig({
  resolve: { alias },
  test: { include: ['test/warehouse/*.test.ts'], globalSetup: 'test/support/build.ts', testTimeout: 300_000 },
});
