import { ownTerminal } from './descriptors.js';
import { run } from './program.js';
import './own-charsets.js';

/** How long the process may go on for what a layout has left running, such as a timer. */
const GRACE_MS = 200;

const args = process.argv.slice(2);
const terminal = ownTerminal(args);
void run(args, terminal).then(async (code) => {
  process.exitCode = code;
  for (const screen of [terminal.stdout, terminal.stderr])
    if (screen.writableLength > 0) await new Promise((flushed) => screen.write('', flushed));
  setTimeout(() => process.exit(), GRACE_MS).unref();
});
