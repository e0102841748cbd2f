const { once } = require('node:events');
const { createReadStream } = require('node:fs');

/** Streams the file in chunks of 64 KB, and writes what `convert` makes of each line. */
module.exports = async function eachLine(convert) {
  let rest = '';
  for await (const chunk of createReadStream(process.argv[2], { encoding: 'utf8', highWaterMark: 65_536 })) {
    const lines = (rest + chunk).split('\n');
    rest = lines.pop();
    let output = '';
    for (const line of lines) output += `${convert(line)}\n`;
    if (!process.stdout.write(output)) await once(process.stdout, 'drain');
  }
};
