// Generated code that makes a record straight from a line of JSON whose keys are the layout's, in its order. It is the twin of
// `JSON.parse` and then `FromPlain`, and gives `undefined`, or throws, for any other line.
import { mayCompileExtras, tryCompile } from '../../compile/permission.js';
import { Program } from '../../compile/program.js';
import type { Field } from '../../plan/field.js';
import { getPath } from '../../plan/property.js';
import { type ShapeOf, describe } from '../../json/description.js';
import type { FromPlain } from '../../json/from-plain.js';
import { FROM_STRING, JsonCodeBuilder, isSame, scalarTypeOf } from '../../json/record-code.js';
import { type RecordForm, convertedMembers, formOf, jsonKeyOf } from '../../json/record-form.js';
import type { Node } from '../../plan/node.js';
import { hasSwitch } from '../../plan/values/value-parts.js';
import type { JsonReader } from './json-reader.js';
import { packText } from './output-buffer.js';

export type LineCode = (reader: JsonReader) => unknown;

/** So many fields share a function, since engines do not optimise a very long one. */
const FIELDS_AT_ONCE = 24;

function isPlain(form: RecordForm): boolean {
  const keys = new Map(convertedMembers(form).map((member) => [member.property.name, jsonKeyOf(form, member)]));
  const areDistinct = new Set(keys.values()).size === keys.size;
  return areDistinct && !form.creation && form.transformer?.readsOnlyFields(keys) !== false;
}

/** The case that a record's own fields choose. `undefined` if its tag lies elsewhere. */
function caseIn({ tag, caseFor }: ShapeOf<'switch'>, { members }: RecordForm, record: object): Node | undefined {
  let isOwn = true;
  const value = tag.valueFrom(({ name, root }) => {
    const property = members.find((member) => member.property === (root as Field | undefined)?.property)?.property;
    isOwn &&= property !== undefined;
    return property && getPath(property.get(record), name === property.name ? [] : name.split('.').slice(1));
  });
  return isOwn ? caseFor(value) : undefined;
}

class LineCompiler {
  readonly program = new Program();

  constructor(private readonly conversion: FromPlain) {}

  /** The name of a `LineCode` for a record or an array. */
  functionOf(node: Node): string | undefined {
    const { core, shape, recursive } = describe(node);
    if (recursive) return undefined;
    if (shape.is === 'optional') return this.functionOf(shape.present);
    if (shape.is === 'array' && !shape.pack) {
      const item = this.valueFunctionOf(shape.element);
      return this.define(core, 'array', (code) => code.line(`return r.array(${item});`));
    }
    if (shape.is !== 'record' || shape.fillDefaults) return undefined;
    const form = formOf(core, shape, 'fromPlain');
    if (!isPlain(form)) return undefined;
    return this.define(core, core.kind, (code) => {
      const members = convertedMembers(form);
      const areAllThere = members.every(({ required }) => required);
      const keys = areAllThere ? members.map(({ property }) => `${property.emitKey(code)}: undefined`) : [];
      code.line(
        `if ((start = r.opens()) < 0) return; target = ${shape.type ? `new ${code.bind(shape.type)}()` : `{ ${keys} }`};`,
      );
      for (let first = 0; first < members.length; first += FIELDS_AT_ONCE) {
        const some = this.define({}, 'fields', (inner) => this.emitMembers(inner, form, first));
        code.line(`if (!${some}(r, target, start)) return;`);
      }
      code.line('return r.closes(start) ? target : undefined;');
    });
  }

  private define(owner: object, title: string, body: (code: JsonCodeBuilder) => void): string {
    return this.program.functionFor(owner, `parse_${title}`, () => {
      const code = new JsonCodeBuilder(this.program);
      body(code);
      return `(r, target, start) {\nlet v, w;\n${code.lines.join('\n')}\n}`;
    });
  }

  private emitMembers(code: JsonCodeBuilder, form: RecordForm, first: number): void {
    for (const member of convertedMembers(form).slice(first, first + FIELDS_AT_ONCE)) {
      const key = packText(`${JSON.stringify(jsonKeyOf(form, member))}:`);
      const assign = (json: string): string =>
        `${code.bind(this.conversion)}.assign(${code.bind(member)}, target, ${json}, false);`;
      code.line(`if (r.takesKey(${code.bind(key)}, start)) {`);
      const { shape, recursive } = describe(member.node);
      if (shape.is === 'switch' && !recursive && member.required) this.emitChoice(code, member.node, form);
      else this.emitValue(code, member.node, `${assign('v')} else`);
      member.property.emitSet(code, 'target', 'v');
      code.line(`} else ${member.required ? 'return;' : assign('undefined')}`);
    }
    code.line('return true;');
  }

  private emitChoice(code: JsonCodeBuilder, node: Node, form: RecordForm): void {
    const { core, shape } = describe(node);
    code.line(`w = ${code.bind(caseIn)}(${code.bind(shape)}, ${code.bind(form)}, target);`);
    for (const option of new Set(core.children().map((child) => child.node)))
      code.line(`if (w === ${code.bind(option)}) v = ${this.valueFunctionOf(option)}(r); else`);
    code.line('return; if (v === undefined) return;');
  }

  /** The name of a `LineCode` for any node. */
  private valueFunctionOf(node: Node): string {
    return this.define({}, 'value', (code) => {
      this.emitValue(code, node, `v = ${code.bind(this.conversion)}.convert(${code.bind(node)}, v);`);
      code.line('return v;');
    });
  }

  /** Leaves the value in `v`, or else its JSON, for the source `convert`. */
  private emitValue(code: JsonCodeBuilder, node: Node, convert: string): void {
    const type = scalarTypeOf(node);
    const fromString = FROM_STRING[type!];
    const nested = this.functionOf(node);
    // The conversion would look for a choice's tag in records that it has not seen.
    if (!nested && hasSwitch(node)) return code.line('return;');
    let [read, isValue] = ['r.value(0)', isSame(node, 'v')];
    if (nested) [read, isValue] = [`(w = !r.isAtNull()) ? ${nested}(r) : ${read}`, 'w'];
    else if (type === 'date') [read, isValue] = [`(w = r.date()) ?? ${read}`, 'w'];
    else if (fromString) isValue = `(w = ${code.bind(fromString)}(v)) !== undefined && (v = w, true)`;
    code.line(`if ((v = ${read}) === undefined) return;`);
    code.line(`if (!(${isValue})) ${convert}`);
  }
}

export function lineCodeOf(node: Node, conversion: FromPlain): LineCode | undefined {
  if (!mayCompileExtras()) return undefined;
  const compiler = new LineCompiler(conversion);
  const compile = (): LineCode | undefined => {
    const entry = compiler.functionOf(node);
    return entry === undefined ? undefined : compiler.program.link(entry);
  };
  return tryCompile(node, compile) ?? undefined;
}
