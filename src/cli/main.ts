import '../charsets.js';
import { run } from './program.js';

void run(process.argv.slice(2), process).then((code) => (process.exitCode = code));
