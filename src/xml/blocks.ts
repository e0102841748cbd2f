import { LayoutError } from '../errors/errors.js';
import { show } from '../errors/show.js';
import { type Expression, parseExpression } from '../plan/expressions/expression.js';
import { OPERATORS } from '../plan/expressions/operators.js';
import { type Element, type Place, faultIn } from './document.js';

/** As uia-message has it, `2(a)` is `2 * a`. */
const withProducts = (tokens: string[]): string[] =>
  tokens.flatMap((token, i) =>
    token === '(' && i > 0 && !'(:'.includes(tokens[i - 1]) && !OPERATORS.has(tokens[i - 1]) ? ['*', token] : token,
  );

/** A size or a count: a number (-1 is to the end), arithmetic, or the name of a function. */
export type Extent = number | Expression | { fx: string };

export interface Option {
  readonly block: string;
  readonly value: string;
  readonly equal: boolean;
  /** `optionFx`, which uia-message accepts and does not use. */
  readonly comparison: string | undefined;
}

/** One value of a data type. */
export interface Leaf {
  readonly kind: 'leaf';
  readonly dataType: string;
  readonly size: Extent;
  readonly unitBits: 1 | 8;
  readonly properties: ReadonlyMap<string, string>;
  readonly readonly: boolean;
}

export interface Sequence {
  readonly kind: 'sequence';
  readonly className: string | undefined;
  readonly blocks: readonly Block[];
}

/** What a block holds, once or `count` times. A `BlockRef` shares the content of its target. */
export interface Content {
  readonly place: Place;
  readonly item: Leaf | Sequence;
  readonly count: Extent | undefined;
  /** How many blocks and levels it has, with every reference spelled out. */
  readonly total: number;
  readonly levels: number;
}

export interface Block {
  readonly name: string;
  readonly place: Place;
  readonly option: Option | undefined;
  readonly content: Content;
}

/** A sequence without a class puts its fields in its parent. */
export function joinsParent({ item, count }: Content): boolean {
  return item.kind === 'sequence' && item.className === undefined && count === undefined;
}

const NO_PROPERTIES: Leaf['properties'] = new Map();
const TAGS = ['Block', 'BlockList', 'BlockSeq', 'BlockSeqList', 'BlockRef'];
const ATTRIBUTES =
  'name desc dataType size sizeUnit sizeBlock sizeFx count countBlock countFx className reference readonly optionBlock optionValue optionEq optionFx'.split(
    ' ',
  );

/** The children but `Desc`, which must all have one of these tags. */
export function childrenOf(element: Element, tags: readonly string[]): Element[] {
  const children = element.children.filter(({ tag }) => tag !== 'Desc');
  const stranger = children.find(({ tag }) => !tags.includes(tag));
  if (stranger)
    throw faultIn(
      stranger,
      `does not belong in <${element.tag}>${tags.length > 0 ? `, which takes ${tags.join(', ')}` : ''}`,
    );
  return children;
}

/** An empty attribute is an absent one. */
function attribute(element: Element, name: string): string | undefined {
  return element.attributes.get(name)?.trim() || undefined;
}

export function required(element: Element, name: string): string {
  const value = attribute(element, name);
  if (value === undefined) throw faultIn(element, `needs the attribute ${name}`);
  return value;
}

export function parseBoolean(name: string, text: string): boolean {
  if (!/^(true|y|yes|1|false|n|no|0)$/i.test(text.trim()))
    throw new LayoutError(`${name} must be true or false, not ${show(text)}`);
  return /^[ty1]/i.test(text.trim());
}

/** Gives any `LayoutError` the element's line and tag. */
export function within<T>(place: Place, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof LayoutError && !error.message.startsWith('line ')
      ? faultIn(place, error.message)
      : error;
  }
}

function extentOf(element: Element, name: 'size' | 'count'): Extent {
  const fx = attribute(element, `${name}Fx`);
  const source = attribute(element, `${name}Block`);
  const number = attribute(element, name) ?? '1';
  if (!/^(\+?\d{1,9}|-1)$/.test(number))
    throw new LayoutError(`${name} must be a whole number, or -1 for the rest, not ${show(number)}`);
  return fx !== undefined
    ? { fx }
    : source !== undefined
      ? parseExpression(source, { rewrite: withProducts })
      : Number(number);
}

function leafOf(element: Element): Leaf {
  const unit = attribute(element, 'sizeUnit')?.toLowerCase() ?? 'byte';
  if (unit !== 'bit' && unit !== 'byte') throw new LayoutError(`sizeUnit must be byte or bit, not ${show(unit)}`);
  const properties = childrenOf(element, ['CodecPropSet']).flatMap((set) => childrenOf(set, ['Prop']));
  return {
    kind: 'leaf',
    dataType: required(element, 'dataType'),
    size: extentOf(element, 'size'),
    unitBits: unit === 'bit' ? 1 : 8,
    properties:
      properties.length === 0
        ? NO_PROPERTIES
        : new Map(properties.map((property) => [required(property, 'name'), property.text.trim()])),
    readonly: parseBoolean('readonly', attribute(element, 'readonly') ?? 'false'),
  };
}

function optionOf(element: Element): Option | undefined {
  const block = attribute(element, 'optionBlock');
  if (block === undefined) return undefined;
  const value = element.attributes.get('optionValue');
  if (value === undefined) throw new LayoutError('optionBlock needs an optionValue to compare with');
  return {
    block,
    value,
    equal: parseBoolean('optionEq', attribute(element, 'optionEq') ?? 'true'),
    comparison: attribute(element, 'optionFx'),
  };
}

export function blockElementsOf(element: Element): Element[] {
  return childrenOf(element, TAGS);
}

/** Reads a block, or a message's `Body`. `resolve` gives the content that a `BlockRef` names. */
export function readBlock(element: Element, resolve: (reference: Element) => Content): Block {
  return within(element, () => {
    const unknown = [...element.attributes.keys()].find((name) => !ATTRIBUTES.includes(name));
    if (unknown !== undefined)
      throw new LayoutError(`unknown attribute ${show(unknown)}; the attributes are ${ATTRIBUTES.join(', ')}`);
    const name = element.tag === 'Body' ? '' : required(element, 'name');
    const option = optionOf(element);
    const place = { tag: element.tag, name: element.name, line: element.line };
    if (element.tag === 'BlockRef') return { name, place, option, content: resolve(element) };
    const count = element.tag.endsWith('List') ? extentOf(element, 'count') : undefined;
    const isLeaf = element.tag === 'Block' || element.tag === 'BlockList';
    const blocks = isLeaf ? [] : blockElementsOf(element).map((child) => readBlock(child, resolve));
    const item = isLeaf
      ? leafOf(element)
      : { kind: 'sequence' as const, className: attribute(element, 'className'), blocks };
    const total = blocks.reduce((sum, { content }) => sum + content.total, 1);
    const levels = blocks.reduce((most, { content }) => Math.max(most, content.levels), 0) + 1;
    return { name, place, option, content: { place, item, count, total, levels } };
  });
}
