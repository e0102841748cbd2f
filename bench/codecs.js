// Decoding and encoding, beside hand-written code and the peers.
import { geometricMean, inProcess, printTable } from './measure.js';
import { CORE, EXTRA } from './workloads.js';

const PEERS = ['binary-parser', 'protodef', 'restructure', 'binspector', 'fixed-width'];
const VARIANTS = ['plain', 'options', 'converter', 'crowded', 'walker'];

const rowsOf = (workloads) => workloads.flatMap((name) => [`${name} decode`, `${name} encode`]);

const ratio = (value) => (Number.isNaN(value) ? '' : value.toFixed(value < 10 ? 2 : 0));

export function benchmarkCodecs({ runs, only, peers }) {
  const runners = [
    ...['hand-buffer', 'hand-view', ...(peers ? PEERS : [])].map((name) => [name, name, '']),
    ...(peers ? VARIANTS : ['plain']).map((variant) => [variant, 'byteplan', variant]),
  ];
  // In turns, and each counts with its best process, so that a slow spell of the machine decides nothing.
  const results = Array.from({ length: runs }, () =>
    Object.fromEntries(
      runners.map(([name, file, variant]) => [
        name,
        inProcess('time-implementation.js', `./implementations/${file}.js`, variant, only),
      ]),
    ),
  );
  const time = (name, row) => Math.min(...results.map((result) => result[name]?.[row] ?? NaN));
  const handTime = (row) => Math.min(time('hand-buffer', row), time('hand-view', row) || Infinity);
  const share = (name, row) => time(name, row) / handTime(row);
  const [core, extra] = [CORE, EXTRA].map((workloads) => rowsOf(workloads).filter((row) => row.includes(only)));
  const ofBuffer = (row) => time('plain', row) / time('hand-buffer', row);

  printTable(
    'Time as a share of the faster hand-written code',
    ['workload', 'hand-written, ns', 'on', 'byteplan', ...PEERS, 'walker', 'byteplan beside Buffer'],
    core.map((row) => [
      row,
      handTime(row).toFixed(0),
      handTime(row) === time('hand-buffer', row) ? 'Buffer' : 'DataView',
      ...['plain', ...PEERS, 'walker'].map((name) => ratio(share(name, row))),
      ratio(ofBuffer(row)),
    ]),
  );
  console.log(
    `\nGeometric mean: ${ratio(geometricMean(core.map((row) => share('plain', row))))} of the faster hand-written code of each row,`,
    `${ratio(geometricMean(core.map(ofBuffer)))} of Buffer code.`,
  );
  printTable(
    'Other ways to call byteplan, in ns',
    ['workload', 'plain', 'fresh options', 'converter', '200 other layouts'],
    core.map((row) => [row, ...VARIANTS.slice(0, 4).map((variant) => time(variant, row).toFixed(0))]),
  );
  printTable(
    'Other kinds of layout',
    ['workload', 'Buffer, ns', 'byteplan'],
    extra.map((row) => [row, time('hand-buffer', row).toFixed(0), ratio(share('plain', row))]),
  );
}
