// Builds the playground as one page, which opens from a disk or from any static host.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { root } from './tools.mjs';

const source = (name) => join(root, 'playground', name);

function bundle(path, settings) {
  const options = { entryPoints: [path], bundle: true, minify: true, target: 'es2022', write: false, ...settings };
  return buildSync(options).outputFiles[0].text;
}

const worker = bundle(source('worker.ts'), { keepNames: true });
// Inside a script, `<!--` changes how HTML looks for its end.
const script = bundle(source('main.ts'), { define: { WORKER_SOURCE: JSON.stringify(worker) } }).replaceAll(
  '<!--',
  '\\x3c!--',
);
const inspector = bundle(join(root, 'src/inspect/page-script.ts'), { format: 'esm' });
const { PAGE_SCRIPT } = await import(`data:text/javascript,${encodeURIComponent(inspector)}`);

// The page can load and send nothing, and neither can a layout. Only these two scripts run, so data cannot become one.
const hashes = [script, PAGE_SCRIPT].map(
  (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`,
);
const policy = `default-src 'none'; script-src ${hashes.join(' ')} 'unsafe-eval'; worker-src blob:; style-src 'unsafe-inline'; form-action 'none'; base-uri 'none'`;

const page = readFileSync(source('index.html'), 'utf8')
  .replace('%POLICY%', policy)
  .replace('<!-- %STYLE% -->', () => `<style>${bundle(source('style.css'))}</style>`)
  .replace('<!-- %SCRIPT% -->', () => `<script>${script}</script>`);
const output = join(root, 'build/playground/index.html');
mkdirSync(join(output, '..'), { recursive: true });
writeFileSync(output, page);
console.log(`Open ${output}`);
