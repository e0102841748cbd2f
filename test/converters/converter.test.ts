import 'byteplan/charsets';
import { ByteToObjectConverter, ConvertData, DataAlignment, EncodeError, LayoutError, decode } from 'byteplan';
import { expect, test } from 'vitest';
import { expectFailure, hex, toHex, toText, utf8 } from '../support/helpers.js';

class Account {
  @ConvertData(5) name: string;
  @ConvertData(4) balance: number;
  @ConvertData({ value: 3, pad: '0' }) branch: number;
  @ConvertData(1) length: number;
  @ConvertData({ lengthField: 'length' }) note: string;
}
const account = (fields?) =>
  Object.assign(new Account(), { name: 'Al', balance: 12, branch: 7, length: 3, note: 'x' }, fields);
const converter = new ByteToObjectConverter();

test('convert trims both sides and ignores leftover bytes', () => {
  expect(converter.convert(utf8(' Al   12 0073 x and more'), Account)).toStrictEqual(account());
  expect(decode(Account, utf8(' Al  00120073 x ')).name).toBe(' Al');
});

test("deconvert pads with spaces, to a field's width or to a longer given length", () => {
  expect(toText(converter.deconvert(account(), DataAlignment.LEFT))).toBe('Al   12  0073x  ');
  expect(toText(converter.deconvert(account(), DataAlignment.RIGHT))).toBe('   Al  120073  x');
  expect(toText(converter.deconvert(account({ length: undefined })))).toBe('Al   12  0071x');
});

test('widths are bytes of the charset, and nothing is cut', () => {
  const korean = new ByteToObjectConverter('MS949');
  expect(toHex(korean.deconvert(account({ name: '똠방' }))).slice(0, 10)).toBe('8c63b9e620');
  expectFailure(EncodeError, () => korean.deconvert(account({ name: '똠방각' })), {
    code: 'overflow',
    path: 'name',
  });
  expectFailure(EncodeError, () => korean.deconvert(null), 'missing-value');
  expect(() => korean.deconvert(account(), 'CENTER')).toThrow(LayoutError);
});

test('a subclass adds types through three hooks', () => {
  class Link {
    @ConvertData(12, URL) url;
  }
  class Knows extends ByteToObjectConverter {
    hasAdditionalType(type) {
      return type === URL;
    }
  }
  class Converts extends Knows {
    invokeAdditionalField(type, text) {
      return new type(text);
    }
    changeAdditionalDataToString(value) {
      return value.href;
    }
  }
  const link = new Converts().convert(utf8(' a://b/     '), Link);
  expect(link.url).toEqual(new URL('a://b/'));
  expect(toText(new Converts().deconvert(link))).toBe('a://b/      ');
  expect(() => converter.convert(hex(''), Link)).toThrow('URL has no text form');
  expect(() => new Knows().convert(utf8('a://b/      '), Link)).toThrow('override invokeAdditionalField');
  expect(() => new Knows().deconvert(link)).toThrow('override changeAdditionalDataToString');
});
