// Type-checked, never run, by test/decorators/modes.test.ts.
import {
  ByteEntity,
  ByteProperty,
  ConvertData,
  Embeddable,
  Iteration,
  type Infer,
  array,
  codecOf,
  decode,
  encode,
  u64,
  u8,
  varint,
} from 'byteplan';

class Item {
  @ConvertData(2) code!: string;
}

export class Right {
  @ConvertData(1) narrower!: 'A' | 'B';
  @ConvertData(2, Number) count?: number;
  @ConvertData({ value: 2, optional: true }, Number) blank?: number;
  @ConvertData({ lengthField: 'count' }, Uint8Array) data!: Uint8Array;
  @ConvertData({ lengthField: 'count - 1' }) arithmetic!: string;
  @Iteration({ countField: 'item.n' }, () => Item) items!: Item[];
  @Iteration(2, u8) readonly pair!: readonly number[];
  @Embeddable(() => Item, { when: (record) => record.count === 1 }) item?: Item;
  @ByteProperty(u8, { when: (record: Right) => record.count === 1 }) annotated?: number;
  @ByteProperty(u64.nullable()) wide!: bigint | null;
}

export class Wrong {
  // @ts-expect-error a Number is no string
  @ConvertData(2, Number) a!: string;
  // @ts-expect-error a u64 is a bigint
  @ByteProperty(u64) b!: number;
  // @ts-expect-error it may be null
  @ByteProperty(u8.nullable()) c!: number;
  // @ts-expect-error it may be blank
  @ConvertData({ value: 2, optional: true }, Number) d!: number;
  // @ts-expect-error an iteration is an array
  @Iteration(2, () => Item) e!: Item;
  // @ts-expect-error there is no such field
  @Iteration({ countField: 'typo' }, () => Item) f!: Item[];
  // @ts-expect-error there is no such field
  @ConvertData({ lengthField: 'typo' }) g!: string;
  // @ts-expect-error it is another class
  @Embeddable(() => Item) h!: Date;
  // @ts-expect-error the class has no such field
  @ByteProperty(u8, { when: (record) => record.typo }) i?: number;
}

@ByteEntity(1)
export class Entity {
  @ByteProperty(1) name?: string;
  @ByteProperty(2, array(varint, varint)) scores?: number[];
  // @ts-expect-error a varint is no string
  @ByteProperty(3, varint) wrong?: string;
}

decode(Item, new Uint8Array(2)) satisfies Item;
export const item: Infer<ReturnType<typeof codecOf<typeof Item>>> = new Item();
encode(Right, { items: [{ code: 'a' }] });
// @ts-expect-error a code is a string
encode(Item, { code: 1 });

export class WithGetters {
  @ByteProperty(u8) get count(): number {
    return this.items.length;
  }
  @Iteration({ countField: 'count' }, u8) items!: number[];
  // @ts-expect-error: the getter's type is not the codec's.
  @ByteProperty(u8) get label(): string {
    return '';
  }
}
