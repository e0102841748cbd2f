import { mayCompile, tryCompile } from '../compile/permission.js';
import { type CompiledRead, ReadProgram, compileRead } from '../compile/read-emitter.js';
import { type CompiledWrite, compileWrite } from '../compile/write-emitter.js';
import type { Warning } from '../errors/warnings.js';
import type { Charset } from '../text/charset.js';
import type { Declaration } from './declaration.js';
import type { Reference } from './names/reference.js';
import type { Node } from './node.js';
import type { CallOptions, FullLayout } from './options.js';
import { type Occasion, Planner } from './planner.js';

/** A type's nodes under one set of layout options, and the functions generated from them on first use. */
export class Plan {
  readonly node: Node;
  readonly title: string;
  /** That of its text, or else of its options. */
  readonly charset: Charset;
  /** Whether the compiled reader needs a `Reader` of its own. */
  stateful = false;
  private readonly contextNames: readonly Reference[];
  /** Those that have yet to be given. */
  private readonly warnings: Record<Occasion, Warning[]>;
  /** `null` where compiling has failed. */
  private read: CompiledRead | null | undefined = undefined;
  private write: CompiledWrite | null | undefined = undefined;

  constructor(
    readonly declaration: Declaration,
    readonly layout: FullLayout,
  ) {
    const planner = new Planner(layout);
    this.node = planner.root(declaration);
    this.title = declaration.title;
    this.charset = this.node.facts.charset ?? planner.charset;
    this.contextNames = planner.contextNames;
    this.warnings = planner.warnings;
    this.warnOf('use');
  }

  warnOf(occasion: Occasion): void {
    for (const warning of this.warnings[occasion]) warning();
    this.warnings[occasion] = [];
  }

  /** Comes before each call that encodes. */
  prepareWrite(options: CallOptions | undefined): void {
    this.checkContext(options);
    if (this.warnings.write.length > 0) this.warnOf('write');
  }

  checkContext(options: CallOptions | undefined): void {
    for (let i = 0; i < this.contextNames.length; i++) this.contextNames[i].fromContext(options?.context);
  }

  compiledRead(options: CallOptions | undefined): CompiledRead | null {
    if (!mayCompile(options)) return null;
    return this.read === undefined ? this.compileRead() : this.read;
  }

  compiledWrite(options: CallOptions | undefined): CompiledWrite | null {
    if (!mayCompile(options)) return null;
    return this.write === undefined ? this.compileWrite() : this.write;
  }

  private compileRead(): CompiledRead | null {
    const program = new ReadProgram();
    this.read = tryCompile(this.node, () => compileRead(this.node, program));
    this.stateful = program.stateful;
    return this.read ?? null;
  }

  private compileWrite(): CompiledWrite | null {
    return (this.write = tryCompile(this.node, () => compileWrite(this.node))) ?? null;
  }
}
