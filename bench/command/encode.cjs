const { readFileSync, writeFileSync } = require('node:fs');

const output = [];
for (const line of readFileSync(process.argv[2], 'utf8').split('\n')) {
  if (line === '') continue;
  const { id, name, city, amount, code } = JSON.parse(line);
  const cents = String(Math.round(amount * 100));
  output.push(
    String(id).padStart(8, '0') + name.padEnd(20) + city.padEnd(12) + cents.padStart(10, '0') + code.padEnd(4),
  );
}
writeFileSync(1, `${output.join('\n')}\n`);
