// npm run bench -- [codecs] [command] [dirty] [tables] [jobs] [memory] [precompiled] [generated] [pick] [start] [buffers] [streams] [groups] [offsets] [cards] [copybooks] [domain] [fields] [formats] [sweep] [--runs 5] [--only telegram] [--no-peers]
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { benchmarkCodecs } from './codecs.js';
import { benchmarkCommand, benchmarkDirtyFiles } from './command.js';
import { benchmarkJobs, benchmarkTableMemory, benchmarkTables } from './command-tables.js';
import { benchmarkGenerated } from './generated.js';
import { inProcess, median, printTable } from './measure.js';
import { prepare } from './prepare.js';
import { benchmarkWithoutEval } from './without-eval.js';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: 'string', default: '5' },
    only: { type: 'string', default: '' },
    'no-peers': { type: 'boolean' },
  },
});

function medians(count, ...command) {
  const results = Array.from({ length: count }, () => inProcess(...command));
  return Object.fromEntries(
    Object.keys(results[0]).map((key) => [key, median(results.map((result) => result[key]))]),
  );
}

const pairs = (times, names) =>
  names.map(([ours, theirs]) => [
    ours,
    times[ours].toFixed(1),
    theirs,
    times[theirs].toFixed(1),
    (times[ours] / times[theirs]).toFixed(2),
  ]);

function growthRow(name, { small, large }, peaks) {
  return [
    name,
    small.toFixed(1),
    large.toFixed(1),
    (large / small).toFixed(1),
    ...peaks.map((peak) => peak.toFixed(0)),
  ];
}

function fileGrowth() {
  const results = Array.from({ length: runs }, () => ['1000000', '10000000'].map(readFileOf));
  const [small, large] = [0, 1].map((i) => median(results.map((pair) => pair[i].ms)));
  const peaks = [0, 1].map((i) => Math.max(...results.map((pair) => pair[i].peak)));
  return growthRow('a file of 100 MB, streamed', { small, large }, peaks);
}

function recordGrowth(name, way) {
  const peaks = ['20000', '200000'].map((length) => inProcess('time-streams.js', 'once', way, length).peak);
  return growthRow(
    `one record of 1.4 MB, ${name}`,
    medians(runs, 'time-streams.js', 'growth', way, '20000'),
    peaks,
  );
}

function readFileOf(records) {
  const folder = mkdtempSync(join(tmpdir(), 'byteplan-'));
  try {
    inProcess('time-streams.js', 'write', join(folder, 'payments.txt'), records);
    return inProcess('time-streams.js', 'file', join(folder, 'payments.txt'), records);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const runs = Number(flags.runs);
const SECTIONS = {
  codecs: () => benchmarkCodecs({ runs, only: flags.only, peers: !flags['no-peers'] }),
  command: () => benchmarkCommand(runs),
  dirty: () => benchmarkDirtyFiles(runs),
  tables: () => benchmarkTables(runs),
  jobs: () => benchmarkJobs(runs),
  memory: benchmarkTableMemory,
  precompiled: () => benchmarkWithoutEval(runs),
  generated: () => benchmarkGenerated({ runs, only: flags.only }),
  pick() {
    const kinds = ['text', 'integers'].map((kind) => [`3 of ${kind}`, `100 of ${kind}`]);
    printTable('pick', ['byteplan', 'ns', 'beside', 'ns', 'ratio'], pairs(medians(runs, 'time-pick.js'), kinds));
  },
  start() {
    const steps = Object.entries(medians(11, 'time-start.js')).map(([step, ms]) => [step, ms.toFixed(1)]);
    printTable('Starting', ['step', 'ms'], steps);
    const rounds = Array.from({ length: 31 }, () =>
      ['full', 'core'].map((kind) => inProcess('time-cold.js', kind).ms),
    );
    const [full, core] = [0, 1].map((i) => median(rounds.map((round) => round[i])).toFixed(1));
    const ratio = median(rounds.map((round) => round[0] / round[1])).toFixed(2);
    const row = ['four entry points, CP949 and a time zone', full, 'the core alone', core, ratio];
    printTable('From the first import to the first record', ['byteplan', 'ms', 'beside', 'ms', 'ratio'], [row]);
  },
  buffers() {
    const rows = pairs(medians(runs, 'time-buffers.js'), [
      ['readInt', 'readInt32BE'],
      ['writeInt', 'writeInt32BE'],
      ['pooled', 'fresh'],
    ]);
    printTable(
      'ByteBuf beside Buffer (256 calls), and a pooled 16 KiB buffer beside new Uint8Array',
      ['byteplan', 'ns', 'beside', 'ns', 'ratio'],
      rows,
    );
  },
  streams() {
    const rows = pairs(medians(runs, 'time-streams.js', 'overhead'), [
      ['decodeAll', 'decode loop with push'],
      ['decodeAll', 'decode in map'],
      ['decodeStream', 'decode loop'],
    ]);
    printTable('20,000 lines of 100 bytes', ['byteplan', 'ms', 'beside', 'ms', 'ratio'], rows);
    printTable(
      'Ten times the input',
      ['input', 'ms', 'ms at 10×', 'ratio', 'peak MB', 'peak MB at 10×'],
      [
        fileGrowth(),
        recordGrowth('in chunks of 64 bytes', 'chunked'),
        recordGrowth('decoded and encoded', 'whole'),
      ],
    );
  },
  groups() {
    printTable(
      'An ACH file of 20,810 lines',
      ['byteplan', 'ms', 'beside', 'ms', 'ratio'],
      pairs(medians(runs, 'time-groups.js', 'ach'), [['grouped', 'flat']]),
    );
    printTable(
      'Ten times the noise',
      ['input', 'ms', 'ms at 10×', 'ratio'],
      [growthRow('1 MB of random bytes, under resync', medians(runs, 'time-groups.js', 'noise'), [])],
    );
  },
  cards() {
    const ways = ['decode', 'encode'].flatMap((way) =>
      ['hand', 'iso_8583'].map((side) => [`byteplan ${way}`, `${side} ${way}`]),
    );
    printTable(
      'An ISO 8583 message of twenty fields',
      ['byteplan', 'ns', 'beside', 'ns', 'ratio'],
      pairs(medians(runs, 'time-cards.js'), ways),
    );
  },
  copybooks() {
    const ways = ['decode', 'encode'].map((way) => [`loaded ${way}`, `declared ${way}`]);
    printTable(
      'An account record from a copybook',
      ['byteplan', 'ns', 'beside', 'ns', 'ratio'],
      pairs(medians(runs, 'time-copybooks.js'), ways),
    );
    printTable(
      'Ten times the fields',
      ['input', 'ms', 'ms at 10×', 'ratio'],
      [growthRow('load and plan 200 fields', medians(runs, 'time-copybooks.js', 'loading'), [])],
    );
  },
  domain() {
    const table = (title, part, baselineOf) => {
      const times = medians(runs, 'time-domain.js', part);
      const names = Object.keys(times).map((name) => [name, baselineOf(name)]);
      const rows = pairs(
        times,
        names.filter(([name, baseline]) => name !== baseline && baseline in times),
      );
      printTable(title, ['byteplan', 'ns', 'beside', 'ns', 'ratio'], rows);
    };
    table('Decoding a class with create', 'classes', (name) => name.replace(/, .*/, ', plain'));
    table('crc', 'crc', (name) => `${name}, table`);
    table('typedArray of a million samples', 'arrays', (name) => name.replace(/\w+$/, 'copy'));
  },
  fields() {
    const rows = pairs(medians(runs, 'time-fields.js'), [
      ['decode yyyyDDD', 'decode yyyyMMdd'],
      ['decode dd-MMM-yyyy', 'decode dd-MM-yyyy'],
      ['decode yyyy-MM-dd-HH.mm.ss.SSSSSS', 'decode yyyy-MM-dd-HH.mm.ss.SSS'],
      ['encode yyyyMMdd in 10 bytes', 'encode yyyyMMdd'],
      ['decode views', 'decode side by side'],
      ['encode views', 'encode side by side'],
      ['toPlain of four times by .map', 'toPlain of four timestamps'],
    ]);
    printTable('Fields of host files', ['byteplan', 'ns', 'beside', 'ns', 'ratio'], rows);
  },
  formats() {
    const names = ['java-class', 'gif'].map((name) => [name, `${name}, Kaitai`]);
    printTable(
      'Decoding beside Kaitai Struct',
      ['byteplan', 'µs', 'beside', 'µs', 'ratio'],
      pairs(medians(runs, 'time-formats.js'), names),
    );
  },
  sweep() {
    const ratios = medians(Math.min(runs, 3), 'time-sweep.js', flags.only);
    const names = new Set(Object.keys(ratios).map((key) => key.split('|')[0]));
    const rows = Array.from(names, (name) => [
      name,
      ...['decode', 'encode'].map((way) => ratios[`${name}|${way}`].toFixed(1)),
    ]);
    const head = ['field', 'decode', 'encode'];
    printTable('Each codec and option, beside a plain field', head, rows);
    printTable(
      `Of those ${rows.length}, over three times`,
      head,
      rows.filter(([, ...both]) => Math.max(...both) > 3),
    );
  },
  offsets() {
    const beside = (name, part) => {
      const { byteplan, hand } = medians(runs, 'time-offsets.js', part);
      return pairs({ [name]: byteplan, 'hand-written': hand }, [[name, 'hand-written']])[0];
    };
    printTable(
      'Decoding a ZIP archive of 10,000 entries',
      ['byteplan', 'ms', 'beside', 'ms', 'ratio'],
      [beside('the directory', 'directory'), beside('the directory and each entry', 'archive')],
    );
    printTable(
      'Ten times the entries',
      ['input', 'ms', 'ms at 10×', 'ratio'],
      ['decode', 'encode'].map((way) =>
        growthRow(`${way} 10,000 entries`, medians(runs, 'time-offsets.js', way), []),
      ),
    );
  },
};

prepare();
console.log(
  `Node ${process.version}, ${cpus().length} × ${cpus()[0].model.trim()}, ${process.platform} ${process.arch}`,
);
for (const section of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) SECTIONS[section]();
