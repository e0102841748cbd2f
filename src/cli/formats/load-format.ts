import { type Flags, optionsOf } from '../flags.js';
import { UsageError } from '../terminal.js';
import type { MakeFormat } from './format.js';
import { csv, jsonLines } from './text-formats.js';

/** The libraries of the binary formats are loaded only for those. */
export async function loadFormat(flags: Flags, toTerminal: boolean): Promise<MakeFormat> {
  const { format, rawText = false } = flags;
  if (format === 'csv') return (setup) => csv(setup, { ...optionsOf(flags), rawText, toTerminal });
  if (format !== 'arrow' && format !== 'parquet') return jsonLines;
  if (toTerminal) throw new UsageError(`--format ${format} is binary; give --output, or pipe it to a program`);
  return format === 'arrow' ? (await import('./arrow.js')).arrow : (await import('./parquet.js')).parquet;
}
