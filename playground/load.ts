import '../src/ebcdic-cjk.js';
import * as cobol from '../src/cobol/index.js';
import { deflated } from '../src/deflate/index.js';
import * as core from '../src/index.js';
import { json } from '../src/json/index.js';
import { isCodec } from '../src/plan/declaration.js';
import type { Type } from '../src/plan/types.js';
import { framed } from '../src/stream/index.js';
import { loadXml } from '../src/xml/index.js';
import { languageOf } from './language.js';

/** What a layout may use without importing it. */
const NAMES = { ...core, ...cobol, deflated, framed, json };

/** The codecs that a script declares, after the one that it ends with. Those that come last are first, since they hold the others. */
function runScript(source: string): Map<string, Type> {
  if (/^\s*@\w/m.test(source))
    throw new SyntaxError(
      'Decorators need a compiler, which this page lacks. Write struct({ … }) in place of the class.',
    );
  const script = source
    .replace(/^import\s+(?:[^'"]*?\sfrom\s*)?['"]byteplan[^'"]*['"];?/gm, '')
    .replace(/^export\s+(?:default\s+)?/gm, '');
  const declared = Array.from(script.matchAll(/^(?:const|let|var)\s+([\w$]+)/gm), ([, name]) => name).toReversed();
  // A declaration has no value, so that of the script stays that of its last expression.
  const lookUp = `${script}\n;var $declared = () => [${declared.map((name) => `typeof ${name} === 'undefined' ? 0 : ${name}`)}];`;
  const run = new Function(
    ...Object.keys(NAMES),
    '$script',
    'const last = eval($script); return [last, ...$declared()];',
  );
  const [last, ...values]: unknown[] = run(...Object.values(NAMES), lookUp);
  const found = [
    ...(values.includes(last) ? [] : [['value', last]]),
    ...declared.map((name, i) => [name, values[i]]),
  ];
  const types = found.toSorted(([, a], [, b]) => Number(b === last) - Number(a === last));
  return new Map(types.filter((entry): entry is [string, Type] => isCodec(entry[1])));
}

/** A layout's types by name. The first is the one to show. */
export function typesIn(source: string): Map<string, Type> {
  const language = languageOf(source);
  if (language === 'JavaScript') return runScript(source);
  return new Map(Object.entries<Type>(language === 'XML layout' ? loadXml(source) : cobol.loadCopybook(source)));
}
