// Details as plain data, which `JSON.stringify` keeps whole.
import { isBytes } from '../../buffer/binary.js';
import { crc32, internetChecksum, sum8, xor8 } from '../../codecs/checks/checksum-algorithms.js';
import { crcParameters } from '../../codecs/checks/crc.js';
import { isMap, isPlainObject } from '../../errors/realms.js';
import { show, toHex } from '../../errors/show.js';
import type { Json } from '../../json/json-value.js';
import { attempt, usualJson } from '../../json/own/opaque.js';
import { Formula } from '../../plan/expressions/formula.js';
import { Node } from '../../plan/node.js';
import { isRecord } from '../../plan/property.js';
import { ExpressionSize } from '../../plan/sizes/expression-size.js';
import { PrefixSize } from '../../plan/sizes/prefix-size.js';
import { ComputedSize, Size } from '../../plan/sizes/size.js';

const LONGEST_SOURCE = 160;
const ALGORITHMS = new Map<unknown, string>([
  [sum8, 'the sum of the bytes, modulo 256'],
  [xor8, 'the exclusive or of the bytes'],
  [internetChecksum, 'the Internet checksum (RFC 1071)'],
]);

/** A user's function. Where it is cut, a hash still shows a change in the rest. */
export function sourceOf(given: unknown): string {
  // A loader turns a call of an imported `crc32` into `(0, _byteplan.crc32)`.
  const source = String(given)
    .replace(/\s+/g, ' ')
    .replace(/\(0, ?[\w$]+\.([\w$]+)\)(?=\()/g, '$1');
  if (source.includes('[native code]')) return (given as { name: string }).name;
  if (source.length <= LONGEST_SOURCE) return source;
  return `${source.slice(0, LONGEST_SOURCE)}… (${crc32(new TextEncoder().encode(source)).toString(16)})`;
}

type SpecOfNode = (node: Node) => Json;

function plainSize(size: Size, specOfNode: SpecOfNode): Json {
  if (size.inner) return plainSize(size.inner, specOfNode);
  const { unit, fixed, bounds } = size;
  const bounded = bounds && { min: bounds[0], ...(Number.isFinite(bounds[1]) && { max: bounds[1] }) };
  if (fixed !== undefined) return { unit, fixed };
  if (size instanceof PrefixSize) return { unit, prefix: specOfNode(size.prefix) };
  if (size instanceof ExpressionSize) return { unit, expression: size.formula.expression.source, ...bounded };
  return size instanceof ComputedSize ? { unit, function: sourceOf(size.declared) } : { unit, rest: true };
}

function plainFunction(given: object): Json {
  const parameters = crcParameters.get(given);
  return parameters ? { ...parameters } : (ALGORITHMS.get(given) ?? sourceOf(given));
}

export function plainDetail(value: unknown, specOfNode: SpecOfNode): Json {
  if (value instanceof Node) return specOfNode(value);
  if (value instanceof Size) return plainSize(value, specOfNode);
  if (value instanceof Formula) return value.expression.source;
  if (typeof value === 'function') return plainFunction(value);
  if (typeof value === 'bigint' && Number.isSafeInteger(Number(value))) return Number(value);
  if (isBytes(value)) return toHex(value, ' ');
  if (Array.isArray(value) || isMap(value))
    return Array.from(value as Iterable<unknown>, (item) => plainDetail(item, specOfNode));
  if (!isRecord(value) || !isPlainObject(value))
    return attempt(() => usualJson(value))[0] ?? (value === null ? null : show(value));
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(entries.map(([key, item]) => [key, plainDetail(item, specOfNode)]));
}
