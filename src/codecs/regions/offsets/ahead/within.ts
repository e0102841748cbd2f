import { isBytes } from '../../../../buffer/binary.js';
import { LayoutError } from '../../../../errors/errors.js';
import { type Fault, invalid } from '../../../../errors/fault.js';
import { known, say, shown } from '../../../../errors/redaction.js';
import { show } from '../../../../errors/show.js';
import { type Formula, planFormula } from '../../../../plan/expressions/formula.js';
import { NO_VARIABLE } from '../../../../plan/field.js';
import type { Binding } from '../../../../plan/names/outer-names.js';
import type { Scope, StructStep } from '../../../../plan/names/scope.js';
import { InPlaceNode, type Node } from '../../../../plan/node.js';
import type { Planner } from '../../../../plan/planner.js';
import { RegionNode } from '../../../../plan/region.js';
import type { Size } from '../../../../plan/sizes/size.js';
import type { Cursor } from '../../../../runtime/cursor.js';
import { Reader } from '../../../../runtime/reader.js';
import type { Writer } from '../../../../runtime/writer.js';
import { DerivedNode } from '../../../fields/derived/derived-node.js';
import { readApart, readCopy } from '../../copied.js';
import { PaddingNode } from '../../padding.js';
import { SizedNode } from '../../sized.js';
import { StorageNode } from '../storage.js';
import { AroundStructNode, type StructHooks } from './around-struct.js';
import { type Source, needSources, sourceOfValue } from './sources.js';

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

/** Where a field lies in one record. */
interface Place {
  bytes: Uint8Array | undefined;
  /** Those of the record, until that has ended. */
  variables: readonly unknown[];
  /** On encoding: a copy of what has been written for it. */
  written?: Uint8Array;
}

/** The size that stands before a field's own bytes, if it has one. `null` if its value says what its bytes are. */
function prefixOf(node: Node): Size | undefined | null {
  if (node instanceof InPlaceNode || node instanceof StorageNode) return prefixOf(node.content);
  const { is } = node.shape();
  const size =
    node instanceof PaddingNode || node instanceof SizedNode
      ? node.length
      : is === 'leaf'
        ? node.facts.byteSize
        : undefined;
  if (size) return size.minPrefixBits > 0 ? size : undefined;
  const [child] = node.children();
  if (is === 'same' && child?.bitOffset === 0 && node.facts.valueType === 'other') return prefixOf(child.node);
  return is === 'record' || is === 'array' ? undefined : null;
}

/** A field whose bytes are the input of some targets. */
class InputField implements StructStep, StructHooks {
  /** Outermost, so that a storage in it has its final bytes. */
  readonly closeness = -1;
  /** Its bytes stand in the message, and are not only its value. */
  isInPlace = false;
  private prefix: Size | undefined = undefined;
  private start = NO_VARIABLE;
  private end = NO_VARIABLE;

  constructor(
    private readonly planner: Planner,
    private readonly scope: Scope,
    private readonly name: string,
    /** The variable for its `Place`. */
    readonly variable: number,
  ) {}

  whole(): void {
    const field = this.scope.find(this.name)!;
    const prefix = field.view ? null : prefixOf(field.node);
    if (prefix === null && !['bytes', 'other'].includes(field.node.facts.valueType))
      throw new LayoutError(`within names ${this.name}, which must be bytes, or stand in the message with a size`);
    if (prefix === null && field.node.facts.valueType === 'other') needSources(this.planner);
    this.isInPlace = prefix !== null;
    this.prefix = prefix ?? undefined;
    this.start = this.scope.variableOf(field, 'startVariable');
    this.end = this.scope.variableOf(field, 'endVariable');
  }

  around(struct: Node): Node {
    return this.isInPlace ? new AroundStructNode(struct, this) : struct;
  }

  /** Its own bytes, without a prefix. */
  sourceIn({ variables }: Place, bytes: Uint8Array): Source {
    const [start, end] = [variables[this.start], variables[this.end]] as number[];
    if (this.prefix === undefined || start === end) return { bytes, start, end };
    const reader = new Reader(bytes, end).reset(bytes, start, end, 'closed');
    this.prefix.read(reader);
    return { bytes, start: reader.pos, end };
  }

  copyOf(place: Place, writer: Writer): Uint8Array {
    const { bytes, start, end } = this.sourceIn(place, writer.bytes);
    return bytes.slice(start, end);
  }

  beforeRead({ bytes, variables }: Reader): void {
    variables[this.variable] = { bytes, variables };
  }

  afterRead({ variables }: Reader): void {
    (variables[this.variable] as Place).variables = variables.slice();
  }

  beforeWrite({ variables }: Writer): void {
    variables[this.variable] = { bytes: undefined, variables };
  }

  afterWrite(writer: Writer): void {
    const place = writer.variables[this.variable] as Place;
    place.written = this.copyOf(place, writer);
  }
}

const inputFields = new WeakMap<Scope, Map<string, InputField>>();

function inputFieldFor(planner: Planner, name: string): Binding & { input: InputField } {
  const scope = planner.structWith(name);
  if (scope === undefined)
    throw new LayoutError(`within must be a field of this struct or of one around it, not ${show(name)}`);
  const known = inputFields.get(scope) ?? inputFields.set(scope, new Map()).get(scope)!;
  if (!known.has(name))
    scope.steps.push(known.set(name, new InputField(planner, scope, name, planner.newVariable())).get(name)!);
  const input = known.get(name)!;
  planner.noteLookup(scope, `within ${name}`, (again) => inputFieldFor(again, name));
  return {
    input,
    struct: scope.declaration,
    isLater: scope.find(name) === undefined,
    variables: () => [input.variable],
  };
}

/** The option `within`: a field, or an expression that gives bytes. */
export class Within {
  readonly name: string;
  private readonly formula: Formula;
  private readonly input: InputField | undefined;
  private readonly isEarlier: boolean;

  constructor(planner: Planner, source: string) {
    this.name = source;
    this.formula = planFormula(planner, source, 'field of within');
    const [{ root }] = this.formula.references.length > 0 ? this.formula.references : [{ root: undefined }];
    const scope = root?.node instanceof DerivedNode ? undefined : planner.structWith(source);
    this.input = scope && inputFieldFor(planner, source).input;
    if (!scope && this.formula.references[0]?.target?.node.facts.valueType !== 'bytes') needSources(planner);
    this.isEarlier = scope?.find(source) !== undefined;
  }

  private sourceOf(cursor: Cursor, value: unknown): Source {
    const source = isBytes(value) ? { bytes: value, start: 0, end: value.length } : sourceOfValue(cursor, value);
    if (source) return source;
    throw this.noBytes(value);
  }

  private noBytes(value: unknown): Fault {
    return invalid(
      say`lies within ${known(this.name)}, which must be bytes or have a size, but is ${shown(value)}`,
    );
  }

  /** Runs `read` with those bytes as the whole message. */
  read<T>(reader: Reader, fieldStart: number, read: () => T): T {
    const { input } = this;
    const { message, origin } = reader;
    if (message === undefined) return read();
    const place = input?.isInPlace ? (reader.variables[input.variable] as Place) : undefined;
    const { bytes, start, end } = place
      ? input!.sourceIn(place, place.bytes!)
      : this.sourceOf(reader, this.formula.valueIn(reader));
    const isHere = bytes === reader.bytes;
    const limit =
      isHere || reader.options?.limits?.maxFollowedBytes !== undefined
        ? message.limit
        : Math.max(message.limit, 4 * (end - start));
    try {
      if (isHere) {
        reader.message = { ...message, start, end };
        reader.origin = start;
        return read();
      }
      const own = bytes.subarray(start, end);
      reader.message = { ...message, start: 0, end: own.length, limit, jump: undefined };
      return readApart(reader, own, this.name, fieldStart, () => readCopy(reader, own, read));
    } finally {
      reader.message = message;
      reader.origin = origin;
    }
  }

  /** On encoding: gives those bytes, once the message is whole. */
  bytesFor(writer: Writer): () => Uint8Array {
    const { input } = this;
    const place = input?.isInPlace ? (writer.variables[input.variable] as Place) : undefined;
    if (place && this.isEarlier) place.written ??= input!.copyOf(place, writer);
    if (place) return () => place.written ?? NO_BYTES;
    const value = this.formula.valueIn(writer);
    // A record that comes later has no bytes yet, so only what is no record can be judged here.
    if (typeof value === 'object' && value !== null)
      return () => (isBytes(value) ? value : (sourceOfValue(writer, value)?.bytes ?? NO_BYTES));
    writer.doubt(this.noBytes(value));
    return () => NO_BYTES;
  }
}

/** The region of such a target. Encoding finds its end only if the target reaches that. */
export class InputRegionNode extends RegionNode {
  override enterRead(reader: Reader): void {
    super.enterRead(reader);
    Object.assign(reader.nesting!.region!, { start: 0 });
  }

  override enterWrite(writer: Writer): void {
    super.enterWrite(writer);
    const level = writer.nesting!;
    const { end } = level.region!;
    level.region = {
      start: 0,
      end() {
        const found = end();
        if (level.checks?.length === 1) level.checks.push(() => writer.mustEnd());
        return found;
      },
    };
  }
}
