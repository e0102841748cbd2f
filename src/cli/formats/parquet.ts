import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { BytesVector } from '../../arrow/leaf-vectors.js';
import { END_OF_STREAM } from '../../arrow/table.js';
import type { Vector } from '../../arrow/vector.js';
import { OutputBuffer } from '../convert/output-buffer.js';
import { ownFolder } from '../own-package.js';
import { UsageError } from '../terminal.js';
import { tableFor, tableFormat } from './arrow.js';
import type { FormatSetup, RowFormat } from './format.js';
import { MAGIC, ParquetJoiner } from './parquet-joiner.js';
import type * as ParquetWasm from 'parquet-wasm';

const LIBRARY = 'parquet-wasm';

/** Each batch is a row group. Larger ones compress and scan better, but the library needs several copies of each. */
const ROW_GROUP = { rows: 1 << 18, bytes: 1 << 23 };

/** It is an optional peer. Under `npx`, or with a global byteplan, it may be in the user's project alone. */
export function loadParquet(folders: readonly string[] = [ownFolder(), resolve()]): typeof ParquetWasm {
  for (const folder of folders) {
    const require = createRequire(join(folder, 'package.json'));
    try {
      require.resolve(LIBRARY);
    } catch {
      continue;
    }
    return require(LIBRARY);
  }
  throw new UsageError(`--format parquet needs one more package; install it with: npm install ${LIBRARY}@0.8`);
}

/** Its least and greatest value take long to find, and would let no reader pass over a row group. */
function isUnsortedText(vector: Vector): boolean {
  const samples = vector instanceof BytesVector ? vector.samples(64).filter(({ length }) => length > 0) : [];
  const steps = samples.slice(1).map((sample, i) => Buffer.compare(samples[i], sample));
  // A few steps against the order may be headers, or digits, which come last in EBCDIC.
  return [-1, 1].every((way) => steps.filter((step) => step === way).length > 4);
}

/** In the `output`, each batch is a whole Parquet file after its length. The envelope joins those. */
export function parquet(setup: FormatSetup): RowFormat {
  const { Table, WriterPropertiesBuilder, Compression, EnabledStatistics, writeParquet, wasmMemory } =
    loadParquet();
  // When its memory first grows, the engine drops all its fast code. There is none yet.
  wasmMemory().grow(0);
  const table = tableFor(setup);
  const stream = new OutputBuffer();
  table.limits = ROW_GROUP;

  function fileOf(batch: readonly Uint8Array[]): Uint8Array {
    for (const piece of [...table.schema, ...batch, END_OF_STREAM]) stream.append(piece, 0, piece.length);
    stream.keep();
    const usual = new WriterPropertiesBuilder()
      .setCompression(Compression.SNAPPY)
      .setStatisticsEnabled(EnabledStatistics.Chunk);
    const properties = table.columns
      .filter(([, vector]) => isUnsortedText(vector))
      .reduce((builder, [name]) => builder.setColumnStatisticsEnabled(name, EnabledStatistics.None), usual)
      .build();
    // This call frees both.
    return writeParquet(Table.fromIPCStream(stream.take()), properties);
  }

  function addBatch(batch: readonly Uint8Array[]): void {
    const { output } = setup;
    const file = fileOf(batch);
    const at = output.advance(4);
    output.view.setUint32(at, file.length);
    output.append(file, 0, file.length);
  }

  return {
    ...tableFormat(table, setup, addBatch),
    async open(write) {
      const joiner = new ParquetJoiner();
      await write(MAGIC);
      return {
        async write(data) {
          const files = data as Uint8Array;
          const view = new DataView(files.buffer, files.byteOffset);
          for (let at = 0; at < files.length;)
            await write(joiner.add(files.subarray(at + 4, (at += 4 + view.getUint32(at)))));
        },
        async end() {
          for (const piece of joiner.end(fileOf([]))) await write(piece);
        },
      };
    },
  };
}
