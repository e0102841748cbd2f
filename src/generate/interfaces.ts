// The TypeScript types of a module's values.
import { type Names, RESERVED_NAMES, identifierLike } from '../imported/names.js';
import type { Field } from '../plan/field.js';
import { type Node, unwrap } from '../plan/node.js';
import type { KeyedCase, RecordField, Shape } from '../plan/values/value-shape.js';
import { docOfNode, docsOfFields } from '../schema/descriptions.js';
import { literalOf } from './templates.js';

/** What decoding gives, or what encoding takes. */
type Side = 'output' | 'input';
type Docs = ReturnType<typeof docsOfFields>;
type RecordShape = Extract<Shape, { is: 'record' }>;

const BY_VALUE_TYPE: Record<string, string> = {
  bytes: 'Uint8Array',
  date: 'Date',
  none: 'undefined',
  other: 'unknown',
};

/** The global types that a module's own code names, which no interface may hide. */
const GLOBAL_TYPES =
  /^(Record|Map|Set|Error|Array|Object|Pick|Required|Partial|Number|String|Boolean|BigInt|Math|JSON|Reflect|Symbol|DataView|ReturnType|Readonly\w*|Array(Like|Buffer\w*)|\w+\d+Array|Text(De|En)coder|TemplateStringsArray|Local)$/;

/** A longer type gets a name if it stands in several places. */
const LONGEST_REPEATED = 2000;

const hasLiteral = (value: unknown): boolean =>
  ['string', 'boolean', 'bigint'].includes(typeof value) || Number.isFinite(value);

const union = (types: readonly string[]): string => [...new Set(types)].join(' | ') || 'never';

export function commentOf(text: string | undefined): string {
  const lines = text?.replaceAll('*/', '*\\/').split(/\r\n|[\r\n\u2028\u2029]/) ?? [];
  if (lines.length === 0) return '';
  return lines.length === 1 ? `/** ${lines[0]} */\n` : `/**\n${lines.map((line) => ` * ${line}\n`).join('')} */\n`;
}

export class Interfaces {
  readonly statements: string[] = [];
  /** By the name that was wanted and the type's text: the name that the module uses. */
  private readonly declared = new Map<string, string>();
  /** The texts that are one object type, and so can be an interface. */
  private readonly plainRecords = new Set<string>();
  private readonly repeated = new Set<Node>();
  private readonly types = { output: new Map<Node, string[]>(), input: new Map<Node, string[]>() };

  constructor(
    private readonly names: Names,
    /** The names of the module's own types, which no other may take. */
    private readonly reserved: Set<string>,
    nodes: readonly Node[],
  ) {
    const met = new Set<Node>();
    for (const { node } of nodes.flatMap((parent) => parent.children()))
      (met.has(node) ? this.repeated : met).add(node);
  }

  /** Exports the type of a whole message, and returns its name in the module. */
  root(node: Node, name: string, side: Side): string {
    const shape = unwrap(node).shape();
    const isNamed = shape.is === 'record' && (shape.type?.name || name) === name && !node.facts.omittable;
    const text = (wanted: Side): string =>
      isNamed ? this.recordOf(shape, wanted) : union(this.typesOf(node, wanted));
    return this.declare(name, side, text, docOfNode(node), true);
  }

  /** An input that is the same as the output has no type of its own. */
  private declare(
    name: string,
    side: Side,
    textOf: (side: Side) => string,
    doc: string | undefined,
    isRoot = false,
  ): string {
    const output = textOf('output');
    const text = side === 'input' ? textOf('input') : output;
    const wanted = text === output ? name : `${name}Input`;
    const key = `${wanted} ${text}`;
    if (this.declared.has(key)) return this.declared.get(key)!;
    const exported = isRoot && this.reserved.delete(wanted) ? wanted : this.names.claim(wanted);
    const local =
      GLOBAL_TYPES.test(exported) || RESERVED_NAMES.includes(exported)
        ? this.names.claim(`${exported}Value`)
        : exported;
    const isInterface = this.plainRecords.has(text);
    const declaration = isInterface ? `interface ${local} ${text}` : `type ${local} = ${text};`;
    const comment = commentOf(
      wanted === name ? doc : `${name}, as encoding takes it: what is worked out may be left out.`,
    );
    this.statements.push(
      local === exported
        ? `${comment}export ${declaration}`
        : `${comment}${declaration}\nexport type { ${local} as ${exported} };`,
    );
    this.declared.set(key, local);
    return local;
  }

  /** The members of a union. */
  private typesOf(node: Node, side: Side): string[] {
    if (!this.types[side].has(node)) {
      const mayBeLeftOut = side === 'input' && node.facts.omittable;
      const types = [...this.ownTypes(node, side), ...(mayBeLeftOut ? ['undefined'] : [])];
      // Spelled out each time, types that hold one another twice would double at every level.
      const needsName = this.repeated.has(node) && union(types).length > LONGEST_REPEATED;
      this.types[side].set(
        node,
        needsName ? [this.declare('Part', 'output', () => union(types), undefined)] : types,
      );
    }
    return this.types[side].get(node)!;
  }

  private ownTypes(node: Node, side: Side): string[] {
    const { constant, holds, valueType, omittable } = node.facts;
    const shape = node.shape();
    if (hasLiteral(constant)) return [literalOf(constant)];
    if (shape.is === 'same') return this.typesOf(shape.content, side);
    if (shape.is === 'switch' || shape.is === 'oneOf')
      return shape.cases.flatMap((option) => this.typesOf(option.node, side));
    if (shape.is === 'array')
      return [`${side === 'input' ? 'readonly ' : ''}(${union(this.typesOf(shape.element, side))})[]`];
    if (shape.is === 'record') {
      const name = shape.type?.name;
      return [
        name
          ? this.declare(
              identifierLike(name),
              side,
              (wanted) => this.recordOf(shape, wanted),
              docOfNode(node),
              true,
            )
          : this.recordOf(shape, side),
      ];
    }
    const members = holds?.members?.every(hasLiteral) ? holds.members.map(literalOf) : undefined;
    if (shape.is === 'optional') return [...(members ?? this.typesOf(shape.present, side)), String(shape.absent)];
    return [
      ...(members ?? [BY_VALUE_TYPE[valueType] ?? valueType]),
      ...(omittable && constant === undefined ? ['undefined'] : []),
    ];
  }

  private propertyOf(field: RecordField, docs: Docs, side: Side, types = this.typesOf(field.node, side)): string {
    const isOptional = side === 'input' ? !field.required : field.conditional;
    const type = union(isOptional && side === 'input' ? [...types, 'undefined'] : types);
    return `${commentOf(docs.get(field.property.name) ?? docOfNode(field.node))}${literalOf(field.property.name)}${isOptional ? '?' : ''}: ${type};`;
  }

  /** A tag and the choices that go by it make a union, so that testing the tag narrows them. */
  private recordOf({ fields, type }: RecordShape, side: Side): string {
    const docs = docsOfFields(type);
    const kept = fields.filter(({ assigned }) => assigned);
    const choicesByTag = new Map<RecordField, RecordField[]>();
    for (const field of kept) {
      const tag = tagOf(field);
      if (tag && kept.includes(tag)) choicesByTag.set(tag, [...(choicesByTag.get(tag) ?? []), field]);
    }
    const inUnions = new Set([...choicesByTag].flat(2));
    const objectOf = (properties: string[]): string => `{\n${properties.join('\n')}\n}`;
    const common = objectOf(
      kept.filter((field) => !inUnions.has(field)).map((field) => this.propertyOf(field, docs, side)),
    );
    if (choicesByTag.size === 0) return (this.plainRecords.add(common), common);
    const unions = Array.from(
      choicesByTag,
      ([tag, choices]) => `(${union(this.variantsOf(tag, choices, docs, side).map(objectOf))})`,
    );
    return [...(inUnions.size < kept.length ? [common] : []), ...unions].join(' & ');
  }

  private variantsOf(tag: RecordField, choices: readonly RecordField[], docs: Docs, side: Side): string[][] {
    const casesOf = (field: RecordField): readonly KeyedCase[] => switchOf(field)!.cases;
    const keyed = choices.flatMap(casesOf).filter(({ key }) => key !== undefined);
    const literals = [...new Set(keyed.map((option) => literalOf(option.tag)))];
    const others = this.typesOf(tag.node, 'output').filter((type) => !literals.includes(type));
    return [...literals.map((literal) => [literal]), others].flatMap((tags) => {
      const chosen = choices.map((field) =>
        casesOf(field).find(
          (option) => option.key === undefined || (tags !== others && literalOf(option.tag) === tags[0]),
        ),
      );
      if (tags.length === 0 || chosen.includes(undefined)) return [];
      const bodies = choices.map((field, i) =>
        this.propertyOf(field, docs, side, this.typesOf(chosen[i]!.node, side)),
      );
      return [[this.propertyOf(tag, docs, side, tags), ...bodies]];
    });
  }
}

function switchOf({ node }: RecordField): Extract<Shape, { is: 'switch' }> | undefined {
  const shape = unwrap(node).shape();
  return shape.is === 'switch' ? shape : undefined;
}

/** The field that a choice goes by, if both are always there, and each key is one value of that field. */
function tagOf(field: RecordField): Field | undefined {
  const { reference, cases = [] } = switchOf(field) ?? {};
  const tag = reference?.isDirect && !field.conditional ? reference.target : undefined;
  const hasLiterals = cases.every((option) => option.key === undefined || hasLiteral(option.tag));
  return tag && !tag.conditional && hasLiterals ? tag : undefined;
}
