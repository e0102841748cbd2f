import { printable } from '../errors/show.js';
import { RESERVED_NAMES, capitalised, identifierLike, isIdentifier } from '../imported/names.js';
import { type Block, type Sequence, joinsParent } from '../xml/blocks.js';
import type { Schema } from '../xml/schema.js';
import { builtInType } from '../xml/types/data-types.js';
import { DATE_TIME_STRING, isNullable } from '../xml/types/text-types.js';

function keyOf(name: string): string {
  return isIdentifier(name) ? name : printable(JSON.stringify(name));
}

/** TypeScript for what an XML layout's messages decode to, and `Messages`, which `loadXml` takes. */
export function interfacesOf({ messages, drivers }: Schema): string {
  const taken = new Set([...RESERVED_NAMES, 'Date', 'Messages']);
  const names = new Map<Sequence, string>();

  function nameFor(sequence: Sequence, wanted: string): string {
    if (names.has(sequence)) return names.get(sequence)!;
    const stem = identifierLike(wanted);
    let name = stem;
    for (let number = 2; taken.has(name); number++) name = stem + number;
    taken.add(name);
    names.set(sequence, name);
    return name;
  }

  function typeOf({ name, content: { item, count } }: Block): string {
    let type: string;
    if (item.kind === 'sequence') {
      type = nameFor(item, item.className?.split(/[.$]/).at(-1) || capitalised(name));
    } else {
      const dataType = builtInType(item.dataType, drivers.get(item.dataType));
      const nullable = dataType === DATE_TIME_STRING && isNullable(item.properties);
      type = `${dataType?.typeScript ?? 'unknown'}${nullable ? ' | null' : ''}`;
    }
    return count === undefined ? type : type.includes('|') ? `(${type})[]` : `${type}[]`;
  }

  /** Blocks may share a name, as alternatives do. */
  function collect(
    blocks: readonly Block[],
    optional: boolean,
    fields: Map<string, { types: Set<string>; optional: boolean }>,
  ): typeof fields {
    for (const block of blocks) {
      const sometimes = optional || block.option !== undefined;
      if (joinsParent(block.content)) {
        collect((block.content.item as Sequence).blocks, sometimes, fields);
      } else {
        const { types = new Set<string>(), optional: soFar = true } = fields.get(block.name) ?? {};
        fields.set(block.name, { types: types.add(typeOf(block)), optional: soFar && sometimes });
      }
    }
    return fields;
  }

  const index = Array.from(
    messages,
    ([name, { item }]) => `  ${keyOf(name)}: ${nameFor(item as Sequence, name)};\n`,
  );
  const declarations: string[] = [];
  // Nested records join the map as they are met, and the loop reaches them too.
  for (const [{ blocks }, name] of names) {
    const fields = Array.from(
      collect(blocks, false, new Map()),
      ([field, { types, optional }]) => `  ${keyOf(field)}${optional ? '?' : ''}: ${[...types].join(' | ')};\n`,
    );
    declarations.push(`export interface ${name} {\n${fields.join('')}}\n`);
  }
  return [...declarations, `export interface Messages {\n${index.join('')}}\n`].join('\n');
}
