// `--set path=value`.
import { toFault } from '../../errors/fault.js';
import { partsOfFault } from '../../errors/report.js';
import { show } from '../../errors/show.js';
import { convertedMembers, formOf, jsonKeyOf } from '../../json/record-form.js';
import type { Node } from '../../plan/node.js';
import type { CallOptions } from '../../plan/options.js';
import { Property, defineOwn } from '../../plan/property.js';
import { formsOf } from '../../plan/values/value-parts.js';
import { noSuchField } from '../formats/chosen-columns.js';
import { FromJsonLine } from '../convert/from-json-line.js';
import { UsageError } from '../terminal.js';

const EACH = '*';

/** A field, an element, or each element. */
export type Step = Property | number | typeof EACH;

function membersOf(nodes: readonly Node[]): { key: string; property: Property; node: Node }[] {
  return nodes.flatMap(formsOf).flatMap((node) => {
    const shape = node.shape();
    const form = shape.is === 'record' ? formOf(node, shape, 'fromPlain') : undefined;
    return form ? convertedMembers(form).map((member) => ({ ...member, key: jsonKeyOf(form, member) })) : [];
  });
}

/** The cases of a choice may each have a field of this name. */
function resolve(root: Node, path: string): { steps: Step[]; nodes: Node[] } {
  const steps: Step[] = [];
  let [nodes, passed] = [[root], ''];
  for (const [token, index, key] of path.matchAll(/\[(\d{1,9}|\*)\]|\.?([^.[]+)|./gs)) {
    if (key !== undefined) {
      const members = membersOf(nodes);
      const keyed = members.filter((member) => member.key === key);
      // Errors and the inspector go by the layout's own names, so a path may be copied from there.
      const named = keyed.length > 0 ? keyed : members.filter(({ property }) => property.name === key);
      if (named.length === 0 && nodes.flatMap(formsOf).some((node) => node.shape().is === 'array'))
        throw new UsageError(
          `--set: ${passed} is an array; write ${passed}[0].${key} for one element, or ${passed}[*].${key} for each`,
        );
      if (named.length === 0)
        throw noSuchField(
          '--set',
          members.map((member) => member.key),
          passed && `${passed}.`,
          key,
        );
      steps.push(named[0].property);
      nodes = named.map(({ node }) => node);
    } else {
      if (index === undefined)
        throw new UsageError(`--set: ${show(path)} is no path such as a.b, a[0].b or a[*].b`);
      nodes = nodes.flatMap(formsOf).flatMap((node) => {
        const shape = node.shape();
        return shape.is === 'array' ? [shape.element] : [];
      });
      if (nodes.length === 0) throw new UsageError(`--set: ${passed || 'the layout'} is no array`);
      steps.push(index === EACH ? EACH : Number(index));
    }
    passed += token;
  }
  return { steps, nodes };
}

/** Text needs no quotes, so what is no JSON for this field is taken for text. */
function valueFor(node: Node, text: string, options: CallOptions): unknown {
  const fromJson = new FromJsonLine(node, options);
  try {
    return fromJson.valueOf(text);
  } catch (first) {
    try {
      return fromJson.valueOf(JSON.stringify(text));
    } catch (second) {
      throw /^\s*[[{\d-]/.test(text) && isJson(text) ? first : second;
    }
  }
}

function isJson(text: string): boolean {
  try {
    return JSON.parse(text) !== undefined;
  } catch {
    return false;
  }
}

export class Assignment {
  readonly steps: readonly Step[];
  /** One for each case of a choice that can take the text. */
  readonly values: readonly unknown[];

  constructor(root: Node, given: string, options: CallOptions) {
    const [, path, text] = /^([^=]+)=(.*)$/s.exec(given) ?? [];
    if (path === undefined) throw new UsageError(`--set needs path=value, as in name=ADA, not ${show(given)}`);
    const { steps, nodes } = resolve(root, path);
    let reason: string | undefined;
    this.steps = steps;
    this.values = nodes.flatMap((node) => {
      try {
        return [valueFor(node, text, options)];
      } catch (thrown) {
        reason ??= partsOfFault(toFault(thrown), options).message;
        return [];
      }
    });
    if (this.values.length === 0) throw new UsageError(`--set ${path}: ${reason}`);
  }

  /** The record with the value in it, which is a copy where it is frozen. One that lacks the way to the field stays as it is. */
  applyTo(owner: unknown, depth = 0): unknown {
    const { steps, values } = this;
    if (depth === steps.length) return values.find((value) => typeof value === typeof owner) ?? values[0];
    if (typeof owner !== 'object' || owner === null) return owner;
    const step = steps[depth];
    if (step instanceof Property) {
      const [old, isLast] = [step.get(owner), depth === steps.length - 1];
      const value = this.applyTo(old, depth + 1);
      if (value === old && !isLast) return owner;
      if (!Object.isFrozen(owner) && (step.name[0] === '#' || Reflect.set(owner, step.name, value))) {
        if (step.name[0] === '#') step.set(owner, value);
        return owner;
      }
      const copy: object = Object.assign(Object.create(Object.getPrototypeOf(owner)), owner);
      defineOwn(copy, step.name, value);
      return copy;
    }
    const items = (owner as unknown[]).slice();
    for (
      let i = step === EACH ? 0 : step;
      i < (step === EACH ? items.length : Math.min(items.length, step + 1));
      i++
    )
      items[i] = this.applyTo(items[i], depth + 1);
    return items;
  }
}
