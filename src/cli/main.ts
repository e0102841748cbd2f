import { moreCharsets } from '../text/registry.js';
import { ownTerminal } from './descriptors.js';
import { ownPackage } from './own-package.js';
import { run } from './program.js';

/** How long the process may go on for what a layout has left running, such as a timer. */
const GRACE_MS = 200;

moreCharsets.load = () => ['byteplan/charsets', 'byteplan/charsets/ebcdic-cjk'].forEach(ownPackage.load);

const terminal = ownTerminal();
void run(process.argv.slice(2), terminal).then(async (code) => {
  process.exitCode = code;
  for (const screen of [terminal.stdout, terminal.stderr])
    if (screen.writableLength > 0) await new Promise((flushed) => screen.write('', flushed));
  setTimeout(() => process.exit(), GRACE_MS).unref();
});
