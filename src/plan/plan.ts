import { Program } from '../compile/program.js';
import { type CompiledRead, compileRead } from '../compile/read-emitter.js';
import { writeFunction } from '../compile/write-emitter.js';
import { mayCompile, tryCompile } from '../engine/configure.js';
import type { Warning } from '../errors/warnings.js';
import type { Writer } from '../runtime/writer.js';
import type { Charset } from '../text/charset.js';
import { type Declaration, declarationOf, declarations } from './declaration.js';
import type { Node } from './node.js';
import { checkCallOptions } from './option-names.js';
import {
  type CallOptions,
  DEFAULT_LAYOUT,
  type FullLayout,
  type LayoutOptions,
  layoutKey,
  mergeLayout,
} from './options.js';
import { type Occasion, Planner } from './planner.js';
import type { Reference } from './reference.js';

export type CompiledWrite = (value: unknown, writer: Writer) => unknown;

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
  private readStepwise: CompiledRead | null | undefined = undefined;
  private write: CompiledWrite | null | undefined = undefined;

  constructor(
    readonly declaration: Declaration,
    readonly layout: FullLayout,
  ) {
    const planner = new Planner(layout);
    this.node = planner.root(declaration);
    this.title = declaration.title;
    this.charset = this.node.charset ?? planner.charset;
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
    return this.read === undefined ? (this.read = this.compileRead(false)) : this.read;
  }

  /** For input that ends early. */
  compiledStepwiseRead(): CompiledRead | null {
    return this.readStepwise === undefined ? (this.readStepwise = this.compileRead(true)) : this.readStepwise;
  }

  compiledWrite(options: CallOptions | undefined): CompiledWrite | null {
    if (!mayCompile(options)) return null;
    return this.write === undefined ? (this.write = this.compileWrite()) : this.write;
  }

  private compileRead(stepwise: boolean): CompiledRead | null {
    const program = new Program(stepwise);
    const read = tryCompile(() => compileRead(this.node, program));
    this.stateful ||= program.stateful;
    return read;
  }

  private compileWrite(): CompiledWrite | null {
    const program = new Program();
    return tryCompile(() => program.link<CompiledWrite>(writeFunction(program, this.node)));
  }
}

const NO_OPTIONS: LayoutOptions = {
  endian: undefined,
  bitOrder: undefined,
  charset: undefined,
  timeZone: undefined,
  pack: undefined,
  widthUnit: undefined,
};

/** The plans of one type. */
class Plans {
  private readonly byLayout = new Map<string, Plan>();
  /** The last few sets of options as they were passed, so that a fresh but equal object costs only comparisons. */
  private readonly recent: { options: LayoutOptions; plan: Plan }[] = [];
  private plain: Plan | undefined = undefined;

  constructor(private readonly declaration: Declaration) {}

  for(options: LayoutOptions | undefined): Plan {
    if (options === undefined || options === null) return (this.plain ??= this.find(NO_OPTIONS));
    checkCallOptions(this.declaration, options);
    const { endian, bitOrder, charset, timeZone, pack, widthUnit } = options;
    for (let i = 0; i < this.recent.length; i++) {
      const known = this.recent[i].options;
      const sameText = known.charset === charset && known.timeZone === timeZone && known.widthUnit === widthUnit;
      if (sameText && known.endian === endian && known.bitOrder === bitOrder && known.pack === pack)
        return this.recent[i].plan;
    }
    const copy = { endian, bitOrder, charset, timeZone, pack, widthUnit };
    const plan = this.find(copy);
    if (this.recent.unshift({ options: copy, plan }) > 8) this.recent.pop();
    return plan;
  }

  private find(options: LayoutOptions): Plan {
    const layout = mergeLayout(DEFAULT_LAYOUT, options);
    const key = layoutKey(layout);
    if (!this.byLayout.has(key)) this.byLayout.set(key, new Plan(this.declaration, layout));
    return this.byLayout.get(key)!;
  }
}

let plansByType = new WeakMap<object, Plans>();
let revision = 0;
let lastType: unknown;
let lastPlans: Plans | undefined;

function plansOf(type: unknown): Plans {
  let plans = plansByType.get(type as object);
  if (plans === undefined) {
    const declaration = declarationOf(type);
    plans = plansByType.get(declaration) ?? new Plans(declaration);
    plansByType.set(declaration, plans).set(type as object, plans);
  }
  return plans;
}

export function planOf(type: unknown, options: LayoutOptions | undefined): Plan {
  if (revision !== declarations.revision) {
    revision = declarations.revision;
    plansByType = new WeakMap();
    lastPlans = undefined;
  }
  if (type !== lastType || lastPlans === undefined) {
    lastPlans = plansOf(type);
    lastType = type;
  }
  return lastPlans.for(options);
}
