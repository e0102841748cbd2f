// A user's minifier cannot shorten the names of members, since it does not know who else uses them. This does it for the
// build that bundlers take. Node's build keeps its names, for profiles and stack traces.
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { parseAst } from 'rollup/parseAst';
import { minify_sync as minify } from 'terser';
import { withoutComments } from './declarations.mjs';

/** The most usual in minified code come first. A name of those takes the fewest bits in gzip. */
const LETTERS = [...'tenisroahlcdufpgmbywvxkjqzSAIEONMRTBCDLFPUWVGHJKQXYZ'];
const costOf = (name) => [...name].reduce((sum, letter) => sum + Math.log2(LETTERS.indexOf(letter) + 12), 0);

const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));

/** The keys of object literals that are known to stay inside. Any other may be data, as in a spec. */
function innerKeys() {
  const keysIn = (file) =>
    withoutComments(readFileSync(`build/types/${file}.d.ts`, 'utf8')).match(
      /(?<=^ +(?:private )?(?:readonly )?)\w+(?=\??[:(;])/gm,
    );
  return new Set([
    'facts',
    ...[
      'plan/facts',
      'plan/field',
      'plan/planner',
      'plan/expressions/expression',
      'text/charset',
      'text/date-tokens',
      'text/time-zone',
      'text/instant',
      'codecs/strings/text/wide-code',
      'plan/names/outer-names',
      'codecs/strings/text/text-field',
      'codecs/checks/at-record-end',
      'codecs/ground/array-shape',
      'decorators/metadata',
      'codecs/strings/text/format',
      'codecs/fields/views/view',
      'runtime/cursor',
      'runtime/nesting',
      'errors/fault',
      'plan/names/reference',
      'plan/values/value-shape',
      'compile/program',
      'compile/evaluate',
      'runtime/reader',
      'runtime/trace',
      'plan/names/scope',
      'codecs/struct/struct-layout',
      'codecs/struct/struct-node',
    ].flatMap(keysIn),
  ]);
}

export function* nodesOf(node) {
  if (node.type) yield node;
  for (const part of Object.values(node)) if (typeof part === 'object' && part !== null) yield* nodesOf(part);
}

/** The parts of browsers that the library touches. Node's are the same. */
const WEB_INTERFACES =
  /^interface \w*(Stream|Transformer|Underlying|TextDecode|TextEncode|Blob|Body|Abort|Console)[^]*?^}/gm;
const DEPENDENCIES = ['@exodus/bytes', '@rgrove/parse-xml', '@uwdata/flechette', 'class-transformer', 'pako'];
/** Some object of a dependency has these, but the library never reads them there. */
const OWN_ALL_THE_SAME = ['content', 'node'];

/** The members that JavaScript, the platform, the dependencies and the published types have. */
function namesKnownOutside(types) {
  const compiler = join('node_modules/@typescript', `typescript-${process.platform}-${process.arch}`, 'lib');
  const declarationsIn = (folder, pattern = /./) =>
    filesIn(folder, '.d.ts')
      .filter((file) => pattern.test(file))
      .map((file) => withoutComments(readFileSync(file, 'utf8')));
  return [
    ...declarationsIn(compiler, /lib\.(es|decorators)/),
    ...declarationsIn(compiler, /lib\.dom\.d/)[0].match(WEB_INTERFACES),
    ...DEPENDENCIES.flatMap((name) => declarationsIn(join('node_modules', name))),
    ...declarationsIn(types),
  ].flatMap((source) => source.match(/\w+(?=\??[:(<])/g) ?? []);
}

/** How often each name of a member is used, the names that classes declare, and those that may be data or stand in generated code. */
function survey(sources) {
  const [uses, ofClasses, asText] = [new Map(), new Set(), new Set()];
  const inner = innerKeys();
  for (const node of sources.flatMap((source) => [...nodesOf(parseAst(source))])) {
    const name = node.computed ? undefined : (node.property ?? node.key)?.name;
    if (name) uses.set(name, (uses.get(name) ?? 0) + 1);
    if (node.type === 'MethodDefinition' || node.type === 'PropertyDefinition') ofClasses.add(name);
    if (node.type === 'AssignmentExpression' && node.left.object?.type === 'ThisExpression')
      ofClasses.add(node.left.property.name);
    if (node.type === 'ObjectExpression')
      for (const { key } of node.properties) (inner.has(key?.name) ? ofClasses : asText).add(key?.name);
    const text = node.type === 'TemplateElement' ? node.value.raw : node.type === 'Literal' ? node.raw : '';
    for (const [word] of text.matchAll(/(?<=\.)\w+|(?<=^['"])\w+(?=['"]$)/g)) asText.add(word);
  }
  return { uses, ofClasses, asText };
}

/** Terser folds constants and statements that esbuild and Vite leave. Functions stay where they are, since a moved one would be made anew on each call. */
function simplified(source) {
  const compress = { reduce_funcs: false, inline: 1, join_vars: false, passes: 2 };
  return minify(source, {
    module: true,
    ecma: 2020,
    mangle: false,
    compress,
    format: { preserve_annotations: true, beautify: true, indent_level: 2 },
  }).code;
}

/** Renames the members of the core's own classes, in every file. `types` is the folder of the published declarations. */
export function shortenMemberNames(folder, types) {
  const files = readdirSync(folder)
    .filter((name) => name.endsWith('.js'))
    .map((name) => join(folder, name));
  const sources = files.map((file) => readFileSync(file, 'utf8'));
  const { uses, asText } = survey(sources);
  const core = survey([sources[files.findIndex((file) => file.includes('core-'))]]);
  const kept = new Set([...asText, ...namesKnownOutside(types)]);
  for (const name of OWN_ALL_THE_SAME) kept.delete(name);
  const inner = [...core.uses.keys()]
    .filter((name) => core.ofClasses.has(name) && !kept.has(name))
    .toSorted((a, b) => core.uses.get(b) - core.uses.get(a));
  const free = [...LETTERS, ...LETTERS.flatMap((first) => LETTERS.map((second) => first + second))]
    .filter((name) => !uses.has(name) && !kept.has(name))
    .toSorted((a, b) => costOf(a) - costOf(b));
  const mangleCache = Object.fromEntries(inner.map((name, i) => [name, free[i]]));
  const mangleProps = new RegExp(`^(${inner.join('|')})$`);
  files.forEach((file, i) => {
    const { code } = transformSync(sources[i], { mangleProps, mangleCache });
    writeFileSync(file, file.includes('core-') ? simplified(code) : code);
  });
}
