import '../charsets.js';
import '../ebcdic-cjk.js';
import { run } from './program.js';

/** How long the process may go on for what a layout has left running, such as a timer. */
const GRACE_MS = 200;

void run(process.argv.slice(2), process).then(async (code) => {
  process.exitCode = code;
  for (const screen of [process.stdout, process.stderr])
    if (screen.writableLength > 0) await new Promise((flushed) => screen.write('', flushed));
  setTimeout(() => process.exit(), GRACE_MS).unref();
});
