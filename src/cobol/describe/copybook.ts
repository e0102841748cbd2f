import { LayoutError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import type { Root } from '../../imported/description.js';
import { FieldReadings } from '../../imported/readings.js';
import { Names, capitalised } from '../../imported/names.js';
import { Copybook, camelCase, nameOf } from '../items.js';
import { type CopybookOptions, checkOptions } from '../options.js';
import { readEntries } from '../source/entry-reader.js';
import { type Replacement, replacementOf } from '../source/replacing.js';
import { RecordDescriber } from './records.js';
import { Selections } from './selections.js';

function replacementsOf({ replacing = {} }: CopybookOptions): Replacement[] {
  return Object.entries(replacing).map(([from, to]) => {
    try {
      return replacementOf(from, to);
    } catch (error) {
      throw new LayoutError(`replacing ${show(from)}: ${(error as Error).message}`);
    }
  });
}

/** `charset` is the one in which the getters of imported classes compare text. */
export function describeCopybook(text: unknown, options: CopybookOptions, charset?: string): Root[] {
  checkOptions(options);
  const entries = readEntries(text, replacementsOf(options), options.copy, options.decimalComma);
  const copybook = new Copybook(entries);
  const selections = new Selections(copybook, options.select ?? []);
  const records = selections.combined ? [...copybook.records, selections.combined] : copybook.records;
  if (options.variableLength && !records.some((record) => selections.lastSelectedSet(record)))
    throw new LayoutError('variableLength needs a select for the REDEFINES at the end of a record');
  const counts = new Set(
    entries.flatMap(({ occurs }) => (occurs?.dependingOn ? copybook.find(occurs.dependingOn) : [])),
  );
  const readings = new FieldReadings(options.as, (name) => copybook.findWritten(name));
  const [names, ownNames] = [new Names(), new Names()];
  return records.map((record) => {
    const name = names.claim(camelCase(record.entry.name ?? 'RECORD'));
    const describer = new RecordDescriber({ copybook, selections, options, counts, readings, charset }, record);
    const part = describer.describe(name);
    const isDefault = record === selections.combined;
    const own = ownNames.claim(nameOf(record.entry.name ?? 'RECORD', options.names));
    return {
      names: [...new Set([own, name])],
      exports: [capitalised(name)],
      part,
      isDefault,
      kind: describer.kindOf(record),
    };
  });
}
