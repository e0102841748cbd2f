import { planOf } from '../../engine/plan-cache.js';
import { plural, printable } from '../../errors/show.js';
import { withoutStacks } from '../convert/pump.js';
import { type Flags, isUnframed, optionsOf } from '../flags.js';
import { type Dialects, withSettings } from '../layouts/dialects.js';
import { kindOf } from '../layouts/files.js';
import { asStreamType, loadLayout } from '../layouts/load-layout.js';
import { withOutput } from '../output.js';
import { type Terminal, complain, withWarnings } from '../terminal.js';
import { type Sample, readSample } from './sample.js';
import { type Candidate, Search, isTie, readAlike } from './search.js';
import type { Trial } from './trial.js';

/** Below this, it is more likely that the layout is another file's than that the data is dirty. */
const LEAST_FIT = 0.6;
const MOST_RUNNERS_UP = 3;
const NOT_REPEATED = ['--layout', '--output', '--redact'];

/** So that the line can be pasted into a shell. */
export const quoted = (word: string): string =>
  /^[\w.,:=/@+-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;

const flagsOf = ({ settings }: Candidate): string =>
  settings.map(({ text }) => text).join(' ') || 'no further flags';

function findingsOf({ records, damaged, broken, errors, fields, oddFields, isLost, reached }: Trial): string {
  return [
    `${plural(records - damaged - broken, 'good record')} of ${records}`,
    errors > 0 && plural(errors, 'error'),
    oddFields > 0 && `control characters in ${oddFields} of ${plural(fields, 'field')}`,
    isLost && `no record found after byte ${reached}`,
  ]
    .filter(Boolean)
    .join(', ');
}

/** How many bytes of the file are left over by records of one size. */
function spareBytesOf({ settings }: Candidate, given: Flags, sample: Sample, dialects: Dialects): number {
  const flags = withSettings(given, settings);
  const size = isUnframed(flags) && planOf(asStreamType(dialects(flags), flags), optionsOf(flags)).node.facts.size;
  return size && sample.size ? (sample.size - (flags.skipBytes ?? 0) - (flags.skipLastBytes ?? 0)) % size : 0;
}

/** Text fits anywhere, so where many records are bad, all else must speak for the flags. */
function fits({ trial, settings }: Candidate, spare: number): boolean {
  const { fit, broken, badRecords, records, errors, fields, oddFields } = trial;
  if (fit < LEAST_FIT || broken > records / 2) return false;
  const isForced = spare > 0 || settings.some(({ flags }) => flags.skipBytes ?? flags.shortRecords);
  return badRecords <= records / 5 + 1 || (!isForced && errors <= fields / 4 && oddFields <= fields / 10);
}

/** What the flags do not mend, since leaving records out is for the user to decide. */
function hintsOn(trial: Trial, given: Flags, sample: Sample, spare: number): string[] {
  const { firstError, lastBadRecord, records, badRecords } = trial;
  const isFewBad = badRecords <= records / 2 + 1 && records > 2;
  return [
    firstError && `The first error: ${firstError.message}`,
    trial.oddFields > trial.fields / 10 &&
      given.select === undefined &&
      'Much of the text has control characters. If the layout has REDEFINES, give a --select.',
    isFewBad && firstError?.record === 1 && 'The first record is bad. If it is a header, add --skip 1.',
    spare > 0
      ? `The file ends with ${plural(spare, 'byte')} that make no record. If they are a trailer, add --skip-last-bytes ${spare}.`
      : isFewBad &&
        sample.isWhole &&
        lastBadRecord === records &&
        'The last record is bad. If it is a trailer, add --skip-last 1.',
  ].filter((line) => typeof line === 'string');
}

function rivalsOf([best, ...others]: readonly Candidate[]): string[] {
  const ties = others.filter((one) => isTie(one.trial, best.trial));
  const [alike, differing] = [true, false].map((is) => ties.filter((one) => readAlike(one, best) === is));
  // A further flag that changes nothing is no other answer.
  const isOther = ({ settings }: Candidate): boolean =>
    best.settings.some(({ text }) => !settings.some((one) => one.text === text));
  const behind = others.filter((one) => !ties.includes(one)).slice(0, MOST_RUNNERS_UP);
  const why = ({ trial }: Candidate): string =>
    `${findingsOf(trial)}${trial.errors === best.trial.errors && best.trial.isPlainerThan(trial) ? ', but less likely values' : ''}`;
  const list = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? ['', title, ...lines.map((line) => `  ${line}`)] : [];
  return [
    ...list('These fit equally well, but give other values. Ask whoever wrote the file:', differing.map(flagsOf)),
    ...list('These fit equally well, and give the same values so far:', alike.filter(isOther).map(flagsOf)),
    ...list(
      'Runners-up:',
      behind.map((one) => `${flagsOf(one)}: ${why(one)}`),
    ),
  ];
}

export async function guessCommand(terminal: Terminal, file: string | undefined, flags: Flags): Promise<number> {
  const isCopybook = kindOf(flags.layout, flags) === 'copybook';
  const layout = isCopybook ? undefined : await loadLayout(flags.layout, flags);
  const dialects = layout
    ? () => layout
    : await (await import('../layouts/described.js')).loadDialects(flags.layout, flags);
  const sample = await readSample(terminal, file, flags);
  if (sample.bytes.length === 0) {
    complain(terminal, 'the input is empty, so there is nothing to guess from');
    return 1;
  }
  const search = new Search(dialects, isCopybook, flags, sample);
  // Most trials are wrong, and so would their warnings be.
  const candidates = await withWarnings(undefined, async () => withoutStacks(() => search.run()));
  const [best] = candidates;
  const { trial } = best;
  const read = `${trial.reached === sample.size ? 'all' : 'the first'} ${plural(trial.reached, 'byte')}`;
  const spare = spareBytesOf(best, flags, sample, dialects);
  const hints = hintsOn(trial, flags, sample, spare);
  if (!fits(best, spare)) {
    const came = `The best came this far, with ${flagsOf(best)}: ${findingsOf(trial)}, in ${read}.`;
    complain(terminal, ['no flags fit; is it the layout of this file?', came, ...hints].join('\n'));
    return 1;
  }
  const words = [
    ...(flags.typed ?? [])
      .filter(([flag]) => !NOT_REPEATED.includes(flag))
      .flatMap(([flag, value]) => (value === undefined ? flag : [flag, quoted(value)])),
    ...(sample.isGzip ? ['--gunzip'] : []),
    ...best.settings.map(({ text }) => text),
    ...(trial.damaged > 0 ? ['--salvage'] : []),
  ];
  const lines = [words.join(' '), '', `In ${read}: ${findingsOf(trial)}.`, ...hints, ...rivalsOf(candidates)];
  await withOutput(terminal, flags.output, (write) => write(`${lines.map(printable).join('\n')}\n`));
  return 0;
}
