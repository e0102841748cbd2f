// ByteBuf's number methods. One table row and four closures stand for each family, such as get/set/read/writeIntLE.
import { show } from '../errors/show.js';
import type { IndexedBuf } from './indexed-buf.js';

type Ordered<Name extends string> = Name | `${Name}LE`;
type Whole = Ordered<'Short' | 'Medium' | 'Int'> | 'Byte';
type Numbers = Whole | Ordered<'Float' | 'Double'>;
type Readable = Record<Numbers | `Unsigned${Whole}`, number> &
  Record<Ordered<'Long' | 'UnsignedLong'>, bigint> & { Boolean: boolean; Char: string };
type Writable = Record<Numbers, number> &
  Record<Ordered<'Long'>, bigint> & { Boolean: boolean; Char: string | number };

/** `get…` and `set…` work at an index; `read…` and `write…` work at, and advance, the reader or writer index. */
export type PrimitiveMethods<Self> = {
  [Name in keyof Readable as `get${Name}`]: (index: number) => Readable[Name];
} & { [Name in keyof Readable as `read${Name}`]: () => Readable[Name] } & {
  [Name in keyof Writable as `set${Name}`]: (index: number, value: Writable[Name]) => Self;
} & { [Name in keyof Writable as `write${Name}`]: (value: Writable[Name]) => Self };

type Get = (view: DataView, at: number, little: boolean) => unknown;
type Set = (view: DataView, at: number, value: never, little: boolean) => void;
type Fits = (value: never) => boolean;
type Row = [name: string, size: number, get: Get, getUnsigned: Get | undefined, set: Set, fits: Fits];

const fitsByte = (value: number): boolean => Number.isInteger(value) && value >= -0x80 && value <= 0xff;
const fitsShort = (value: number): boolean => Number.isInteger(value) && value >= -0x8000 && value <= 0xffff;
const fitsMedium = (value: number): boolean => Number.isInteger(value) && value >= -0x800000 && value <= 0xffffff;
const fitsInt = (value: number): boolean =>
  typeof value === 'number' && ((value | 0) === value || value >>> 0 === value);
const fitsLong = (value: bigint): boolean =>
  typeof value === 'bigint' && value >= -(2n ** 63n) && value < 2n ** 64n;
const fitsDouble = (value: number): boolean => typeof value === 'number';
const fitsFloat = (value: number): boolean =>
  fitsDouble(value) && Number.isFinite(Math.fround(value)) === Number.isFinite(value);
const fitsChar = (value: string | number): boolean =>
  typeof value === 'string' ? value.length === 1 : fitsShort(value);

function getMedium(view: DataView, at: number, little: boolean): number {
  return (view.getUint8(little ? at + 2 : at) << 16) | view.getUint16(little ? at : at + 1, little);
}

function setMedium(view: DataView, at: number, value: number, little: boolean): void {
  view.setUint8(little ? at + 2 : at, value >> 16);
  view.setUint16(little ? at : at + 1, value, little);
}

// prettier-ignore
const ROWS: Row[] = [
  ['Boolean', 1, (v, at) => v.getInt8(at) !== 0, undefined, (v, at, x) => v.setInt8(at, x ? 1 : 0), (x) => typeof x === 'boolean'],
  ['Char', 2, (v, at) => String.fromCharCode(v.getUint16(at)), undefined, (v, at, x: string | number) => v.setUint16(at, typeof x === 'string' ? x.charCodeAt(0) : x), fitsChar],
  ['Byte', 1, (v, at) => v.getInt8(at), (v, at) => v.getUint8(at), (v, at, x) => v.setInt8(at, x), fitsByte],
  ['Short', 2, (v, at, le) => v.getInt16(at, le), (v, at, le) => v.getUint16(at, le), (v, at, x, le) => v.setInt16(at, x, le), fitsShort],
  ['Medium', 3, (v, at, le) => (getMedium(v, at, le) << 8) >> 8, getMedium, setMedium, fitsMedium],
  ['Int', 4, (v, at, le) => v.getInt32(at, le), (v, at, le) => v.getUint32(at, le), (v, at, x, le) => v.setInt32(at, x, le), fitsInt],
  ['Long', 8, (v, at, le) => v.getBigInt64(at, le), (v, at, le) => v.getBigUint64(at, le), (v, at, x, le) => v.setBigInt64(at, x, le), fitsLong],
  ['Float', 4, (v, at, le) => v.getFloat32(at, le), undefined, (v, at, x, le) => v.setFloat32(at, x, le), fitsFloat],
  ['Double', 8, (v, at, le) => v.getFloat64(at, le), undefined, (v, at, x, le) => v.setFloat64(at, x, le), fitsDouble],
];

/** Numbers pass through here when the memory has no direct view, or when a check is about to fail. */
const stagedMemory = /* @__PURE__ */ new ArrayBuffer(8);
const staged = /* @__PURE__ */ new Uint8Array(stagedMemory);
const stagedView = /* @__PURE__ */ new DataView(stagedMemory);

function stage(bytes: Uint8Array): DataView {
  staged.set(bytes);
  return stagedView;
}

function directAt(buf: IndexedBuf, index: number, size: number): DataView | undefined {
  return Number.isInteger(index) && index >= 0 && index + size <= buf.capacity ? buf.memory.direct : undefined;
}

function getters(name: string, size: number, get: Get, little: boolean): object {
  return {
    [`get${name}`](this: IndexedBuf, index: number) {
      const view = directAt(this, index, size);
      return view === undefined
        ? get(stage(this.load(index, size)), 0, little)
        : get(view, this.base + index, little);
    },
    [`read${name}`](this: IndexedBuf) {
      const view = this.memory.direct;
      const index = this.reader;
      if (view === undefined || index + size > this.writer) return get(stage(this.take(size)), 0, little);
      this.reader = index + size;
      return get(view, this.base + index, little);
    },
  };
}

function setters(name: string, size: number, set: Set, fits: Fits, little: boolean): object {
  function bytesOf(value: never): Uint8Array {
    if (!fits(value)) throw new RangeError(`${show(value)} does not fit in a ${name}`);
    set(stagedView, 0, value, little);
    return staged.subarray(0, size);
  }
  return {
    [`set${name}`](this: IndexedBuf, index: number, value: never) {
      const view = directAt(this, index, size);
      if (view === undefined || this.readOnly || !fits(value)) this.store(index, bytesOf(value));
      else set(view, this.base + index, value, little);
      return this;
    },
    [`write${name}`](this: IndexedBuf, value: never) {
      const view = this.memory.direct;
      const index = this.writer;
      if (view === undefined || index + size > this.capacity || this.readOnly || !fits(value)) {
        this.append(bytesOf(value));
      } else {
        set(view, this.base + index, value, little);
        this.writer = index + size;
      }
      return this;
    },
  };
}

function releaseIfLive(this: IndexedBuf): void {
  if (this.refCnt() > 0) this.release();
}

/** Adds the number methods and `Symbol.dispose`. */
export function withPrimitives(type: typeof IndexedBuf): typeof IndexedBuf {
  const { prototype } = type;
  Object.defineProperty(prototype, Symbol.dispose ?? Symbol.for('Symbol.dispose'), { value: releaseIfLive });
  for (const [family, size, get, getUnsigned, set, fits] of ROWS) {
    for (const little of size === 1 || family === 'Char' ? [false] : [false, true]) {
      const name = little ? `${family}LE` : family;
      const methods = {
        ...getters(name, size, get, little),
        ...(getUnsigned && getters(`Unsigned${name}`, size, getUnsigned, little)),
        ...setters(name, size, set, fits, little),
      };
      for (const [key, value] of Object.entries(methods)) {
        Object.defineProperty(prototype, key, { value, writable: true, configurable: true });
      }
    }
  }
  return type;
}
