// Plain JavaScript, tsx and the command check no types, so a misspelt option would otherwise be dropped in silence.
import { show } from '../errors/show.js';
import { warn, warnOnce } from '../errors/warnings.js';
import { DEFAULT_LIMITS } from '../runtime/limits.js';
import { type CallOptions, DEFAULT_LAYOUT } from './options.js';

export const LAYOUT_OPTIONS: readonly string[] = Object.keys(DEFAULT_LAYOUT);

const CALL_OPTIONS = [
  ...LAYOUT_OPTIONS,
  'context',
  'allowTrailing',
  'compile',
  'limits',
  'framing',
  'newline',
  'blockSize',
  'skip',
  'onError',
  'resync',
  'skipBytes',
  'skipLast',
  'skipLastBytes',
  'redact',
];

/** What other libraries call an option. */
const SYNONYMS: Record<string, RegExp> = {
  scale: /^(decimal|places|fraction)/,
  value: /^(width|length|size|count)$/,
  digits: /^(width|length|size|precision)$/,
  charset: /^(encoding|codepage)$/,
  endian: /^byteorder$|endian/,
};

/** How many characters must be added, dropped or changed to make one word of the other. */
function distance(first: string, second: string): number {
  let row = Array.from({ length: second.length + 1 }, (_, i) => i);
  for (const char of first) {
    const next = [row[0] + 1];
    for (let i = 0; i < second.length; i++)
      next.push(Math.min(row[i] + Number(char !== second[i]), row[i + 1] + 1, next[i] + 1));
    row = next;
  }
  return row[second.length];
}

/** The known name that `name` is a misspelling, a shortening or a lengthening of. */
export function nearMiss(name: string, known: readonly string[]): string | undefined {
  const given = name.toLowerCase();
  const scores = known.map((option) => {
    const wanted = option.toLowerCase();
    const edits = distance(given, wanted);
    const [shorter, longer] = given.length < wanted.length ? [given, wanted] : [wanted, given];
    const near =
      edits <= (shorter.length > 4 ? 2 : 1) ||
      (shorter.length > 3 && edits < shorter.length && longer.startsWith(shorter));
    return near ? edits : Infinity;
  });
  const best = Math.min(...scores);
  return best === Infinity ? undefined : known[scores.indexOf(best)];
}

/** The known name that is most like this one, however little that is. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  const edits = known.map((other) => distance(name.toLowerCase(), other.toLowerCase()));
  return nearMiss(name, known) ?? known[edits.indexOf(Math.min(...edits))];
}

function ignored(name: string, owner: string, nearest: string | undefined, known: readonly string[]): string {
  const fix = nearest ? `did you mean ${nearest}?` : `the options are ${known.join(', ')}`;
  return `${owner} has no option ${show(name)}, so it is ignored; ${fix}`;
}

/** A warning's text for each option of a declaration that is not among `known`. */
export function unknownOptions(owner: string, options: unknown, known: readonly string[]): string[] {
  if (options === undefined || options === null) return [];
  if (typeof options !== 'object') return [`${owner} takes an object of options, so ${show(options)} is ignored`];
  return Object.entries(options).flatMap(([name, value]) => {
    if (value === undefined || known.includes(name)) return [];
    const synonym = known.find((option) => SYNONYMS[option]?.test(name.toLowerCase()));
    return ignored(name, owner, synonym ?? nearMiss(name, known), known);
  });
}

/** `unknownOptions`, for an object that may have other members too: only a near miss of one that it lacks counts. */
export function misspeltOptions(owner: string, options: object, known: readonly string[]): string[] {
  const lacking = known.filter((option) => !(option in options));
  return Object.keys(options).flatMap((name) => {
    const nearest = nearMiss(name, lacking);
    return nearest === undefined ? [] : ignored(name, owner, nearest, known);
  });
}

/** By type: the unknown keys that have been looked at, so that passing one again costs only a look-up. */
const checkedKeys = new WeakMap<object, Set<string>>();

function checkKey(type: object, owner: string, name: string, known: readonly string[]): void {
  const checked = checkedKeys.get(type) ?? new Set();
  if (checked.has(name)) return;
  const nearest = nearMiss(name, known);
  if (nearest !== undefined) warn(ignored(name, owner, nearest, []));
  checkedKeys.set(type, checked.add(name));
}

/** The valid option that stood last in each place. Calls repeat their keys, and comparing is faster than looking up. */
const lastValid: string[] = [];

/** The options of a call may be shared with other code, so only a near miss is a mistake. */
export function checkCallOptions(type: object, options: CallOptions): void {
  let place = 0;
  for (const name in options) {
    if (name === lastValid[place]) place++;
    else if (CALL_OPTIONS.includes(name)) lastValid[place++] = name;
    else checkKey(type, 'the call', name, CALL_OPTIONS);
  }
  if (options.redact !== undefined && typeof options.redact !== 'boolean')
    warnOnce(type, `redact must be true or false, so ${show(options.redact)} is ignored`);
  if (!options.limits) return;
  for (const name in options.limits)
    if (!(name in DEFAULT_LIMITS)) checkKey(type, 'limits', name, Object.keys(DEFAULT_LIMITS));
}
