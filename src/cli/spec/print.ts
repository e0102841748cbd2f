import { printable } from '../../errors/show.js';
import type { Type } from '../../plan/types.js';
import { jsonSchemaOf } from '../../schema/json-schema/json-schema.js';
import { specOf } from '../../schema/spec/spec.js';
import { type Flags, optionsOf } from '../flags.js';
import { withOutput } from '../output.js';
import type { Terminal } from '../terminal.js';
import { csvOf, markdownOf } from './documents.js';

/** `byteplan layout --format`. */
export async function printSpec(terminal: Terminal, type: Type, name: string, flags: Flags): Promise<number> {
  const options = optionsOf(flags);
  const asJson = (value: object): string =>
    `${JSON.stringify(value, undefined, 2).split('\n').map(printable).join('\n')}\n`;
  function document(): string | Uint8Array {
    if (flags.format === 'json-schema') return asJson(jsonSchemaOf(type, options));
    const spec = specOf(type, options);
    if (flags.format === 'csv') return csvOf(spec, flags.output === undefined && terminal.stdout.isTTY === true);
    return flags.format === 'json' ? asJson(spec) : markdownOf(spec, name || (spec.typeName ?? 'Layout'));
  }
  const content = document();
  await withOutput(terminal, flags.output, (write) => write(content));
  return 0;
}
