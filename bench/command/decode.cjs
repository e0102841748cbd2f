const { readFileSync, writeFileSync } = require('node:fs');

const output = [];
for (const line of readFileSync(process.argv[2], 'utf8').split('\n')) {
  if (line === '') continue;
  const id = Number(line.slice(0, 8));
  const name = line.slice(8, 28).trimEnd();
  const city = line.slice(28, 40).trimEnd();
  const amount = Number(line.slice(40, 50)) / 100;
  output.push(JSON.stringify({ id, name, city, amount, code: line.slice(50, 54).trimEnd() }));
}
writeFileSync(1, `${output.join('\n')}\n`);
