// A layout is a program, and may never end. So it runs here, where the page can stop it.
import { UsageError } from '../../src/cli/terminal.js';
import { configure } from '../../src/index.js';
import type { Answer, Call, Opened, Setup } from '../messages.js';
import { change, convert, guess } from './commands.js';
import { CONTROLS } from './flags.js';
import { type Layout, load, prepare, textOfFile } from './layout.js';
import { NAMES } from './module.js';
import { DATA_FILE, disk } from './node.js';
import { inPageTerms, problemOf } from './problems.js';
import { RecordViews } from './record-view.js';
import { Records } from './records.js';
import { bytesOfText, textOfBytes } from './text.js';

/** `guess` looks for these afresh, since they may be left from another file. */
const GUESSED = ['--charset', '--framing', '--endian', '--record-size'];

let setup: Setup | undefined;
let opened: { layout: Layout; records: Records; views: RecordViews } | undefined;

function current(): NonNullable<typeof opened> {
  if (opened === undefined) throw new UsageError('The layout must load first.');
  return opened;
}

const methods = {
  describe: () => ({ controls: CONTROLS, names: Object.keys(NAMES) }),
  textOfFile,
  textOfBytes,
  bytesOfText,
  setData: (bytes: Uint8Array): void => void disk.set(DATA_FILE, bytes),

  async open(given: Setup): Promise<Opened> {
    [setup, opened] = [given, undefined];
    const warnings = new Set<string>();
    // The last layout may have set the other two.
    configure({ compile: true, redact: false, onWarning: (warning) => warnings.add(inPageTerms(warning)) });
    const layout = await load(given);
    const records = new Records(layout, disk.get(DATA_FILE)!);
    opened = { layout, records, views: new RecordViews(records, layout) };
    const command = ['byteplan decode FILE', ...layout.words].join(' ');
    return { types: layout.names, type: layout.name, warnings: [...warnings], command };
  },

  readSlice: () => current().records.readSlice(),
  nextBad: (index: number, step: 1 | -1) => current().records.nextBad(index, step),
  indexOf: (number: number) => current().records.indexOf(number),
  tableRows: (indexes: number[]) => indexes.map((index) => current().views.tableRow(index)),
  view: (index: number) => current().views.view(index),
  field: (index: number, row: number) => current().views.field(index, row),
  convert: (format: 'jsonl' | 'csv') => convert(current().layout, format),

  change(index: number, row: number, text: string): Promise<Uint8Array> {
    const { layout, records, views } = current();
    const json = typeof views.plainOf(index, row) === 'string' ? JSON.stringify(text) : text;
    return change(
      layout,
      disk.get(DATA_FILE)!,
      records.at(index).number,
      `${views.field(index, row).path}=${json}`,
    );
  },

  async guess(given: Setup) {
    const options = Object.fromEntries(Object.entries(given.options).filter(([flag]) => !GUESSED.includes(flag)));
    const own = (setup = { ...given, options });
    // A copybook may load only under the flags that are yet to be found.
    const { flags } = await load(own).catch(() => prepare(own));
    return { kept: options, ...(await guess(flags)) };
  },
};

export type Methods = typeof methods;

async function answer({ id, method, args }: Call): Promise<Answer> {
  try {
    return { id, result: await (methods[method as keyof Methods] as (...all: unknown[]) => unknown)(...args) };
  } catch (error) {
    return { id, problem: problemOf(error, setup?.files ?? [], setup?.main ?? '') };
  }
}

// The line of a mistake is found in the stack, below the library's own calls.
Error.stackTraceLimit = 50;
let queue = Promise.resolve();
addEventListener('message', ({ data }: MessageEvent<Call>) => {
  queue = queue.then(async () => postMessage(await answer(data)));
});
