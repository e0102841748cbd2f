// Three ways to a field type of your own, from the least code to the most.
import { ByteProperty, ConvertData, custom, u24 } from 'byteplan';

/** Another value for the bytes of an existing codec. */
const colour = u24.map(
  (rgb) => `#${rgb.toString(16).padStart(6, '0')}`,
  (css) => {
    if (!/^#[\da-f]{6}$/i.test(css)) throw new Error('is no colour such as #ff8000');
    return parseInt(css.slice(1), 16);
  },
  { name: 'Colour' },
);

/** A form for padded text. */
const tagList = {
  parse: (text: string) => (text === '' ? [] : text.split(',')),
  format(tags: string[]) {
    if (tags.some((tag) => tag === '' || tag.includes(','))) throw new Error('a tag is empty, or has a comma');
    return tags.join(',');
  },
};

/** Any bytes, through a ByteBuf. This is an ASN.1 length: one byte up to 127, else 0x80 plus a count of bytes. */
const berLength = custom<number>({
  read(buf) {
    const first = buf.readUnsignedByte();
    if (first < 0x80) return first;
    if (first === 0x81) return buf.readUnsignedByte();
    if (first === 0x82) return buf.readUnsignedShort();
    throw new Error('only lengths of up to two bytes are supported');
  },
  write(buf, length) {
    if (!Number.isInteger(length) || length < 0 || length > 0xffff) throw new Error('a length is from 0 to 65535');
    if (length < 0x80) buf.writeByte(length);
    else if (length < 0x100) buf.writeByte(0x81).writeByte(length);
    else buf.writeByte(0x82).writeShort(length);
  },
});

export class Note {
  @ByteProperty(colour) ink!: string;
  @ConvertData(8, tagList) tags!: string[];
  @ByteProperty(berLength) length?: number;
  @ConvertData({ lengthField: 'length' }, String) body!: string;
}
