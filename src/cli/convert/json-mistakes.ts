// What people give `encode` in place of JSON Lines of the layout's keys, and how to say so.
import type { DataError } from '../../errors/errors.js';
import { type Fault, invalid, toFault } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import { warnOnce } from '../../errors/warnings.js';
import { describe } from '../../json/description.js';
import { FromPlain } from '../../json/from-plain.js';
import { type RecordForm, jsonKeyOf } from '../../json/record-form.js';
import type { Node } from '../../plan/node.js';
import { nearMiss } from '../../plan/option-names.js';

const ONE_A_LINE = known(
  "give each record on a line of its own; jq -c '.[]' does that for an array, and jq -c . for objects",
);

/** `--charset` is that of the output, so the usual advice about a line that is no text would mislead. */
export function aboutJsonText(error: DataError): DataError {
  if (error.code === 'invalid-value') {
    const [first, ...excerpt] = error.message.split('\n');
    const place = /^.*? at byte \d+(?: \([^)]*\))?/.exec(first)?.[0] ?? 'value';
    error.message = [`${place}: the JSON is not UTF-8 text; save it as UTF-8`, ...excerpt].join('\n');
  }
  return error;
}

/** A line that only opens or closes something is a part of JSON that has been laid out over several. */
export function parseLine(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch (thrown) {
    const isPiece = thrown instanceof SyntaxError && /^\s*[\]}]|[[{,]\s*$/.test(line);
    if (!isPiece && /^(sep=|[^[{]*[,;\t])/.test(line))
      throw invalid(say`the line is not JSON; if the file is CSV, pass --format csv`);
    throw isPiece ? invalid(say`the line is only a part of a JSON value; ${ONE_A_LINE}`) : thrown;
  }
}

/** The fault in converting a line, which may be an array of all the records. */
export function faultOfLine(thrown: unknown, node: Node, plain: unknown): Fault {
  const fault = toFault(thrown);
  if (Array.isArray(plain) && fault.keys.length === 0 && describe(node).shape.is !== 'array')
    fault.reason = say`${fault.reason}; ${ONE_A_LINE}`;
  return fault;
}

/** Keys are data, so only so many are looked at. */
const MOST_STRAYS = 1000;

/** Warns of a key that is nearly that of a field which the record lacks, since that field would be written as absent. */
export class WatchfulFromPlain extends FromPlain {
  private readonly keysByForm = new Map<RecordForm, { keys: string[]; seen: Set<string> }>();

  protected override lookAt(form: RecordForm, plain: object): void {
    if (!this.keysByForm.has(form)) {
      const keys = form.members.map((member) => jsonKeyOf(form, member));
      this.keysByForm.set(form, { keys, seen: new Set(keys) });
    }
    const { keys, seen } = this.keysByForm.get(form)!;
    let next = 0;
    for (const key in plain) {
      if (key === keys[next]) next++;
      else if (!seen.has(key) && seen.size < keys.length + MOST_STRAYS) {
        seen.add(key);
        const nearest = nearMiss(
          key,
          keys.filter((other) => !(other in plain)),
        );
        const shown = this.options?.redact ? 'a key' : `the key ${show(key)}`;
        if (nearest !== undefined)
          warnOnce(form, `${shown} is no field, so it is ignored; did you mean ${nearest}?`);
      }
    }
  }
}
