// A thread of `--jobs`. The command's own thread says all that there is to say, so this one has no screen.
import { Readable, Writable } from 'node:stream';
import { parentPort, workerData } from 'node:worker_threads';
import './own-charsets.js';
import { run } from './program.js';

let said = '';
const screen = new Writable({ write: (chunk, _, done) => ((said = String(chunk)), done()) });
void run(workerData, { stdin: Readable.from([]), stdout: screen, stderr: screen, env: {}, port: parentPort! }).then(
  () => {
    throw new Error(said.replace(/^byteplan: /, '').trim());
  },
);
