// Builds the playground as one page, which opens from a disk or from any static host.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import { manualPages } from './playground-manual.mjs';
import { root } from './tools.mjs';

const source = (name) => join(root, 'playground', name);
const require = createRequire(import.meta.url);

async function bundle(path, settings) {
  const options = { entryPoints: [path], bundle: true, minify: true, target: 'es2022', write: false, ...settings };
  return (await build(options)).outputFiles[0].text;
}

/** Gives `contentsOf(name)` for each import for which that is some code. */
const madeModules = (contentsOf) => ({
  name: 'made',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /./ }, ({ path }) =>
      contentsOf(path) === undefined ? undefined : { path, namespace: 'made' },
    );
    onLoad({ filter: /./, namespace: 'made' }, ({ path }) => ({ contents: contentsOf(path), resolveDir: root }));
  },
});

/** The worker runs the command's own code, with these in place of what needs Node. */
function standInFor(name) {
  const from = (path) => `require(${JSON.stringify(path)})`;
  const node = from(source('worker/node.ts'));
  const bare = name.replace(/^node:/, '');
  if (name === 'jiti-babel')
    return `module.exports = ${from(join(require.resolve('jiti/package.json'), '../dist/babel.cjs'))}`;
  if (name === 'csv-parse') return `export * from 'csv-parse/browser/esm'`;
  if (name === './module.js') return `export * from ${JSON.stringify(source('worker/module.ts'))}`;
  if (name.endsWith('feeds/gunzip.js')) return `export * from ${JSON.stringify(source('gunzip.ts'))}`;
  // The page never calls these.
  if (/^(web-tree-sitter|.*\/(parquet|jobs|helpers|own-package|preprocessor)\.js)$/.test(name))
    return 'module.exports = {}';
  if (!isBuiltin(name) || name === 'buffer') return undefined;
  if (bare === 'path') return `module.exports = ${from('pathe')}`;
  return `module.exports = ${bare === 'assert' || bare === 'process' ? `${node}.${bare}` : `{ ...${node} }`}`;
}

async function inspectorScript() {
  const contents = `export * from './page-script.ts'; export * from './page-style.ts'; export * from './html-view.ts';`;
  const stdin = { contents, resolveDir: join(root, 'src/inspect') };
  const code = await bundle(undefined, { entryPoints: [], stdin, format: 'esm' });
  const { PAGE_FUNCTIONS, PANES, PANES_STYLE } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  return `${PAGE_FUNCTIONS}
    export { listView, inspector };
    export const [PANES, PANES_STYLE] = ${JSON.stringify([PANES, PANES_STYLE])};`;
}

const worker = await bundle(source('worker/main.ts'), {
  keepNames: true,
  inject: [source('worker/globals.ts')],
  plugins: [madeModules(standInFor)],
});
const inspector = await inspectorScript();
const main = await bundle(source('page/main.ts'), {
  define: { WORKER_SOURCE: JSON.stringify(worker), MANUAL: JSON.stringify(manualPages()) },
  plugins: [madeModules((name) => (name === 'inspector-script' ? inspector : undefined))],
});
// Inside a script, `<!--` changes how HTML looks for its end.
const script = main.replaceAll('<!--', '\\x3c!--');

// The page can load and send nothing, and neither can a layout. Only this script runs, so data cannot become one.
const hash = createHash('sha256').update(script).digest('base64');
const policy = `default-src 'none'; script-src 'sha256-${hash}' 'unsafe-eval'; worker-src blob:; style-src 'unsafe-inline'; img-src data:; form-action 'none'; base-uri 'none'`;

const style = await bundle(source('style.css'));
const page = readFileSync(source('index.html'), 'utf8')
  .replace('%POLICY%', policy)
  .replace('<!-- %STYLE% -->', () => `<style>${style}</style>`)
  .replace('<!-- %SCRIPT% -->', () => `<script>${script}</script>`);
const output = join(root, 'build/playground/index.html');
mkdirSync(join(output, '..'), { recursive: true });
writeFileSync(output, page);
console.log(`Open ${output}`);
