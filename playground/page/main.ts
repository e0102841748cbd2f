import { byId } from './dom.js';
import { Playground } from './playground.js';
import { loadKept } from './storage.js';
import { WorkerClient } from './worker-client.js';

const worker = new WorkerClient((isBusy) => (byId('busy').hidden = !isBusy));

void Promise.all([worker.call('describe'), loadKept()]).then(([parts, kept]) =>
  new Playground(worker, parts).start(kept),
);
