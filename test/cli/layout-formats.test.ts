import { describe, expect, it } from 'vitest';
import { byteplan } from './command.js';

const print = (format, ...more) => byteplan(['layout', 'examples/files/accounts.cpy', '--format', format, ...more]);

describe('byteplan layout --format', () => {
  it('markdown is a document for the other party', async () => {
    const { out } = await print('markdown', '--charset', 'ibm037');
    expect(out).toContain('# account\n\n16 bytes in all. Text is in ibm037.');
    expect(out).toContain(
      '| 12 | 4 | balance | packed decimal of 7 digits, sign C or D, 2 implied decimals | -99999.99 to 99999.99 | BALANCE PIC S9(5)V99 COMP-3 |',
    );
  });

  it('csv has the same rows, each with its charset', async () => {
    const lines = (await print('csv', '--charset', 'ibm037')).out.trimEnd().split('\n');
    expect(lines).toHaveLength(4);
    expect(lines[0]).toBe('offset,size,field,type,format,range,presence,description');
    expect(lines[1]).toBe(
      '0,4,acctId,,"zoned decimal of 4 digits, no sign, in ibm037",0 to 9999,,ACCT-ID PIC 9(4)',
    );
  });

  it('json is the spec', async () => {
    const { size, fields } = JSON.parse((await print('json')).out);
    expect([size, fields.map(({ offset }) => offset)]).toEqual([16, [0, 4, 12]]);
  });

  it('json-schema describes the lines of decode', async () => {
    const { properties } = JSON.parse((await print('json-schema')).out);
    expect(properties.acctId).toMatchObject({ type: 'integer', minimum: 0, maximum: 9999 });
  });

  it('refuses another format, and says which there are', async () => {
    expect(await print('pdf')).toMatchObject({ code: 2, out: '', err: expect.stringContaining('json-schema') });
  });
});
