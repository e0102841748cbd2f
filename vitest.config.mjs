import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path) => fileURLToPath(new URL(`src/${path}`, import.meta.url));

/** Tests import the package by its name, and get the source. */
export const alias = [
  { find: /^byteplan$/, replacement: source('index.ts') },
  { find: /^byteplan\/charsets$/, replacement: source('charsets.ts') },
  { find: /^byteplan\/charsets\/ebcdic-cjk$/, replacement: source('ebcdic-cjk.ts') },
  { find: /^byteplan\/(\w+)$/, replacement: source('$1/index.ts') },
];

export default defineConfig({
  resolve: { alias },
  test: {
    include: ['test/**/*.test.ts'],
    // These need more than Node, and have commands of their own.
    exclude: ['test/conformance/**', 'test/checks/**'],
    globalSetup: 'test/support/build.ts',
    setupFiles: 'test/support/warnings.ts',
    testTimeout: 120_000,
    coverage: {
      include: ['src/**/*.ts'],
      exclude: ['**/*.d.ts'],
      reporter: ['text'],
      skipFull: true,
      thresholds: { lines: 95 },
    },
  },
});
