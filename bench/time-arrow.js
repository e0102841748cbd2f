// `toArrow` beside streaming objects, on a file in memory. Arguments: the copybook, the file, and the copybook's options as JSON.
import 'byteplan/charsets';
import { readFileSync } from 'node:fs';
import { toArrow } from 'byteplan/arrow';
import { loadCopybook } from 'byteplan/cobol';
import { decodeStream } from 'byteplan/stream';
import { kept, timeInTurns } from './measure.js';

const [copybook, file, options] = process.argv.slice(2);
const [type] = Object.values(loadCopybook(readFileSync(copybook), JSON.parse(options)));
const bytes = readFileSync(file);
const EBCDIC = { charset: 'ibm037' };
/** As a file stream of Node's has them. */
const CHUNK = 1 << 16;

function* chunks() {
  for (let at = 0; at < bytes.length; at += CHUNK) yield bytes.subarray(at, at + CHUNK);
}

async function drain(iterable) {
  for await (const item of iterable) kept[0] = item;
  return true;
}

const works = {
  objects: () => drain(decodeStream(type, chunks(), EBCDIC)),
  toArrow: () => drain(toArrow(type, chunks(), EBCDIC)),
};
console.log(JSON.stringify(await timeInTurns(works, true, 7)));
