// A layout is a program, and may never end. So it runs here, where the page can stop it.
import { planOf } from '../src/engine/plan-cache.js';
import { ByteplanError, configure } from '../src/index.js';
import { explainWith } from '../src/inspect/explain.js';
import { readerOfRecord } from '../src/stream/one-record.js';
import { typesIn } from './load.js';
import type { Job, Outcome } from './messages.js';

let bytes: Uint8Array = new Uint8Array(0);

function fill(outcome: Outcome, { source, type: wanted, settings: { record, ...settings } }: Job): void {
  const types = typesIn(source);
  outcome.types = [...types.keys()];
  outcome.type = types.has(wanted) ? wanted : outcome.types[0];
  const type = types.get(outcome.type);
  if (type === undefined) {
    outcome.problem =
      'Write a codec such as struct({ id: u16, name: text(8) }), or paste a copybook or an XML layout.';
    return;
  }
  const options = { ...settings, skip: record > 1 ? record - 1 : undefined, compile: false };
  const plan = planOf(type, options);
  plan.checkContext(options);
  const reader = readerOfRecord(type, bytes, options);
  if (reader === undefined) outcome.problem = `The data has no record ${record}.`;
  else {
    const name = outcome.type === 'value' ? plan.node.kind : outcome.type;
    const title = reader.bytes.length < bytes.length ? `${name}, record ${record}` : name;
    outcome.page = explainWith(plan, reader, { title }).toHtml();
  }
}

addEventListener('message', ({ data: job }: MessageEvent<Job>) => {
  bytes = job.bytes ?? bytes;
  const outcome: Outcome = { types: [], warnings: [] };
  configure({ onWarning: (warning) => outcome.warnings.push(warning) });
  try {
    fill(outcome, job);
  } catch (error) {
    outcome.problem = error instanceof ByteplanError ? error.message : String(error);
  }
  postMessage(outcome);
});
