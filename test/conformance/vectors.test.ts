import * as byteplan from 'byteplan';
import {
  ByteBuf,
  ByteEntity,
  ByteMapperContext,
  ByteProperty,
  ByteToObjectConverter,
  ConvertData,
  Embeddable,
  Iteration,
  array,
  configure,
  decode,
  encode,
  text,
  varint,
} from 'byteplan';
import { DataExFactory, loadXml } from 'byteplan/xml';
import { afterEach, describe, expect, test } from 'vitest';
import {
  MODES,
  classOf,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  hex,
  toHex,
  utf8,
} from '../support/helpers.js';
import { expectSurvivesJson, jsonAt } from './shared.js';

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

afterEach(() => configure({ compile: true }));

describe('telegram.json', () => {
  function decoratorOf({ type, members, iteration, embeddable, fields, name: _, ...options }) {
    if (iteration) return Iteration(iteration, recordOf(fields));
    if (embeddable) return Embeddable(recordOf(fields));
    const enumOf = () =>
      Array.isArray(members) ? Object.fromEntries(members.map((name) => [name, name])) : members;
    return ConvertData(options, type === 'enum' ? enumOf() : globalThis[type]);
  }
  const recordOf = (fields) => classOf(Object.fromEntries(fields.map((field) => [field.name, decoratorOf(field)])));

  test.for(jsonAt('vectors/telegram.json'))('case %#', ({ charset, alignment, fields, value, hex: bytes }) => {
    const type = recordOf(fields);
    const converter = new ByteToObjectConverter(charset);
    for (const mode of MODES) {
      configure(mode);
      expect(converter.convert(hex(bytes), type)).toEqual(value);
      expect(toHex(converter.deconvert(Object.assign(new type(), value), alignment))).toBe(bytes);
    }
    expectSurvivesJson(type, value, toHex(encode(type, value, { charset })), { charset });
  });
});

describe('dates.json', () => {
  test.for(jsonAt('vectors/dates.json'))(
    '$text as $format in $timeZone',
    ({ format, timeZone, value, text: written }) => {
      expectBothWays(text({ value: utf8(written).length, format, timeZone }, Date), value, utf8(written));
    },
  );
});

describe('codecs.json', () => {
  function codecFrom(tree) {
    if (typeof tree === 'string') return byteplan[tree];
    const [[name, argument]] = Object.entries(tree);
    if (name === 'struct') return byteplan.struct(mapValues(argument, codecFrom), tree.options);
    if (name === 'array') return array(codecFrom(argument), tree.size);
    if (name === 'string') return byteplan.string(codecFrom(argument));
    if (name === 'map' || name === 'either') return byteplan[name](...argument.map(codecFrom));
    if (['list', 'nullable', 'optional'].includes(name)) return codecFrom(argument)[name]();
    if (name === 'bits') return byteplan.bits(argument, { signed: tree.signed });
    return byteplan[name](argument.as ? { ...argument, as: globalThis[argument.as] } : argument);
  }

  test.for(jsonAt('vectors/codecs.json'))('case %# from $source', ({ codec, options, value, hex: bytes }) => {
    expectBothWays(codecFrom(codec), value, bytes, options);
    expectSurvivesJson(codecFrom(codec), value, bytes, options);
  });
});

describe('tagged.json', () => {
  const SPECIAL = { string: byteplan.string(varint), char: byteplan.char.varint };

  test.for(jsonAt('vectors/tagged.json'))('case %#', ({ entities, root, value, hex: bytes, readOnly }) => {
    const classes = new Map();
    for (const { id, properties } of entities) {
      const fields = properties.map((property) => {
        const element = property.type
          ? (SPECIAL[property.type] ?? byteplan[property.type])
          : () => classes.get(property.entity);
        return [property.name, ByteProperty(property.id, property.array ? array(element, varint) : element)];
      });
      const initial = properties
        .filter((property) => 'initial' in property)
        .map((property) => [property.name, property.initial]);
      classes.set(id, classOf(Object.fromEntries(fields), `Entity${id}`, Object.fromEntries(initial)));
      ByteEntity(id)(classes.get(id));
    }
    const type = classes.get(root);
    const mapper = new ByteMapperContext().register(...classes.values()).getByteMapper();

    expectDecodes(type, bytes, value);
    expect(mapper.read(ByteBuf.wrap(hex(bytes)))).toStrictEqual(decode(type, hex(bytes)));
    const written = readOnly ? toHex(encode(type, value)) : bytes;
    expectEncodes(type, value, written);
    expectSurvivesJson(type, value, written);
    const buf = ByteBuf.allocate();
    mapper.write(buf, decode(type, hex(bytes)));
    expect(toHex(buf.toUint8Array())).toBe(written);
  });
});

describe('xml.json', () => {
  test.for(jsonAt('vectors/xml.json'))('case %#', ({ xml, context, value, hex: bytes }) => {
    const { M } = loadXml(xml);
    expectBothWays(M, value, bytes, { context });
    expectSurvivesJson(M, value, bytes, { context });
    DataExFactory.register('vectors', xml);
    expect(DataExFactory.deserialize('vectors', 'M', hex(bytes), context)).toEqual(value);
    expect(toHex(DataExFactory.serialize('vectors', 'M', value, context))).toBe(bytes);
  });
});
