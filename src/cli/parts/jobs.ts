// `--jobs`. Pieces are converted ahead of their turn, and written in order. Whatever depends on the earlier ones, such as which error is
// the first or one too many, is left to the run itself, which reads that piece again.
import { warnings } from '../../errors/warnings.js';
import type { LoggedError } from '../convert/bad-records.js';
import type { Flags } from '../flags.js';
import { Progress } from '../progress.js';
import { type InputFile, screenFor } from '../source.js';
import type { Terminal } from '../terminal.js';
import type { Conversion, Outputs, PieceResult, Run } from './conversion.js';
import type { FileCuts, Piece } from './cuts.js';
import type { Cut } from './frame-walk.js';
import type { Helper } from './helpers.js';
import { PieceConverter, UNKNOWN_COUNT } from './piece-converter.js';

/** A helper has its next piece at hand while it converts one. */
const HELPER_LOAD = 2;
/** For each job: how many pieces may wait for their turn. */
const MOST_AHEAD = 3;
/** What the advice on an error looks at. */
const HEAD_BYTES = 1 << 18;

interface Slot {
  readonly piece: Piece;
  result?: PieceResult;
  arrived?: Promise<void>;
}

/** Gives the messages and errors of a later piece of lines the numbers that they have in the file. */
class Renumbering {
  constructor(
    private readonly recordsBefore: number | undefined,
    private readonly linesBefore: () => number,
  ) {}

  private record(number: number | undefined): number | undefined {
    return this.recordsBefore === undefined ? undefined : number && number - UNKNOWN_COUNT + this.recordsBefore;
  }

  private line(number: number | undefined): number | undefined {
    return number && number - UNKNOWN_COUNT + this.linesBefore();
  }

  message(message: string): string {
    return message.replace(/\((?:record (\d+), )?line (\d+)\)/, (_, own: string | undefined, line: string) => {
      const record = own && this.record(Number(own));
      return `(${record ? `record ${record}, ` : ''}line ${this.line(Number(line))})`;
    });
  }

  error(error: LoggedError): LoggedError {
    return {
      ...error,
      record: this.record(error.record),
      line: this.line(error.line),
      message: this.message(error.message),
    };
  }
}

/** The jobs of one file. */
class Schedule {
  private readonly slots: Slot[] = [];
  /** Where the next piece starts. `undefined` after the last. */
  private next: Cut | undefined;
  /** How many records come before the first slot, if that is known. */
  private records: number | undefined;

  constructor(
    private readonly crew: Crew,
    private readonly cuts: FileCuts,
    private readonly whole: Piece,
    private readonly file: Omit<InputFile, 'chunks'>,
  ) {
    this.next = whole;
    this.records = whole.record;
  }

  /** Pieces get smaller towards the end, so that all jobs end together. A helper's first ones are small too, since its code is still slow. */
  private addSlot(earlierPieces = Infinity): Slot | undefined {
    const { next, whole, slots, crew } = this;
    const jobs = crew.helpers.length + 1;
    if (next === undefined || slots.length >= MOST_AHEAD * jobs) return undefined;
    const [least, most] = crew.conversion.pieceBytes;
    const share = (bytes: number): number => Math.ceil(bytes / (MOST_AHEAD * jobs));
    const size = Math.max(
      Math.min(least, share(whole.end - whole.start)),
      Math.min(most, share(whole.end - next.start), least * 2 ** earlierPieces),
      1,
    );
    let cut = next;
    for (let offset = next.start + size; cut.start <= next.start && cut.start < whole.end; offset += size)
      cut = offset < whole.end ? this.cuts.cutAt(offset) : { start: whole.end, record: undefined };
    const end = Math.min(cut.start, whole.end);
    slots.push({
      piece: { start: next.start, record: next.record, end, isFirst: next === whole && whole.isFirst },
    });
    this.next = end < whole.end ? cut : undefined;
    return slots.at(-1);
  }

  private keepHelpersBusy(): void {
    for (let load = 0; load < HELPER_LOAD; load++) {
      for (const helper of this.crew.helpers) {
        const slot = helper.load === load ? this.addSlot(helper.sent) : undefined;
        if (slot)
          slot.arrived = helper.convert(this.cuts.file.path, slot.piece, this.crew.spare.pop()).then((result) => {
            slot.result = result;
            this.onAnswer();
          });
      }
    }
  }

  private onAnswer(): void {
    try {
      this.keepHelpersBusy();
    } catch {
      // The file cannot be read. `convert` meets that too, and can report it.
    }
  }

  async convert(outputs: Outputs): Promise<void> {
    const { slots, crew } = this;
    for (const { started } of crew.helpers) void started.then(() => this.onAnswer());
    for (;;) {
      crew.checkHelpers();
      this.keepHelpersBusy();
      const [first] = slots;
      const own = first?.result ? undefined : this.addSlot();
      if (own) own.result = await crew.converter.convert(this.cuts.file.path, own.piece, crew.spare.pop());
      else if (first === undefined) return;
      else if (first.result === undefined) await first.arrived;
      else if (!(await this.write(slots.shift()!, outputs))) return;
    }
  }

  /** Returns whether later pieces count. */
  private async write({ piece: given, result }: Slot, outputs: Outputs): Promise<boolean> {
    const { cuts, file } = this;
    const { run } = this.crew;
    const piece = { ...given, record: given.record ?? this.records };
    const { records, errors } = result!;
    const readAgain = async (own: Piece): Promise<number> =>
      run.readFile({ ...file, chunks: cuts.file.chunks(own) }, cuts.partOf(own), outputs);
    const isRelative = given.record === undefined && !given.isFirst;
    const numbers = isRelative ? new Renumbering(this.records, () => cuts.linesBefore(piece.start)) : undefined;
    for (const warning of result!.warnings) warnings.handler?.(numbers?.message(warning) ?? warning);
    if (records === undefined) {
      this.next = undefined;
      await readAgain({ ...piece, end: this.whole.end });
      return false;
    }
    // A last reject may lack its line end, which the next file's first one then needs.
    const needsRun = errors.length > 0 && (!run.bad.takesAsTheyAre(errors.length) || piece.end === cuts.file.size);
    if (needsRun) await readAgain(piece);
    else
      await run.absorb(
        file,
        { ...result!, errors: errors.map((error) => numbers?.error(error) ?? error) },
        outputs,
      );
    this.records = piece.record === undefined ? undefined : piece.record + records;
    this.crew.spare.push(result!.rows.buffer as SharedArrayBuffer);
    file.progress.advance(piece.end - piece.start);
    return true;
  }
}

export class Crew {
  readonly converter: PieceConverter;
  /** The memory of pieces that have been written. */
  readonly spare: SharedArrayBuffer[] = [];
  /** Each thread gives a warning once, perhaps with another line. */
  private readonly warned = new Set<string>();

  constructor(
    readonly helpers: readonly Helper[],
    readonly conversion: Conversion,
    readonly run: Run,
    private readonly terminal: Terminal,
    private readonly flags: Flags,
  ) {
    this.converter = new PieceConverter(conversion, terminal, flags);
  }

  checkHelpers(): void {
    for (const { failure } of this.helpers) if (failure) throw failure;
  }

  async convert(cuts: FileCuts, whole: Piece, outputs: Outputs): Promise<void> {
    const { terminal, flags, warned } = this;
    const { path, size } = cuts.file;
    const progress = new Progress(screenFor(terminal, flags.output), whole.end - whole.start);
    const head = cuts.file.read(flags.part ? whole.start : 0, HEAD_BYTES);
    const { handler } = warnings;
    warnings.handler = (message) => {
      if (warned.size < warned.add(message.replace(/\d+/g, '')).size) handler?.(message);
    };
    try {
      await new Schedule(this, cuts, whole, { name: path, progress, head, size }).convert(outputs);
      await Promise.all(this.helpers.map(({ started }) => started));
      this.checkHelpers();
    } finally {
      warnings.handler = handler;
      progress.erase();
    }
  }
}
