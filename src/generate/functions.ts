// The generated functions of one direction of a module, and the values that they name.
import { LONGEST_SHORT, joinShortBody, shortAsciiBody } from '../codecs/strings/text/string-code.js';
import { type ReadEmitter, ReadProgram } from '../compile/read-emitter.js';
import type { WriteEmitter } from '../compile/write-emitter.js';
import type { Node } from '../plan/node.js';
import { Writer } from '../runtime/writer.js';
import { NATIVE_FROM, decodeByLoop, decodeUtf8, encodeByLoop, encodeUtf8 } from '../text/charsets/utf8.js';
import type { Body, Host } from './body.js';
import { Uncovered } from './covered.js';
import { Code, Declaration } from './declarations.js';
import type { Piece } from './linker.js';
import { IF_STATEFUL, ModuleReadEmitter } from './reading.js';
import { Reader } from './stand-ins/parts.js';
import { Later, Literal, call } from './templates.js';
import type { Values } from './values.js';
import { ModuleWriteEmitter } from './writing.js';

/** A short field never calls into the platform, so its module can do without that part. */
const FOR_SHORT_TEXT = new Map<unknown, unknown>([
  [decodeUtf8, decodeByLoop],
  [encodeUtf8, encodeByLoop],
]);

/** It serves for writing too, whose emitter needs less of it. */
class ModuleProgram extends ReadProgram {
  constructor(
    private readonly module: Functions,
    private readonly reads: boolean,
  ) {
    super();
  }

  override newEmitter(): ReadEmitter & WriteEmitter {
    return new (this.reads ? ModuleReadEmitter : ModuleWriteEmitter)(this.module) as never;
  }

  override bind(value: unknown): string {
    return this.module.bind(value);
  }

  override literal(value: unknown): string {
    return typeof value === 'object' && value !== null ? this.bind(new Literal(value)) : super.literal(value);
  }

  override functionFor(owner: object, title: string, define: () => string): string {
    return this.module.functionFor(owner, title, define);
  }
}

export class Functions implements Host {
  readonly program: ModuleProgram;
  /** Those that are being made, one inside the other. */
  readonly bodies: Body[] = [];
  /** The path of what is emitted next, where no body says. */
  start = '';
  /** A number for each constant whose fault a `oneOf` must know as its own. */
  readonly sources = new Map<Node, number>();
  private readonly namesByValue = new Map<unknown, string>();
  private readonly valuesByName = new Map<string, unknown>();
  private readonly namesByOwner = new Map<object, string>();
  /** By the name in the code. */
  private readonly pieces = new Map<string, () => Piece>();
  /** The longest string that each of the two helpers must make. */
  private readonly longest = { shortAscii: 0, joinShort: 0 };

  constructor(
    reads: boolean,
    private readonly values: () => Values,
  ) {
    this.program = new ModuleProgram(this, reads);
    this.declare(
      'shortAscii',
      'shortAscii',
      () => `(b: Uint8Array, p: number, end: number): string | void ${shortAsciiBody(this.longest.shortAscii)}`,
    );
    this.declare(
      'joinShort',
      'joinShort',
      () => `(u: Uint16Array, count: number): string | undefined ${joinShortBody(this.longest.joinShort)}`,
    );
  }

  get path(): string {
    return this.bodies.at(-1)?.places.path ?? this.start;
  }

  get readerType(): string {
    return this.bind(Reader);
  }

  get writerType(): string {
    return this.bind(Writer);
  }

  bind(given: unknown): string {
    const node = this.bodies.at(-1)?.node;
    const value = (node?.facts.size ?? Infinity) <= NATIVE_FROM ? (FOR_SHORT_TEXT.get(given) ?? given) : given;
    const name = this.namesByValue.get(value) ?? this.program.fresh('k');
    const { path } = this;
    this.valuesByName.set(name, value);
    // Code that names its own node would call it.
    if (value === node) {
      const own = this.program.fresh('k');
      this.valuesByName.set(own, value);
      this.pieces.set(own, () => {
        throw new Uncovered(path, `this form of ${node!.kind}`);
      });
      return own;
    }
    if (!this.namesByValue.has(value)) this.pieces.set(name, () => this.values().named(value, path));
    this.namesByValue.set(value, name);
    return name;
  }

  /** The name of `wrapper(f)`, for a generated function. */
  wrapped(wrapper: unknown, name: string): string {
    return this.bind(call(wrapper, new Later(() => this.piece(name)!)));
  }

  valueOf(name: string): unknown {
    return this.valuesByName.get(name);
  }

  functionFor(owner: object, title: string, define: () => string): string {
    if (!this.namesByOwner.has(owner)) {
      const name = this.program.fresh('f');
      this.namesByOwner.set(owner, name);
      const source = define();
      const wanted = title.replace(/\W[^]*/, '').replace(/_(.?)/, (_, first: string) => first.toUpperCase());
      this.declare(name, wanted, () =>
        source.replace(new RegExp(`${IF_STATEFUL}(.*\\n)`, 'g'), this.program.stateful ? '$1' : ''),
      );
    }
    return this.namesByOwner.get(owner)!;
  }

  /** UTF-8 beyond ASCII does without `joinShort`, which would add more to a module than it saves. */
  shortText(longest: number, isAscii: boolean): string {
    const name = isAscii ? 'shortAscii' : 'joinShort';
    this.longest[name] = Math.min(LONGEST_SHORT, Math.max(this.longest[name], longest));
    return name;
  }

  private declare(name: string, wanted: string, rest: () => string): void {
    const declaration = new Declaration(wanted, () => this.code(`function ${name}${rest()}`));
    this.pieces.set(name, () => declaration);
  }

  piece(name: string): Piece | undefined {
    return this.pieces.get(name)?.();
  }

  /** A declaration that uses the names of this program. */
  code(source: string): Code {
    return Code.of(source, (name) => this.piece(name));
  }
}
