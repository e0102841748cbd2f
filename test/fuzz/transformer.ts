// Random uses of class-transformer's decorators, with class-transformer itself as the judge.
import assert from 'node:assert/strict';
import { ByteProperty, u8 } from 'byteplan';
import { fromPlain, toPlain } from 'byteplan/json';
import { Exclude, Expose, Transform, instanceToPlain, plainToInstance } from 'class-transformer';
import fc from 'fast-check';

const FIELDS = ['a', 'b', 'c'];
const NAMES = [...FIELDS, 'note'];
const directions = fc.constantFrom(
  {},
  {},
  { toClassOnly: true },
  { toPlainOnly: true },
  { toClassOnly: true, toPlainOnly: true },
);
const uses = fc.array(
  fc.record({
    decorator: fc.constantFrom('Exclude', 'Expose', 'Expose', 'Transform'),
    on: fc.constantFrom(...NAMES, 'getter'),
    inSubclass: fc.boolean(),
    renamed: fc.boolean(),
    grouped: fc.constantFrom(false, false, false, true),
    direction: directions,
  }),
  { maxLength: 6 },
);

function classesWith(decorators, onlyExposed) {
  class Base {
    constructor() {
      NAMES.forEach((name, i) => (this[name] = i));
    }
    get getter() {
      return 9;
    }
    set getter(_) {}
  }
  class Sub extends Base {}
  for (const name of FIELDS) ByteProperty(u8)(Base.prototype, name);
  if (onlyExposed) for (const type of [Base, Sub]) Exclude()(type);
  for (const { decorator, on, inSubclass, renamed, grouped, direction } of decorators) {
    // The getter takes a field's name, as one that masks it would.
    const name = renamed ? (on === 'getter' ? 'a' : `${on}2`) : undefined;
    const options = { ...direction, name, groups: grouped ? ['admin'] : undefined };
    const made =
      decorator === 'Transform'
        ? Transform(({ value }) => value + 10, options)
        : { Exclude, Expose }[decorator](options);
    made((inSubclass ? Sub : Base).prototype, on);
  }
  return { Base, Sub };
}

export const transformerProperties = {
  'JSON is what class-transformer makes of the same class': fc.property(
    uses,
    fc.boolean(),
    (decorators, onlyExposed) => {
      // Which of two transformed properties gets a key that both claim is left open.
      const has = (decorator, on) => decorators.some((use) => use.decorator === decorator && use.on === on);
      fc.pre(!(has('Expose', 'getter') && has('Transform', 'a')));
      const { Base, Sub } = classesWith(decorators, onlyExposed);
      for (const type of [Base, Sub]) {
        assert.deepEqual(toPlain(Base, new type()), instanceToPlain(new type()));
        const plain = Object.fromEntries(
          NAMES.flatMap((name, i) => [
            [name, 20 + i],
            [`${name}2`, 30 + i],
          ]),
        );
        const known = (record) => NAMES.map((name) => record[name]);
        assert.deepEqual(known(fromPlain(type, plain)), known(plainToInstance(type, plain)));
      }
    },
  ),
};
