// Bundles what tsc has emitted into build/js. Run it through `npm run build`.
import { withoutCommand } from './scripts/without-command.mjs';

const library = Object.fromEntries(
  [
    'index',
    'charsets',
    'ebcdic-cjk',
    'stream/index',
    'xml/index',
    'cobol/index',
    'json/index',
    'buffer/index',
    'inspect/index',
    'schema/index',
    'arrow/index',
    'deflate/index',
  ].map((path) => [path.split('/')[0], `build/js/${path}.js`]),
);

function commonJsPath(id) {
  if (id === 'class-transformer') return './class-transformer.js';
  return id.startsWith('@exodus/bytes/') ? './exodus-bytes.js' : id;
}

/** Rollup orders modules as the first entry in the alphabet imports them. This makes that the order of `src/index.ts`. */
const inOrderOfIndex = {
  name: 'in-order-of-index',
  transform: (code, id) => (/arrow.index\.js$/.test(id) ? `import '../index.js';\n${code}` : null),
};

function bundle(format, dir, input, { paths, chunks, plugins = [] } = {}) {
  return {
    input,
    plugins: [inOrderOfIndex, ...plugins],
    external: (id) => !id.startsWith('.') && !id.startsWith('build/') && !id.includes('/build/js/'),
    // All that `byteplan` itself needs is one file, since each file adds to the time that importing takes.
    output: {
      format,
      dir,
      paths,
      manualChunks: { core: [library.index], ...chunks },
      chunkFileNames: '[name]-[hash].js',
      hoistTransitiveImports: false,
    },
    onwarn(warning) {
      throw new Error(warning.message);
    },
  };
}

export default [
  bundle('es', 'dist/esm', library, { plugins: [withoutCommand] }),
  bundle(
    'cjs',
    'dist/cjs',
    { ...library, cli: 'build/js/cli/main.js', helper: 'build/js/cli/helper-main.js' },
    {
      paths: commonJsPath,
      // `import` scans an entry point's file for its exports, so that file should be short.
      chunks: { streams: [library.stream], plain: [library.json], legacy: ['build/js/text/charsets/legacy.js'] },
    },
  ),
];
