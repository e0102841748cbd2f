import { DataError } from '../../errors/errors.js';
import { warnings } from '../../errors/warnings.js';
import { BadRecords, type LoggedError } from '../convert/bad-records.js';
import type { Flags } from '../flags.js';
import type { Write } from '../output.js';
import { Progress } from '../progress.js';
import type { Terminal } from '../terminal.js';
import type { Conversion, PieceResult } from './conversion.js';
import { FileCuts, type Piece } from './cuts.js';

/** In a piece of lines, records and lines count from here, since those before it are not known yet. */
export const UNKNOWN_COUNT = 2 ** 29;

/** Keeps errors for their turn. One that would end a run is thrown. */
class KeptErrors extends BadRecords {
  readonly kept: LoggedError[] = [];

  override get hasReported(): boolean {
    return true;
  }

  override report(error: unknown): void {
    if (!this.flags.keepGoing || !(error instanceof DataError) || this.kept.length === this.flags.maxErrors)
      throw error;
    this.kept.push(this.asLogged(error));
  }

  override mayStop(): boolean {
    return false;
  }

  override asLast(error: DataError): DataError {
    return error;
  }
}

/** `set` would go a byte at a time in shared memory. */
function copyInto(memory: SharedArrayBuffer, at: number, bytes: Uint8Array): void {
  if (bytes.length > 0) Buffer.from(memory, at, bytes.length).fill(bytes);
}

/** Output in memory that threads share. Transferring a buffer would make the engine drop all its fast code, and slow the new. */
class SharedOutput {
  private length = 0;

  constructor(private memory = new SharedArrayBuffer(0)) {}

  get bytes(): Uint8Array {
    return new Uint8Array(this.memory, 0, this.length);
  }

  readonly write: Write = async (data) => {
    const { bytes } = this;
    const length = bytes.length + data.length;
    if (length > this.memory.byteLength) copyInto((this.memory = new SharedArrayBuffer(4 * length)), 0, bytes);
    copyInto(this.memory, this.length, data as Uint8Array);
    this.length = length;
  };
}

/** Converts pieces into memory, one at a time. */
export class PieceConverter {
  private cuts: FileCuts | undefined;

  constructor(
    private readonly conversion: Conversion,
    private readonly terminal: Terminal,
    private readonly flags: Flags,
  ) {}

  /** `memory` is that of an earlier piece's rows. New memory takes longer to touch than to fill. */
  async convert(path: string, piece: Piece, memory?: SharedArrayBuffer): Promise<PieceResult> {
    const { conversion, terminal, flags } = this;
    const [rows, rejects] = [new SharedOutput(memory), new SharedOutput()];
    const warned: string[] = [];
    const bad = new KeptErrors(terminal, conversion.hasOwnErrors ? flags : { ...flags, keepGoing: false });
    const run = conversion.newRun(bad);
    const { handler } = warnings;
    let records: number | undefined;
    warnings.handler = (message) => warned.push(message);
    try {
      if (this.cuts?.file.path !== path) this.cuts = new FileCuts(path, conversion.readAs, '--jobs');
      const part = this.cuts.partOf(piece);
      const record = piece.record ?? UNKNOWN_COUNT;
      const from =
        part.from && !piece.isFirst ? { ...part.from, record, linesBefore: () => UNKNOWN_COUNT } : part.from;
      const input = {
        name: path,
        progress: new Progress(undefined, undefined),
        chunks: this.cuts.file.chunks(piece),
      };
      records =
        (await run.readFile(input, { ...part, from }, { rows: rows.write, rejects: rejects.write })) - record;
    } catch {
      // The run meets it again when this piece has its turn, and then knows all that is to be said.
    } finally {
      warnings.handler = handler;
    }
    return {
      rows: rows.bytes,
      rejects: rejects.bytes,
      errors: bad.kept,
      warnings: warned,
      counts: run.tally,
      records,
    };
  }
}
