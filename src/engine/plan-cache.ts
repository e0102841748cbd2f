import { type Declaration, declarationOf, declarations } from '../plan/declaration.js';
import { checkCallOptions } from '../plan/option-names.js';
import { DEFAULT_LAYOUT, type LayoutOptions, layoutKey, mergeLayout } from '../plan/options.js';
import { Plan } from '../plan/plan.js';

const NO_OPTIONS: LayoutOptions = {
  endian: undefined,
  bitOrder: undefined,
  charset: undefined,
  timeZone: undefined,
  pack: undefined,
  widthUnit: undefined,
};

/** The plans of one type. */
class Plans {
  private readonly byLayout = new Map<string, Plan>();
  /** The last few sets of options as they were passed, so that a fresh but equal object costs only comparisons. */
  private readonly recent: { options: LayoutOptions; plan: Plan }[] = [];
  private plain: Plan | undefined = undefined;

  constructor(private readonly declaration: Declaration) {}

  for(options: LayoutOptions | undefined): Plan {
    if (options === undefined || options === null) return (this.plain ??= this.find(NO_OPTIONS));
    checkCallOptions(this.declaration, options);
    const { endian, bitOrder, charset, timeZone, pack, widthUnit } = options;
    for (let i = 0; i < this.recent.length; i++) {
      const known = this.recent[i].options;
      const sameText = known.charset === charset && known.timeZone === timeZone && known.widthUnit === widthUnit;
      if (sameText && known.endian === endian && known.bitOrder === bitOrder && known.pack === pack)
        return this.recent[i].plan;
    }
    const copy = { endian, bitOrder, charset, timeZone, pack, widthUnit };
    const plan = this.find(copy);
    if (this.recent.unshift({ options: copy, plan }) > 8) this.recent.pop();
    return plan;
  }

  private find(options: LayoutOptions): Plan {
    const layout = mergeLayout(DEFAULT_LAYOUT, options);
    const key = layoutKey(layout);
    if (!this.byLayout.has(key)) this.byLayout.set(key, new Plan(this.declaration, layout));
    return this.byLayout.get(key)!;
  }
}

let plansByType = new WeakMap<object, Plans>();
let revision = 0;
let lastType: unknown;
let lastPlans: Plans | undefined;

function plansOf(type: unknown): Plans {
  let plans = plansByType.get(type as object);
  if (plans === undefined) {
    const declaration = declarationOf(type);
    plans = plansByType.get(declaration) ?? new Plans(declaration);
    plansByType.set(declaration, plans).set(type as object, plans);
  }
  return plans;
}

export function planOf(type: unknown, options: LayoutOptions | undefined): Plan {
  if (revision !== declarations.revision) {
    revision = declarations.revision;
    plansByType = new WeakMap();
    lastPlans = undefined;
  }
  if (type !== lastType || lastPlans === undefined) {
    lastPlans = plansOf(type);
    lastType = type;
  }
  return lastPlans.for(options);
}
