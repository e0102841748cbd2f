require('./each-line.cjs')((line) => {
  const { id, name, city, amount, paidOn } = JSON.parse(line);
  const cents = String(Math.round(amount * 100));
  const day = paidOn.slice(0, 4) + paidOn.slice(5, 7) + paidOn.slice(8, 10);
  return String(id).padStart(8, '0') + name.padEnd(20) + city.padEnd(12) + cents.padStart(10, '0') + day;
});
