import { toHex } from '../../src/errors/show.js';
import type { Options } from '../messages.js';

export interface Example {
  readonly name: string;
  readonly source: string;
  readonly hex: string;
  readonly options?: Options;
}

const hexOf = (text: string): string => toHex(new TextEncoder().encode(text));

export const EXAMPLES: readonly Example[] = [
  {
    name: 'A frame from a device',
    source: `// Every name of byteplan is in scope here. Try u16.le for id.
const Sample = struct({
  channel: u8,
  celsius: scaled(i16, 1),
});

const Frame = struct({
  magic: constant('TH'),
  id: u16,
  lowBattery: flag,
  signal: bits(7),
  count: u8,
  samples: array(Sample, 'count'),
  sum: checksum(u8, sum8),
});
`,
    hex: '5448 012c d4 02 0100d7 02ffd3 4b',
  },
  {
    name: 'Lines of text, one of them wrong',
    source: `import { ConvertData } from 'byteplan';

// The second line has a letter in its amount.
class Payment {
  @ConvertData(6, Number) id!: number;
  @ConvertData(10, String) payee!: string;
  @ConvertData({ value: 8, format: 'yyyyMMdd' }, Date)
  day!: Date;
  @ConvertData({ value: 7, scale: 2 }, Number)
  amount!: number;
}
`,
    hex: hexOf(
      '000041Ada       202402280001990\n000042Grace     20240229001O250\n000043Edsger    202403010420000\n',
    ),
    options: { '--framing': 'lines' },
  },
  {
    name: 'A copybook, and EBCDIC',
    source: `       01  ACCOUNT.
           05  ACCT-ID      PIC 9(4).
           05  HOLDER       PIC X(8).
           05  BALANCE      PIC S9(5)V99 COMP-3.
           05  NOTE-COUNT   PIC 9.
           05  NOTES        PIC X(4) OCCURS 0 TO 9
                            DEPENDING ON NOTE-COUNT.
`,
    hex: 'f0f0f0f7 c1c4c14040404040 0001250d f2 d5c5e640 c7d6d3c4',
    options: { '--charset': 'ibm037' },
  },
  {
    name: 'An XML layout',
    source: `<DataEx><MessageSpace><Message>
  <Name>Reading</Name>
  <Body>
    <Block name="device" dataType="String" size="6" />
    <Block name="count" dataType="UInt" size="1" />
    <BlockList name="volts" dataType="Int" size="2"
               countBlock="count" />
  </Body>
</Message></MessageSpace></DataEx>
`,
    hex: `${hexOf('PUMP1 ')} 03 00e6 00e4 fffe`,
  },
];
