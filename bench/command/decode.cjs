require('./each-line.cjs')((line) =>
  JSON.stringify({
    id: Number(line.slice(0, 8)),
    name: line.slice(8, 28).trimEnd(),
    city: line.slice(28, 40).trimEnd(),
    amount: Number(line.slice(40, 50)) / 100,
    paidOn: `${line.slice(50, 54)}-${line.slice(54, 56)}-${line.slice(56, 58)}T00:00:00.000Z`,
  }),
);
