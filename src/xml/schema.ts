import type { Binary } from '../buffer/binary.js';
import { show } from '../errors/show.js';
import { type Content, blockElementsOf, childrenOf, readBlock, required } from './blocks.js';
import { type Element, MOST_LEVELS, faultIn, readDocument } from './document.js';

/** References can multiply, as entities do. */
const MOST_BLOCKS = 200_000;

/** A uia-message file, checked as far as can be without its bindings. */
export interface Schema {
  readonly messages: ReadonlyMap<string, Content>;
  /** By data type: the Java class that `BlockCodecSpace` names. It is only ever compared, never loaded. */
  readonly drivers: ReadonlyMap<string, string>;
}

function onlyChild(element: Element, tag: string): Element {
  const [child, twin] = element.children.filter((candidate) => candidate.tag === tag);
  if (child === undefined || twin !== undefined)
    throw faultIn(twin ?? element, `<${element.tag}> needs exactly one <${tag}>`);
  return child;
}

function textIn(element: Element, tag: string): string {
  const child = onlyChild(element, tag);
  if (child.text.trim() === '') throw faultIn(child, 'is empty');
  return child.text.trim();
}

function byName(elements: Element[], nameOf: (element: Element) => string): Map<string, Element> {
  const named = new Map<string, Element>();
  for (const element of elements) {
    const name = nameOf(element);
    if (named.has(name))
      throw faultIn(element, `${show(name)} is defined on line ${named.get(name)!.line} already`);
    named.set(name, element);
  }
  return named;
}

export function readSchema(xml: string | Binary): Schema {
  const root = readDocument(xml);
  if (root.tag !== 'DataEx') throw faultIn(root, 'the root element must be <DataEx>');
  const spaces = childrenOf(root, ['BlockSpace', 'MessageSpace', 'BlockCodecSpace', 'FxSpace']);
  const space = (tag: string): Element[] => spaces.filter((element) => element.tag === tag);
  const shared = byName(space('BlockSpace').flatMap(blockElementsOf), (element) => required(element, 'name'));
  const contents = new Map<Element, Content>();
  const open = new Set<Element>();

  function contentOf(element: Element): Content {
    if (contents.has(element)) return contents.get(element)!;
    open.add(element);
    const { content } = readBlock(element, (reference) => {
      const name = required(reference, 'reference');
      const target = shared.get(name);
      if (target === undefined) throw faultIn(reference, `<BlockSpace> has no block ${show(name)}`);
      if (open.has(target)) throw faultIn(reference, `${show(name)} contains itself`);
      if (open.size > MOST_LEVELS)
        throw faultIn(reference, `references are nested more than ${MOST_LEVELS} levels deep`);
      return contentOf(target);
    });
    open.delete(element);
    if (content.levels > MOST_LEVELS || content.total > MOST_BLOCKS) {
      throw faultIn(
        element,
        `with its references spelled out, it has more than ${MOST_LEVELS} levels or ${MOST_BLOCKS} blocks`,
      );
    }
    contents.set(element, content);
    return content;
  }

  shared.forEach(contentOf);
  const messages = byName(
    space('MessageSpace').flatMap((element) => childrenOf(element, ['Message'])),
    (message) => textIn(message, 'Name'),
  );
  const codecs = space('BlockCodecSpace').flatMap((element) => childrenOf(element, ['BlockCodec']));
  for (const functions of space('FxSpace')) childrenOf(functions, ['Fx']);
  for (const message of messages.values()) childrenOf(message, ['Name', 'Body']);
  return {
    messages: new Map(Array.from(messages, ([name, message]) => [name, contentOf(onlyChild(message, 'Body'))])),
    drivers: new Map(codecs.map((codec) => [textIn(codec, 'DataType'), textIn(codec, 'Driver')])),
  };
}
