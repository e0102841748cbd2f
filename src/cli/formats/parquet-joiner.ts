// Makes one Parquet file of many that have the same schema, so that each can be written on another core. The pages stay as they are.
import {
  type Struct,
  type Value,
  i64Of,
  listHead,
  listOfStructs,
  piecesOf,
  readInteger,
  readList,
  readStruct,
  structOf,
} from './thrift.js';

export const MAGIC: Uint8Array = Buffer.from('PAR1');

/** The numbers of the fields, from the format's `parquet.thrift`. */
const FILE = { rows: 3, groups: 4 };
const GROUP = { columns: 1, rows: 3, offset: 5, compressedSize: 6, ordinal: 7 };
const CHUNK = { offset: 2, meta: 3, indexes: [4, 5, 6, 7] };
const PAGE_OFFSETS = [9, 10, 11];

function shift(struct: Struct, ids: readonly number[], by: number): void {
  for (const id of ids) {
    const offset = struct.has(id) ? readInteger(struct.get(id)!) : 0;
    // Zero means that it is not given.
    if (offset > 0) struct.set(id, i64Of(offset + by));
  }
}

/** A page index has offsets of its own, and is optional, so it is left out. */
function movedChunk({ bytes }: Value, by: number): Value {
  const chunk = readStruct(bytes);
  const meta = readStruct(chunk.get(CHUNK.meta)!.bytes);
  shift(meta, PAGE_OFFSETS, by);
  shift(chunk, [CHUNK.offset], by);
  for (const id of CHUNK.indexes) chunk.delete(id);
  return structOf(chunk.set(CHUNK.meta, structOf(meta)));
}

function footerOf(file: Uint8Array): Struct {
  const end = file.length - 4 - MAGIC.length;
  return readStruct(file.subarray(end - new DataView(file.buffer, file.byteOffset).getUint32(end, true), end));
}

export class ParquetJoiner {
  private readonly groups: Value[] = [];
  private rows = 0;
  /** The output starts with `MAGIC`. */
  private size = MAGIC.length;

  /** Returns the bytes that come next in the output: the pages of this file. */
  add(file: Uint8Array): Uint8Array {
    const by = this.size - MAGIC.length;
    let end = MAGIC.length;
    for (const { bytes } of readList(footerOf(file).get(FILE.groups)!)) {
      const group = readStruct(bytes);
      end = readInteger(group.get(GROUP.offset)!) + readInteger(group.get(GROUP.compressedSize)!);
      this.rows += readInteger(group.get(GROUP.rows)!);
      shift(group, [GROUP.offset], by);
      group.delete(GROUP.ordinal);
      const chunks = readList(group.get(GROUP.columns)!).map((chunk) => movedChunk(chunk, by));
      this.groups.push(structOf(group.set(GROUP.columns, listOfStructs(chunks))));
    }
    this.size = by + end;
    return file.subarray(MAGIC.length, end);
  }

  /** The last bytes of the output, in pieces, since a wide table's footer takes megabytes. `model` is any file of the same schema. */
  end(model: Uint8Array): Uint8Array[] {
    const head = listHead(this.groups.length);
    const footer = footerOf(model).set(FILE.rows, i64Of(this.rows)).set(FILE.groups, head);
    const groups = this.groups.map(({ bytes }) => bytes);
    const pieces = piecesOf(footer).flatMap((piece) => (piece === head.bytes ? [piece].concat(groups) : [piece]));
    const length = Buffer.alloc(4);
    length.writeUint32LE(pieces.reduce((sum, piece) => sum + piece.length, 0));
    return [...pieces, length, MAGIC];
  }
}
