// Random copybooks, with values for their items. GnuCOBOL takes them too, so they leave out where it differs from IBM.
import fc from 'fast-check';
import { all, between, decimalsOf, maybe } from './leaves.js';

const oneOf = fc.constantFrom;
const repeat = (symbol, count) => (count === 0 ? '' : count < 3 ? symbol.repeat(count) : `${symbol}(${count})`);

/** `values` is what the item may hold. */
function number(clauses, digits, scale, signed) {
  const isLong = Math.max(digits - Math.min(scale, 0), scale) > 15;
  const small = decimalsOf(Math.min(digits, 2), scale, signed, isLong ? String : Number);
  return {
    clauses,
    values: fc.oneof(small, decimalsOf(digits, scale, signed, isLong ? String : Number)),
    isNumber: true,
  };
}

const pictures = (most) =>
  all(between(1, most), between(0, 6), fc.boolean()).map(([digits, decimals, signed]) => {
    const scale = Math.min(digits, decimals);
    return [
      `PIC ${signed ? 'S' : ''}${repeat('9', digits - scale)}${scale > 0 ? 'V' : ''}${repeat('9', scale)}`,
      digits,
      scale,
      signed,
    ];
  });

const unstoredZeros = all(between(1, 6), between(1, 3), fc.boolean(), oneOf('', ' COMP'))
  .map(([digits, zeros, leads, usage]) =>
    leads
      ? number(`PIC SV${repeat('P', zeros)}${repeat('9', digits)}${usage}`, digits, digits + zeros, true)
      : number(`PIC S${repeat('9', digits)}${repeat('P', zeros)}${usage}`, digits, -zeros, true),
  )
  // GnuCOBOL 3.1.2 never returns from moving zero to a binary item with P.
  .map((one) => ({ ...one, values: one.values.filter((value) => value !== 0) }));

export const editedPictures = all(
  oneOf('Z', '*', '$', '+', '-', '9'),
  between(1, 7),
  between(0, 2),
  between(0, 3),
  fc.boolean(),
  oneOf('', '+', '-', 'CR', 'DB', 'first+', 'first-'),
  fc.boolean(),
).map(([symbol, leading, nines, scale, grouped, anySign, dollar]) => {
  const floats = '$+-'.includes(symbol);
  // GnuCOBOL 3.1.2 writes the opposite sign where one stands before a dollar, and takes the last dollar of `$$$-` for a trailing one.
  const sign =
    '+-'.includes(symbol) || (symbol === '$' && nines + scale === 0)
      ? ''
      : symbol === '$' || dollar
        ? anySign.replace('first', '')
        : anySign;
  const plain = symbol.repeat(leading + Number(floats)) + '9'.repeat(nines);
  const whole = grouped && plain.length > 4 ? `${plain.slice(0, -3)},${plain.slice(-3)}` : plain;
  const decimals = scale === 0 ? '' : `.${(nines === 0 && dollar && symbol !== '$' ? symbol : '9').repeat(scale)}`;
  const picture = `${sign.startsWith('first') ? sign.at(-1) : ''}${dollar && !floats && nines > 0 ? '$' : ''}${whole}${decimals}${sign.startsWith('first') ? '' : sign}`;
  return { picture, digits: leading + nines + scale, scale, signed: sign !== '' || '+-'.includes(symbol) };
});

const words = (length) => fc.string({ unit: oneOf(...'ABab19-'), maxLength: length });

const elementary = fc.oneof(
  all(between(1, 12), oneOf('', ' JUSTIFIED RIGHT')).map(([length, justified]) => ({
    clauses: `PIC ${repeat('X', length)}${justified}`,
    values: words(length),
  })),
  all(pictures(20), oneOf('', ' SIGN LEADING', ' TRAILING SEPARATE', ' SIGN IS LEADING SEPARATE CHARACTER')).map(
    ([[picture, ...rest], sign]) => number(picture + (rest[2] ? sign : ''), ...rest),
  ),
  all(pictures(25), oneOf('COMP-3', 'PACKED-DECIMAL')).map(([[picture, ...rest], usage]) =>
    number(`${picture} ${usage}`, ...rest),
  ),
  all(pictures(18), oneOf('COMP', 'BINARY', 'COMP-4', 'COMP-5')).map(([[picture, ...rest], usage]) =>
    number(`${picture} ${rest[0] < 3 ? 'COMP' : usage}`, ...rest),
  ),
  pictures(9).map(([picture, ...rest]) => ({ ...number(`${picture} COMP`, ...rest), maySync: true })),
  oneOf('COMP-1', 'COMP-2').map((clauses) => ({
    clauses,
    values: between(-4000, 4000).map((eighths) => eighths / 8),
    isNumber: true,
  })),
  unstoredZeros,
  ...[0, 1].map(() =>
    all(editedPictures, fc.boolean()).map(([{ picture, digits, scale, signed }, blank]) =>
      number(`PIC ${picture}${blank && !picture.includes('*') ? ' BLANK WHEN ZERO' : ''}`, digits, scale, signed),
    ),
  ),
  oneOf(
    'PIC X(3)',
    "PIC X(4) VALUE 'AB'",
    'PIC 99',
    'PIC S9(3) COMP-3',
    'PIC S9V9 VALUE -1.5',
    "PIC X(5) VALUE ALL '-='",
    'PIC XX VALUE HIGH-VALUES',
  ).map((clauses) => ({ clauses, isFiller: true })),
);

const { item } = fc.letrec((tie) => ({
  item: fc.record({
    content: fc.oneof(
      { maxDepth: 3, depthIdentifier: 'copybook' },
      elementary,
      elementary,
      fc.array(tie('item'), { minLength: 1, maxLength: 4 }),
    ),
    occurs: fc.option(between(1, 3), { nil: undefined, freq: 2 }).map((count) => (count === 1 ? undefined : count)),
    varies: maybe(between(0, 3)),
    shape: oneOf('plain', 'plain', 'plain', 'unnamed', 'redefined'),
  }),
}));

/** Gives the items names and levels. `moves` are the statements that fill the record. */
function write(items, feature, draw) {
  const [counts, lines, moves] = [[], [], []];
  const value = {};
  let serial = 0;

  /** Returns a function that fills one occurrence. */
  function declare({ content, occurs, varies, shape }, level, inTable) {
    const isGroup = Array.isArray(content);
    const name = content.isFiller || (isGroup && shape === 'unnamed' && !occurs) ? 'FILLER' : `F${++serial}`;
    const count =
      occurs && name !== 'FILLER' && !inTable && feature === 'DEPENDING' && varies !== undefined
        ? Math.min(varies, occurs)
        : undefined;
    if (count !== undefined) {
      counts.push(`05 N${serial} PIC ${['9', 'S9(4) COMP', '999 COMP-3'][serial % 3]}.`);
      moves.unshift(`MOVE ${count} TO N${serial} OF @`);
      value[`n${serial}`] = count;
    }
    const table =
      count !== undefined
        ? ` OCCURS 0 TO ${occurs} DEPENDING ON N${serial} OF @`
        : occurs
          ? ` OCCURS ${occurs}`
          : '';
    const sync = feature === 'SYNC' && content.maySync && !inTable ? ' SYNC' : '';
    lines.push(`${level} ${name}${isGroup ? '' : ` ${content.clauses}`}${table}${sync}.`);
    const isRedefined = shape === 'redefined' && !occurs && name !== 'FILLER' && feature === 'REDEFINES';
    const inner = isGroup
      ? content.map((one) => declare(one, level + 5, inTable || occurs !== undefined || isRedefined))
      : [];
    if (isRedefined) lines.push(`${level} R${name} REDEFINES ${name} PIC X.`);

    return (record, subscripts) => {
      if (name === 'FILLER') return inner.forEach((fill) => fill(record, subscripts));
      const one = (indexes) => {
        const own = isGroup ? {} : draw(content.values);
        inner.forEach((fill) => fill(own, indexes));
        const literal = !content.isNumber ? `'${own || ' '}'` : String(own).includes('e') ? own.toFixed(9) : own;
        if (!isGroup)
          moves.push(`MOVE ${literal} TO ${name} OF @${indexes.length > 0 ? ` (${indexes.join(' ')})` : ''}`);
        return own;
      };
      record[name.toLowerCase()] = occurs
        ? Array.from({ length: count ?? occurs }, (_, i) => one([...subscripts, i + 1]))
        : one(subscripts);
    };
  }
  for (const fill of items.map((one) => declare(one, 5, false))) fill(value, []);
  return {
    lines: ['01 @.', ...counts, ...lines],
    moves,
    value,
    isExact:
      feature === 'REDEFINES' || (feature === 'DEPENDING' && !lines.some((line) => line.includes('FILLER P'))),
  };
}

/**
 * `@` stands for the record's name. Unless `isExact`, GnuCOBOL leaves some bytes as they happen to be. A record has one of three features,
 * since GnuCOBOL 3.1.2 gives a REDEFINES room of its own in a record of varying length.
 */
export const copybooks = all(
  fc.array(item, { minLength: 1, maxLength: 6 }),
  oneOf('REDEFINES', 'REDEFINES', 'DEPENDING', 'DEPENDING', 'SYNC'),
  fc.gen(),
).map(([items, feature, gen]) => write(items, feature, (values) => gen(() => values)));

/** The entries in fixed format, with sequence numbers and a name after the margin. */
export function inColumns(lines) {
  const cards = lines.flatMap((line) =>
    line
      .match(/(?:'[^']*'|\S).{0,55}(?=$| (?=(?:[^']*'[^']*')*[^']*$))/g)
      .map((part, i) => (line.startsWith('01') && i === 0 ? part : `    ${part}`)),
  );
  return cards.map((card, i) => `${String((i + 1) * 10).padStart(6, '0')} ${card.padEnd(65)}CARDS001\n`).join('');
}
