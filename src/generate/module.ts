// `byteplan generate`: a module that needs no library, from the emitters that the library runs.
import { OneOfNode } from '../codecs/choices/one-of/one-of.js';
import { readFunction } from '../compile/read-emitter.js';
import { defineWrite } from '../compile/write-emitter.js';
import { Names, RESERVED_NAMES, capitalised, identifierLike } from '../imported/names.js';
import { fieldsOf } from '../plan/field.js';
import { type Node, nodesIn } from '../plan/node.js';
import { emitNullAsAbsent } from '../plan/values/nulls.js';
import { checkCovered } from './covered.js';
import type { Code, Library } from './declarations.js';
import { Functions } from './functions.js';
import { Interfaces, commentOf } from './interfaces.js';
import { Linker } from './linker.js';
import { decodeBy, encodeBy, inPasses, withState } from './stand-ins/calls.js';
import { literalOf } from './templates.js';
import { Values } from './values.js';

export interface Message {
  readonly name: string;
  readonly node: Node;
}

/** Neither is formatted. */
export interface ModuleSource {
  readonly typeScript: string;
  /** What a `.d.ts` file has. */
  readonly declarations: string;
}

/** The variables of generated functions, which would hide a helper of the same name. */
const LOCALS = ['b', 'd', 'p', 's', 'i', 'end', 'value', 'record', 'bytes', 'byte', 'shift', 'fault'];

const INPUT = 'ArrayBufferView | ArrayBufferLike';
/** `Uint8Array<ArrayBuffer>`, spelled so that TypeScript before 5.7 reads it too. */
const OUTPUT = "ReturnType<Uint8Array['slice']>";
const PARTS = '`code`, `path` and `offset`';

const LOCAL_TYPE = `/** The variables of generated code hold whatever was read or given. That code checks them as it runs. */
type Local = any;`;

/** Whether encoding may note something for later: a field to work out, the end of a region, a test, or a place inside a byte. */
function needsPasses(root: Node): boolean {
  return nodesIn(root).some(
    (node) =>
      node.facts.mayBeGreedy ||
      node instanceof OneOfNode ||
      (node.facts.bitOrder !== undefined && node.shape().is === 'array') ||
      (node.facts.byteSize !== undefined && node.children().length > 0) ||
      fieldsOf(node)?.some((field) => field.tracked || field.conditional),
  );
}

/** An exported function. */
interface Entry {
  readonly head: string;
  /** A function of the same parameter, whose body it has. */
  readonly body: Code;
}

class Module {
  private readonly names = new Names([...RESERVED_NAMES.filter((name) => !/^[A-Z]/.test(name)), ...LOCALS]);
  private readonly reading: Functions = new Functions(true, () => this.valuesToRead);
  private readonly writing: Functions = new Functions(false, () => this.valuesToWrite);
  private readonly valuesToRead: Values;
  private readonly valuesToWrite: Values;
  private readonly messages: readonly Message[];
  private readonly interfaces: Interfaces;

  constructor(messages: readonly Message[], library: Library) {
    this.messages = messages.map(({ name, node }) => ({
      name: this.names.claim(capitalised(identifierLike(name))),
      node,
    }));
    const nodes = messages.flatMap(({ node }) => nodesIn(node));
    this.interfaces = new Interfaces(this.names, new Set(this.messages.map(({ name }) => name)), nodes);
    for (const { name, node } of this.messages) checkCovered(node, name);
    [this.valuesToRead, this.valuesToWrite] = [0, 1].map(
      () => new Values(library, this.reading, this.writing, nodes),
    );
  }

  private readerOf({ name, node }: Message): string {
    this.reading.start = name;
    return readFunction(this.reading.program, node);
  }

  private decoderOf(message: Message): Entry {
    const { reading } = this;
    const { name, node } = message;
    const bare = this.readerOf(message);
    const read = reading.program.stateful ? reading.wrapped(withState, bare) : bare;
    const comment = commentOf(`Reads all of \`bytes\` as one ${name}. Bad data throws an Error with ${PARTS}.`);
    const type = this.interfaces.root(node, name, 'output');
    return {
      head: `${comment}export function ${this.names.claim(`decode${name}`)}(bytes: ${INPUT}): ${type}`,
      body: reading.code(
        `function call(bytes) { return ${reading.bind(decodeBy)}(${read}, ${literalOf(name)}, bytes); }`,
      ),
    };
  }

  private encoderOf({ name, node }: Message): Entry {
    const { writing } = this;
    writing.start = name;
    const bare = defineWrite(writing.program, {}, name, (code) =>
      code.inline(node, node.facts.omittable ? emitNullAsAbsent(code, node, 'value') : 'value'),
    );
    const write = needsPasses(node) ? writing.wrapped(inPasses, bare) : bare;
    const comment = commentOf(`Writes one ${name}. A bad value throws an Error with ${PARTS}.`);
    const type = this.interfaces.root(node, name, 'input');
    return {
      head: `${comment}export function ${this.names.claim(`encode${name}`)}(value: ${type}): ${OUTPUT}`,
      body: writing.code(
        `function call(value) { return ${writing.bind(encodeBy)}(${write}, ${literalOf(name)}, value); }`,
      ),
    };
  }

  get source(): ModuleSource {
    const { messages } = this;
    // Types share functions, so it shows only after the last whether any needs the reader's state.
    for (const message of messages) this.readerOf(message);
    const decoders = messages.map((message) => this.decoderOf(message));
    const encoders = messages.map((message) => this.encoderOf(message));
    const linker = new Linker(this.names);
    for (const entries of [decoders, encoders]) linker.keep(entries.map(({ body }) => body));
    linker.keepImplementations();
    const entries = decoders.flatMap((decoder, i) => [decoder, encoders[i]]);
    const functions = entries.map(({ head, body }) => head + body.print(linker).replace(/^[^{]*/, ' '));
    const types = this.interfaces.statements;
    return {
      typeScript: [...types, ...functions, LOCAL_TYPE, ...linker.statements].join('\n\n'),
      declarations: [...types, ...entries.map(({ head }) => `${head};`)].join('\n\n'),
    };
  }
}

/** Throws `Uncovered` for a layout that a module cannot have. */
export function moduleOf(messages: readonly Message[], library: Library): ModuleSource {
  return new Module(messages, library).source;
}
