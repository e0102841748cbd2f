// Two records, each as a plain class and as immutable ones that `create` makes.
import { ByteProperty, ConvertData, Layout, f32, i16, i64, i8 } from 'byteplan';

class Transfer {
  @ConvertData(8, Number) id!: number;
  @ConvertData(10, String) from!: string;
  @ConvertData(10, String) to!: string;
  @ConvertData(20, String) holder!: string;
  @ConvertData({ value: 13, scale: 2 }, Number) amount!: number;
  @ConvertData(30, String) memo!: string;
}

@Layout({ create: (fields, Class) => new Class(fields) })
class ConstructedTransfer extends Transfer {
  constructor({ id, from, to, holder, amount, memo }: Transfer) {
    super();
    this.id = id;
    this.from = from;
    this.to = to;
    this.holder = holder;
    this.amount = amount;
    this.memo = memo;
  }
}

@Layout({ create: (fields, Class) => new Class(fields) })
class FrozenTransfer extends Transfer {
  constructor(fields: Transfer) {
    super();
    Object.freeze(Object.assign(this, fields));
  }
}

class Telemetry {
  @ByteProperty(i8) id!: number;
  @ByteProperty(f32) x!: number;
  @ByteProperty(f32) y!: number;
  @ByteProperty(f32) z!: number;
  @ByteProperty(i16) heading!: number;
  @ByteProperty(i64) time!: bigint;
}

@Layout({ create: (fields, Class) => new Class(fields) })
class ConstructedTelemetry extends Telemetry {
  constructor({ id, x, y, z, heading, time }: Telemetry) {
    super();
    this.id = id;
    this.x = x;
    this.y = y;
    this.z = z;
    this.heading = heading;
    this.time = time;
  }
}

@Layout({ create: (fields, Class) => new Class(fields) })
class FrozenTelemetry extends Telemetry {
  constructor(fields: Telemetry) {
    super();
    Object.freeze(Object.assign(this, fields));
  }
}

export const CLASSES = {
  transfer: { plain: Transfer, constructed: ConstructedTransfer, frozen: FrozenTransfer },
  telemetry: { plain: Telemetry, constructed: ConstructedTelemetry, frozen: FrozenTelemetry },
};
