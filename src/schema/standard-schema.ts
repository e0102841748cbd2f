import { planOf } from '../engine/plan-cache.js';
import { type ErrorCode, LayoutError } from '../errors/errors.js';
import { type Fault, type PathKey, joinPath, locate, toFault } from '../errors/fault.js';
import { partsOfFault } from '../errors/report.js';
import { show } from '../errors/show.js';
import { type ShapeOf, describe } from '../json/description.js';
import { FromPlain } from '../json/from-plain.js';
import { type RecordForm, jsonKeyOf } from '../json/record-form.js';
import type { Node } from '../plan/node.js';
import type { CallOptions } from '../plan/options.js';
import type { Plan } from '../plan/plan.js';
import type { Bag, Creation } from '../plan/property.js';
import type { Infer, Type } from '../plan/types.js';
import { jsonSchemaOf } from './json-schema/json-schema.js';
import { faultsOf, firstFault, pathsTo } from './validate.js';

interface StandardIssue {
  readonly message: string;
  /** The keys of the JSON. */
  readonly path: readonly (string | number)[];
  readonly code: ErrorCode;
}

type SchemaMaker = (options: { readonly target: string }) => Record<string, unknown>;

/** Version 1 of Standard Schema, and of Standard JSON Schema, which validators for HTTP frameworks take. */
export interface StandardSchema<Value> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: 'byteplan';
    readonly validate: (
      json: unknown,
    ) => { readonly value: Value; readonly issues?: undefined } | { readonly issues: readonly StandardIssue[] };
    readonly jsonSchema: { readonly input: SchemaMaker; readonly output: SchemaMaker };
    /** For the type checker only. */
    readonly types?: { readonly input: unknown; readonly output: Value };
  };
}

/** A request must not set a property that is no field, such as `approved`. */
class FromRequest extends FromPlain {
  protected override forTransformer(form: RecordForm, plain: Bag): Bag {
    const own = form.members.flatMap((member) => {
      const key = jsonKeyOf(form, member);
      return Object.hasOwn(plain, key) ? [[key, plain[key]]] : [];
    });
    return Object.fromEntries(own);
  }
}

/** Notes each part of the JSON that has the wrong shape, and leaves it out. */
class FromBadRequest extends FromRequest {
  readonly faults: Fault[] = [];
  /** By a field's path: its key in the JSON, where `@Expose` gives it another. */
  readonly jsonKeys = new Map<string, string>();
  private readonly keys: PathKey[] = [];
  /** The paths of the records that have a bad part. */
  private readonly spoiled = new Set<string>();
  private trials = 0;

  /** `work` gives its fault the path from the present place on. */
  noting<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (thrown) {
      const fault = toFault(thrown);
      if (this.trials > 0 || (fault.code === 'limit' && this.keys.length > 0)) throw fault;
      fault.keys.push(...this.keys.toReversed());
      for (const path of pathsTo(fault)) this.spoiled.add(path);
      this.faults.push(fault);
      return undefined;
    }
  }

  protected override child(key: PathKey, node: Node, value: unknown): unknown {
    return this.noting(() => {
      this.keys.push(key);
      try {
        return this.convert(node, value);
      } catch (thrown) {
        // Without its tag, which has been reported, a case cannot be judged.
        const { shape } = describe(node);
        const tag = shape.is === 'switch' ? shape.reference?.name : undefined;
        if (tag && this.keys.some((_, i) => this.spoiled.has([...this.keys.slice(0, i), tag].reduce(joinPath, ''))))
          return undefined;
        throw locate(thrown, key, 0);
      } finally {
        this.keys.pop();
      }
    });
  }

  protected override lookAt(form: RecordForm): void {
    for (const member of form.members) {
      const key = jsonKeyOf(form, member);
      if (key !== member.property.name)
        this.jsonKeys.set([...this.keys, member.property.name].reduce(joinPath, ''), key);
    }
  }

  override assign(...parts: Parameters<FromPlain['assign']>): void {
    this.noting(() => super.assign(...parts));
  }

  protected override anyCase(shape: ShapeOf<'oneOf'>, plain: unknown): unknown {
    this.trials++;
    try {
      return super.anyCase(shape, plain);
    } finally {
      this.trials--;
    }
  }

  /** The draft stands in for an instance that cannot be made, so that its other fields are still checked. */
  protected override create(creation: Creation, shape: ShapeOf<'record'>, draft: object): object {
    if (this.spoiled.has(this.keys.reduce(joinPath, ''))) return draft;
    return this.noting(() => super.create(creation, shape, draft)) ?? draft;
  }
}

function issuesOf(plan: Plan, json: unknown, options: CallOptions | undefined): StandardIssue[] {
  const conversion = new FromBadRequest({ ...options, compile: false });
  const value = conversion.noting(() => conversion.convert(plan.node, json));
  const misshapen = new Map(conversion.faults.toReversed().map((fault) => [pathsTo(fault).at(-1)!, fault]));
  const refused = faultsOf(plan, value, options);
  // What a user's function throws is an issue of its own, and leaves the fields inside to be checked.
  const around = new Set([...conversion.faults, ...refused].flatMap((fault) => pathsTo(fault).slice(0, -1)));
  const isNew = (fault: Fault): boolean =>
    !pathsTo(fault).some(
      (path, i, all) => misshapen.has(path) && (i === all.length - 1 || misshapen.get(path)!.cause === undefined),
    );
  return [...[...misshapen.values()].toReversed(), ...refused.filter(isNew)]
    .filter((fault) => !around.has(pathsTo(fault).at(-1)!) || fault.cause !== undefined)
    .map((fault) => {
      const { keys, code, message } = partsOfFault(fault, options);
      const paths = pathsTo(fault).slice(1);
      return { message, path: keys.map((key, i) => conversion.jsonKeys.get(paths[i]) ?? key), code };
    });
}

/** A Standard Schema from JSON to a value that will encode, with all issues at once. It takes only the layout's fields from the JSON. */
export function standardSchema<C extends Type>(type: C, options?: CallOptions): StandardSchema<Infer<C>> {
  function validate(json: unknown): ReturnType<StandardSchema<Infer<C>>['~standard']['validate']> {
    const plan = planOf(type, options);
    let first: Fault | undefined;
    try {
      const value = new FromRequest(options).convert(plan.node, json) as Infer<C>;
      first = firstFault(plan, value, options);
      if (first === undefined) return { value };
    } catch (thrown) {
      first = toFault(thrown);
    }
    const issues = first.code === 'limit' ? [] : issuesOf(plan, json, options);
    const { keys, code, message } = partsOfFault(first, options);
    return { issues: issues.length > 0 ? issues : [{ message, path: keys, code }] };
  }
  const schemaFor: SchemaMaker = ({ target }) => {
    if (target === 'draft-2020-12') return jsonSchemaOf(type, options);
    throw new LayoutError(`the JSON Schema is of draft-2020-12, not of ${show(target)}`);
  };
  return {
    '~standard': { version: 1, vendor: 'byteplan', validate, jsonSchema: { input: schemaFor, output: schemaFor } },
  };
}
