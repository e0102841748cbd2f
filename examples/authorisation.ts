// A card terminal asks its host to authorise a payment, in ISO 8583 with chip data in field 55. Both ends are here, and talk
// over loopback TCP with a two-byte length before each message. Run it with `npx tsx examples/authorisation.ts`.
// The card number is a published test number, and the cryptograms are made up.
import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { pipeline } from 'node:stream/promises';
import {
  Bitmapped,
  ByteProperty,
  Embeddable,
  Tlv,
  atMost,
  bcd,
  berLength,
  berTag,
  bytes,
  configure,
  constant,
  digits,
  rest,
  sized,
  text,
  u16,
} from 'byteplan';
import { type StreamOptions, decodeStream, encodeAll, encodeStream } from 'byteplan/stream';

// Errors end up in logs, where a card number must not.
configure({ redact: true });

const packed = { packed: true };
const numeric = (count: number) => digits(count, packed);
const cardDigits = { packed: true, align: 'left', fill: 0xf } as const;
const emv = { tag: berTag, length: berLength, filler: 0, unknown: 'others' };

@Tlv(emv)
class ChipRequest {
  @ByteProperty(0x9f26, bytes(8)) cryptogram?: Uint8Array;
  @ByteProperty(0x9f36, u16) counter?: number;
  @ByteProperty(0x9f02, numeric(12)) amount?: string;
  @ByteProperty(0x5f2a, numeric(3)) currency?: string;
  /** What the card has sent beyond these. A host passes it on. */
  others?: { tag: number; value: Uint8Array }[];
}

@Tlv(emv)
class ChipAnswer {
  @ByteProperty(0x91, bytes(rest)) issuerAuthentication?: Uint8Array;
  @ByteProperty(0x72, bytes(rest), { repeats: true }) scripts?: Uint8Array[];
}

/** The fields that an answer repeats. */
@Bitmapped({ extend: true })
class Payment {
  @ByteProperty(2, digits(atMost(19, bcd(1)), cardDigits)) pan?: string;
  @ByteProperty(3, numeric(6)) processingCode?: string;
  @ByteProperty(4, numeric(12)) amount?: string;
  @ByteProperty(11, numeric(6)) traceNumber?: string;
  @ByteProperty(41, text(8)) terminal?: string;
}

class RequestFields extends Payment {
  @ByteProperty(22, numeric(3)) entryMode?: string;
  @ByteProperty(35, digits(atMost(37, bcd(1)), { ...cardDigits, separator: true })) track2?: string;
  @ByteProperty(49, numeric(3)) currency?: string;
  @ByteProperty(55, sized(atMost(255, bcd(2)), ChipRequest)) chip?: ChipRequest;
}

class AnswerFields extends Payment {
  @ByteProperty(38, text(6)) approvalCode?: string;
  @ByteProperty(39, text(2)) responseCode?: string;
  @ByteProperty(55, sized(atMost(255, bcd(2)), ChipAnswer)) chip?: ChipAnswer;
}

class Request {
  @ByteProperty(constant('0100', numeric(4))) type?: '0100';
  @Embeddable(RequestFields) fields!: RequestFields;
}

class Answer {
  @ByteProperty(constant('0110', numeric(4))) type?: '0110';
  @Embeddable(AnswerFields) fields!: AnswerFields;
}

const wire: StreamOptions = { framing: { prefix: u16 }, charset: 'ascii' };

/** The host approves up to 500.00, if the chip has signed the same amount. */
function decide({ fields: { pan, processingCode, amount, traceNumber, terminal, chip } }: Request): Answer {
  const repeated = { pan, processingCode, amount, traceNumber, terminal };
  if (chip?.amount !== amount || Number(amount) > 50_000) return { fields: { ...repeated, responseCode: '05' } };
  const issuerAuthentication = Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8, 0x30, 0x30);
  return { fields: { ...repeated, approvalCode: 'A1B2C3', responseCode: '00', chip: { issuerAuthentication } } };
}

async function* answers(requests: AsyncIterable<Request>): AsyncIterable<Answer> {
  for await (const request of requests) yield decide(request);
}

function requestFor(amount: string, traceNumber: string): Request {
  const pan = '378282246310005';
  const cryptogram = Uint8Array.of(0xb3, 0x2c, 0xb7, 0xff, 0x7b, 0x60, 0x47, 0xbd);
  const chip = {
    cryptogram,
    counter: 7,
    amount,
    currency: '978',
    others: [{ tag: 0x95, value: new Uint8Array(5) }],
  };
  const card = { pan, track2: `${pan}=2812201`, entryMode: '051', chip };
  return {
    fields: { ...card, processingCode: '000000', amount, currency: '978', traceNumber, terminal: 'TILL0001' },
  };
}

const host = createServer({ allowHalfOpen: true }, (socket) => {
  // Reading to the end must not close the socket, which may still have answers to send.
  const requests = decodeStream(Request, socket.iterator({ destroyOnReturn: false }), wire);
  pipeline(encodeStream(Answer, answers(requests), wire), socket).catch((error) => console.error(String(error)));
});
await once(host.listen(0, '127.0.0.1'), 'listening');

const sent = encodeAll(Request, [requestFor('000000001250', '000001'), requestFor('000000090000', '000002')], wire);
console.log(`sent ${Buffer.from(sent).toString('hex')}`);
const terminal = connect((host.address() as AddressInfo).port, '127.0.0.1').end(sent);
for await (const { type, fields } of decodeStream(Answer, terminal, wire)) {
  const outcome = fields.responseCode === '00' ? `approved as ${fields.approvalCode}` : 'declined';
  console.log(
    `${type} ${fields.traceNumber}: ${outcome}, with ${fields.chip?.issuerAuthentication?.length ?? 0} bytes for the chip`,
  );
}
host.close();
