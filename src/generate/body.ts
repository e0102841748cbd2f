// What the emitters of a module share. Their code has types, throws where the library's gives up, and never calls a node.
import type { Emitter, Standalone } from '../compile/emitter.js';
import type { Program } from '../compile/program.js';
import { Node } from '../plan/node.js';
import { Uncovered } from './covered.js';
import { Places } from './places.js';

/** What an emitter needs of the module's functions. */
export interface Host extends Pick<Standalone, 'shortText'> {
  readonly program: Program;
  readonly bodies: Body[];
  readonly sources: ReadonlyMap<Node, number>;
  readonly path: string;
  readonly readerType: string;
  readonly writerType: string;
  valueOf(name: string): unknown;
}

/** What both directions keep while they make one function. */
export class Body implements Standalone {
  readonly places: Places;
  /** The nodes that are being emitted, innermost last, each with source for its start or its value. */
  readonly open: [node: Node, subject: string][] = [];
  private readonly declarations: [line: number, name: string, initial: string][] = [];

  constructor(
    private readonly code: Emitter,
    private readonly lines: string[],
    private readonly host: Host,
    readonly refusal: Standalone['refusal'],
  ) {
    this.places = new Places(code, lines, host.path);
    this.places.open();
    host.bodies.push(this);
  }

  get node(): Node | undefined {
    return this.open.at(-1)?.[0];
  }

  enter(key?: string, start?: string): void {
    this.places.enter(key, start);
  }

  attempt(body: () => void, otherwise: (fault: string) => void): void {
    const { phase } = this.code;
    this.code.block('try', body);
    this.code.block('catch (fault)', () => {
      otherwise('fault');
      this.code.phase = phase;
    });
  }

  shortText(longest: number, isAscii: boolean): string {
    return this.host.shortText(longest, isAscii);
  }

  /** A `var`, since its value may be needed after the `try` that it stands in. */
  local(initial: string): string {
    const name = this.code.program.fresh('v');
    this.declarations.push([this.lines.length, name, initial]);
    this.code.line(`var ${name}: Local = ${initial};`);
    return name;
  }

  inside<T>(node: Node, subject: string, emit: () => T, instead?: string): T {
    this.open.push([node, subject]);
    const result = this.places.within(emit, instead);
    this.open.pop();
    return result;
  }

  refuse(node: unknown): void {
    if (node instanceof Node) throw new Uncovered(this.places.path, `this form of ${node.kind}`);
  }

  /** The lines, less the locals that nothing uses. `ending` is the source that follows them. */
  finish(ending: string): string {
    this.places.close();
    this.host.bodies.pop();
    const uses = new Map<string, number>();
    const count = (source: string, by: number): void =>
      source.match(/\bv\d+\b/g)?.forEach((name) => uses.set(name, (uses.get(name) ?? 0) + by));
    count(`${this.lines} ${ending}`, 1);
    for (const [line, name, initial] of this.declarations.toReversed()) {
      if (uses.get(name)! > 1) continue;
      const hasEffect = /\w\(/.test(initial);
      this.lines[line] = hasEffect ? `${initial};` : '';
      if (!hasEffect) count(initial, -1);
    }
    return [...this.lines.filter(Boolean), ending].join('\n');
  }
}

/** Whether source reads a variable. */
export const uses = (source: string, name: string): boolean =>
  new RegExp(`(?<![\\w$.])${name}\\b(?! =[^=])`).test(source.replace(/"(?:[^"\\]|\\.)*"/g, ''));

export const parameter = (source: string, name: string, type: string): string =>
  `${uses(source, name) ? '' : '_'}${name}: ${type}`;

/** Where only the cursor knows the place in the byte, a bit field has its code once for each. */
export function emitByPhase(code: Emitter, bit: string, emit: () => void): void {
  code.flush();
  code.line(`switch (${bit}) {`);
  for (let phase = 0; phase < 8; phase++) {
    code.block(`case ${phase}:`, () => {
      code.phase = phase;
      emit();
    });
    code.line('break;');
  }
  code.line('}');
}
