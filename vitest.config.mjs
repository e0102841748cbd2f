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

const transpiled = (path) => fileURLToPath(new URL(`.transpiled/${path}`, import.meta.url));

const toTranspiled = [
  ...alias.map(({ find, replacement }) => ({
    find,
    replacement: replacement.replace(source(''), transpiled('')).replace(/ts$/, 'js'),
  })),
  { find: /^(\.\.\/)+src\//, replacement: transpiled('') },
];

// `npm test` is the mode `quick`, and leaves out the tag `process`. `npm run coverage` runs all.
export default defineConfig(({ mode }) => ({
  resolve: { alias: mode === 'quick' ? toTranspiled : alias },
  test: {
    include: ['test/**/*.test.ts'],
    // These need more than Node, and have commands of their own.
    exclude: ['test/conformance/**', 'test/checks/**', 'test/warehouse/**'],
    tags: [{ name: 'process', description: 'It starts Node, a compiler or another program.' }],
    globalSetup: mode === 'quick' ? 'test/support/transpile.ts' : 'test/support/build.ts',
    server: { deps: { external: [/\.transpiled/] } },
    maxWorkers: '100%',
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
}));
