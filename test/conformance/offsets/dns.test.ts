// A DNS answer with compressed names, made and judged by dnspython.
import { readFileSync } from 'node:fs';
import {
  array,
  at,
  bits,
  bytes,
  constant,
  lazy,
  oneOf,
  rest,
  sized,
  string,
  struct,
  switchOn,
  u16,
  u32,
  u8,
} from 'byteplan';
import { expect, test } from 'vitest';
import { expectBadBytes, toHex } from '../../support/helpers.js';
import { scratchFolder } from '../../support/processes.js';
import { pythonWith, read, written } from './tools.js';

const { path, write } = scratchFolder();
const python = pythonWith('dns.message');

const POINTERS = {
  stored: {
    suffix: at(
      bits(14),
      lazy(() => NAMES.stored),
    ),
  },
  named: {
    offset: bits(14),
    suffix: at(
      'offset',
      lazy(() => NAMES.named),
    ),
  },
};
/** Labels up to an empty one, or up to a pointer to the rest. */
const nameWith = (pointer) =>
  array(oneOf(struct({ mark: constant(3, bits(2)), ...pointer }), string(u8)), {
    until: (label) => label === '' || typeof label === 'object',
  });
const NAMES = { stored: nameWith(POINTERS.stored), named: nameWith(POINTERS.named) };

function messageWith(name) {
  const data = switchOn('type', { 2: name, 5: name, 15: struct({ preference: u16, name }) }, bytes(rest));
  const record = struct({ name, type: u16, class: u16, ttl: u32, data: sized(u16, data) });
  return struct({
    id: u16,
    flags: u16,
    counts: struct({ questions: u16, answers: u16, authorities: u16, additionals: u16 }),
    questions: array(struct({ name, type: u16, class: u16 }), 'counts.questions'),
    answers: array(record, 'counts.answers'),
    authorities: array(record, 'counts.authorities'),
    additionals: array(record, 'counts.additionals'),
  });
}

const ANSWER = `id 4660
flags QR RD RA
;QUESTION
www.example.com. IN MX
;ANSWER
www.example.com. 300 IN CNAME web.eu.example.com.
web.eu.example.com. 60 IN MX 10 mail.web.eu.example.com.
;AUTHORITY
example.com. 3600 IN NS ns.example.net.
;ADDITIONAL
mail.web.eu.example.com. 60 IN A 192.0.2.7`;
const MAKE = "import dns.message, sys; open(sys.argv[1], 'wb').write(dns.message.from_text(sys.argv[2]).to_wire())";
const LIST = `
import dns.message, json, sys
message = dns.message.from_wire(open(sys.argv[1], 'rb').read())
print(json.dumps([record.to_text() for section in message.sections for record in section]))`;
const RECORDS = ANSWER.split('\n').filter((line) => line.includes(' IN '));

const textOf = (name) => name.map((label) => (label.suffix ? textOf(label.suffix) : label)).join('.');

/** A pointer holds a copy of what it points to, so every copy is changed. */
function relabel(value, from, to) {
  for (const [key, item] of Object.entries(value)) {
    if (item === from) value[key] = to;
    else if (typeof item === 'object') relabel(item, from, to);
  }
}

test.for(['stored', 'named'])('with %s offsets, names are followed, and compressed again after an edit', (kind) => {
  const Message = messageWith(NAMES[kind]);
  python(MAKE, path('answer'), ANSWER);
  const message = read(Message, path('answer'));
  const { answers, authorities, additionals } = message;
  expect([answers[0].data, answers[1].data.name, authorities[0].name, additionals[0].name].map(textOf)).toEqual([
    'web.eu.example.com.',
    'mail.web.eu.example.com.',
    'example.com.',
    'mail.web.eu.example.com.',
  ]);
  expect(additionals[0].name).toHaveLength(1);
  expect(toHex(written(Message, message))).toBe(readFileSync(path('answer'), 'hex'));

  relabel(message, 'www', 'a-much-longer-host');
  relabel(message, 'eu', 'e');
  const edited = written(Message, message);
  expect(python(LIST, write('edited', edited))).toEqual(
    RECORDS.map((line) => line.replace('www', 'a-much-longer-host').replaceAll('.eu.', '.e.')),
  );
  expect(edited).toHaveLength(readFileSync(path('answer')).length + 15 - 1);
});

test('a name that points to itself is a limit', () => {
  expectBadBytes(messageWith(NAMES.stored), '0000 0000 0001 0000 0000 0000 0161 c00c 0001 0001', {
    code: 'limit',
    path: 'questions[0].name[1].suffix[1].suffix',
  });
});
