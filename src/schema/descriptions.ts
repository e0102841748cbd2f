// What users have said of a layout, by `doc` and `.doc()`.
import { ownRecord } from '../decorators/metadata.js';
import { scanFields } from '../decorators/scanner.js';
import { type Node, docs } from '../plan/node.js';
import type { Class } from '../plan/property.js';
import { classOf } from '../codecs/struct/case-names.js';
import { chainOf } from './spec/core-details.js';

const asText = (doc: unknown): string | undefined => (typeof doc === 'string' && doc !== '' ? doc : undefined);

/** That of the outermost codec that has one, or else of its class. */
export function docOfNode(node: Node): string | undefined {
  const type = classOf(node);
  return asText(
    chainOf(node)
      .map((layer) => docs.get(layer))
      .find(Boolean) ??
      (type && ownRecord(type).doc),
  );
}

/** By name: the `doc` options of a class's fields. */
export function docsOfFields(type: Class | undefined): Map<string, string | undefined> {
  return new Map(
    (type ? scanFields(type) : []).map(({ property, options }) => [property.name, asText(options.doc)]),
  );
}
