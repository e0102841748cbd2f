// From the syntax of a type to its size and members.
import { EnumPart } from '../imported/description.js';
import { MOST_FIELDS, MOST_LEVELS, MOST_RECORD_BYTES, TOO_DEEP, TOO_MANY } from '../imported/limits.js';
import { type Abi, pinnedType } from './abis.js';
import { attributesOfDefinition, declaratorsWithParts, isDeclspec, sharedAttributes } from './attributes.js';
import { builtInType, integerType } from './built-in.js';
import { type Constant, Evaluator, type Names, fits, int } from './constants.js';
import { layOut } from './layout.js';
import { isBuiltIn, simplified } from './source/declarations.js';
import { type Syntax, UNNAMED } from './source/syntax.js';
import { type Attribute, HeaderError } from './source/tokens.js';
import { declaratorsOf, innerOf, isTagged, nameIn, type Symbols } from './symbols.js';
import { type CType, type Declared, type IntegerType, type RecordType, depthOf, leafOf } from './types.js';

/** How far names and expressions may lead on from one another. It keeps the call stack whole. */
const DEEPEST_CHAIN = 400;
const LARGEST_ALIGNMENT = 2 ** 28;
const MODES: Readonly<Record<string, number>> = { QI: 1, byte: 1, HI: 2, SI: 4, DI: 8 };

export class Resolver implements Names {
  private readonly evaluator = new Evaluator(this);
  /** By definition or by a typedef's declarator. `undefined` while it is being worked out. */
  private readonly types = new Map<Syntax, CType | undefined>();
  private readonly values = new Map<string, Constant>();
  private depth = 0;
  /** The struct or union whose members are being worked out. */
  private current: Syntax | undefined = undefined;

  constructor(
    private readonly symbols: Symbols,
    readonly abi: Abi,
  ) {}

  deeper<T>(node: Syntax, work: () => T): T {
    if (this.depth >= DEEPEST_CHAIN) node.refuse(TOO_DEEP);
    this.depth++;
    try {
      return work();
    } finally {
      this.depth--;
    }
  }

  private once(node: Syntax, work: () => CType): CType {
    if (this.types.has(node)) return this.types.get(node) ?? node.refuse('this type contains itself');
    this.types.set(node, undefined);
    try {
      return this.types.set(node, this.deeper(node, work)).get(node)!;
    } catch (error) {
      this.types.delete(node);
      throw error;
    }
  }

  private missing(use: Syntax, what: string): never {
    const members = this.current?.child('body')!.children.flatMap(declaratorsOf) ?? [];
    if (members.some((member) => nameIn(member) === what))
      use.refuse(
        `${what} is a member, and a member cannot size an array; end the struct with an array such as data[] __attribute__((counted_by(${what})))`,
      );
    throw (
      this.symbols.faultWith(use.first.text) ??
      new HeaderError(use.first, `${what} is not defined; include its header, or define it with -D`)
    );
  }

  constantNamed(name: Syntax): Constant {
    const { text } = name.first;
    const owner = this.symbols.constants.get(text);
    if (owner && !this.values.has(text) && !this.types.has(owner)) this.definition(owner);
    return (
      this.values.get(text) ??
      (text === 'true' || text === 'false' ? int(text === 'true') : this.missing(name, text))
    );
  }

  private count(expression: Syntax, what: string, most: number): number {
    const { value } = this.evaluator.evaluate(expression);
    return value >= 0n && value <= most
      ? Number(value)
      : expression.refuse(`${what} must be from 0 to ${most}, not ${value}`);
  }

  /** `undefined` if no typedef has the name. */
  typedef(name: string): CType | undefined {
    const { declaration, declarator } = this.symbols.typedefs.get(name) ?? {};
    const pinned = declaration && !declaration.first.origin.isSystem ? undefined : pinnedType(name, this.abi);
    if (pinned) return integerType(...pinned, this.abi);
    if (!declaration || !declarator) return name === 'bool' ? builtInType('_Bool', this.abi) : undefined;
    return this.once(declarator, () => {
      const own = declaratorsWithParts(declaration).find((one) => one.declarator === declarator)!;
      const attributes = [...sharedAttributes(declaration), ...own.attributes()];
      const type = this.inMode(
        this.declared(() => this.specified(declaration.child('type')!), declarator),
        attributes,
      );
      // On a typedef, `aligned` may lower the alignment too, and `packed` does nothing.
      const required = this.requiredBy(attributes, type);
      const asked = this.alignmentIn(attributes) || type.alignment;
      return { ...type, alignment: required ? Math.max(asked, type.alignment) : asked, required };
    });
  }

  typeNamed(descriptor: Syntax): CType {
    return this.declared(() => this.specified(descriptor.child('type')!), descriptor.child('declarator'));
  }

  private specified(specifier: Syntax): CType {
    const { first } = specifier;
    if (isTagged(specifier))
      return this.definition(specifier.child('body') ? specifier : this.definitionOf(specifier));
    if (!isBuiltIn(first)) return this.typedef(first.text) ?? this.missing(specifier, `the type ${first.text}`);
    // The C library of the machine at hand was not written for a target whose `long` is smaller than its pointers.
    if (
      first.origin.isSystem &&
      this.abi.long < this.abi.pointer &&
      first.text.split('long').length === 2 &&
      !/mingw/i.test(first.origin.file)
    )
      specifier.refuse(
        `this type of the system's headers has another size under ${this.abi.name}; give that target's compiler with --cc`,
      );
    return builtInType(first.text, this.abi) ?? specifier.refuse(`the type ${first.text} has no codec`);
  }

  private definitionOf(specifier: Syntax): Syntax {
    const tag = specifier.child('name')!;
    const [definition] = this.symbols.tags.get(tag.first.text) ?? [];
    return definition?.type === specifier.type
      ? definition
      : this.missing(tag, `${specifier.first.text} ${tag.first.text}`);
  }

  /** A declarator is read from the outside in: in `*names[2]`, a pointer to the base, then an array of those. */
  private declared(base: () => CType, declarator: Syntax | undefined): CType {
    if (declarator === undefined) return base();
    const { pointer } = this.abi;
    const kind = declarator.type.replace('abstract_', '');
    let next = base;
    if (kind === 'pointer_declarator')
      next = () => ({ is: 'pointer', size: pointer, alignment: pointer, target: base });
    else if (kind === 'function_declarator') next = () => declarator.refuse('a function has no bytes');
    else if (kind === 'array_declarator') next = () => this.array(base(), declarator);
    else if (kind !== 'parenthesized_declarator' && kind !== 'field_identifier')
      declarator.refuse('this declarator is not understood');
    return this.deeper(declarator, () => this.declared(next, innerOf(declarator)));
  }

  private array(element: CType, declarator: Syntax): CType {
    const size = declarator.child('size');
    const count = size
      ? this.count(size, "an array's length", Math.floor(MOST_RECORD_BYTES / (element.size || 1)))
      : 0;
    if (depthOf(element) >= MOST_LEVELS) declarator.refuse(TOO_DEEP);
    return {
      is: 'array',
      element,
      count,
      size: count * element.size,
      alignment: element.alignment,
      required: element.required,
    };
  }

  /** The largest that the attributes ask for, or 0. */
  private alignmentIn(attributes: readonly Attribute[]): number {
    const asked = attributes
      .filter(({ name }) => name.startsWith('align'))
      .map(({ name, args, place }) => {
        if (args.length === 0) return this.abi.bareAlignment;
        const tokens = simplified(args.map((token) => ({ ...token })));
        const { text } = tokens[0] ?? args[0];
        const isType =
          name === 'alignas' &&
          (isBuiltIn(args[0]) ||
            /^(struct|union|enum)$/.test(text) ||
            this.symbols.typedefs.has(text) ||
            pinnedType(text, this.abi));
        const around = (word: string) => ({ ...args[0], text: word });
        const expression = this.symbols.grammar.expression(
          isType ? [around('_Alignof'), around('('), ...tokens, around(')')] : tokens,
        );
        const alignment = this.count(expression, 'an alignment', LARGEST_ALIGNMENT);
        if ((alignment & (alignment - 1)) !== 0)
          throw new HeaderError(place, `an alignment must be a power of two, not ${alignment}`);
        return alignment;
      });
    return asked.reduce((most, alignment) => Math.max(most, alignment), 0);
  }

  /** What no packing lowers, under Microsoft's rules. */
  private requiredBy(attributes: readonly Attribute[], type?: CType): number {
    if (this.abi.bitFields !== 'microsoft') return 0;
    return Math.max(this.alignmentIn(attributes.filter(isDeclspec)), type?.required ?? 0);
  }

  /** gcc's `mode` gives an integer another size. */
  private inMode(type: CType, attributes: readonly Attribute[]): CType {
    const mode = attributes.findLast(({ name }) => name === 'mode');
    if (mode === undefined) return type;
    const name = mode.args[0]?.text.replace(/^__(.+)__$/, '$1') ?? '';
    const size =
      name === 'word' || name === 'pointer'
        ? this.abi.pointer
        : Object.hasOwn(MODES, name)
          ? MODES[name]
          : undefined;
    if (size === undefined || type.is !== 'integer')
      throw new HeaderError(mode.place, `the mode ${name} is not understood`);
    return { ...integerType(size, type.signed, this.abi), enumeration: type.enumeration };
  }

  definition(definition: Syntax): CType {
    return this.once(definition, () => {
      const [, second] = this.symbols.tags.get(definition.child('name')?.first.text ?? '') ?? [];
      second?.refuse(`${second.first.text} ${second.child('name')!.first.text} is defined twice`);
      const suspect = this.symbols.suspects.get(definition);
      suspect?.refuse(
        `${nameIn(suspect)} is not defined, so it declares a variable and changes no layout; define it, as in -D '${nameIn(suspect)}=__attribute__((packed))'`,
      );
      const attributes = attributesOfDefinition(definition);
      return definition.type === 'enum_specifier'
        ? this.inMode(this.enumeration(definition, attributes), attributes)
        : this.record(definition, attributes);
    });
  }

  private enumeration(definition: Syntax, attributes: readonly Attribute[]): IntegerType {
    const members = new Map<string, bigint>();
    let [next, least, most] = [0n, 0n, 0n];
    for (const enumerator of definition.child('body')!.children) {
      const given = enumerator.child('value');
      const constant = given ? this.evaluator.evaluate(given) : { value: next, bits: 64, signed: next < 2n ** 63n };
      const { value } = constant;
      this.values.set(enumerator.first.text, fits(value, 32, true) ? int(value) : constant);
      members.set(enumerator.first.text, value);
      [next, least, most] = [value + 1n, value < least ? value : least, value > most ? value : most];
    }
    const sizes = attributes.some(({ name }) => name === 'packed') ? [1, 2, 4, 8] : [4, 8];
    const size =
      sizes.find((bytes) => fits(least, bytes * 8, least < 0n) && fits(most, bytes * 8, least < 0n)) ??
      definition.refuse('the values of this enum fit no integer');
    const underlying = definition.child('underlying_type');
    const type = underlying ? this.specified(underlying) : integerType(size, least < 0n, this.abi);
    if (type.is !== 'integer' || this.alignmentIn(attributes) > 0)
      definition.refuse('this kind of enum is not understood');
    // A TypeScript enum holds no bigint, and no member of this name.
    const isPlain = type.size < 8 && type.use !== 'bool' && members.size > 0 && !members.has('__proto__');
    const enumeration = new EnumPart(
      this.symbols.namesOf(definition)[0] ?? commonPrefix([...members.keys()]),
      new Map(Array.from(members, ([name, value]) => [name, Number(value)])),
    );
    return {
      ...type,
      use: type.use === 'bool' ? 'bool' : undefined,
      enumeration: isPlain ? enumeration : undefined,
    };
  }

  private members(declaration: Syntax, isRecordPacked: boolean): Declared[] {
    if (declaration.type !== 'field_declaration') declaration.refuse('this member is not understood');
    const specifier = declaration.child('type')!;
    const declarators = declaratorsWithParts(declaration);
    if (declarators.length === 0) return this.anonymous(declaration, specifier, isRecordPacked);
    const shared = sharedAttributes(declaration);
    return declarators.map(({ declarator, width, attributes: own }) => {
      const attributes = [...shared, ...own()];
      const type = this.inMode(
        this.declared(() => this.specified(specifier), declarator),
        attributes,
      );
      const name = nameIn(declarator);
      if (width && type.is !== 'integer') declarator.refuse(`the bit field ${name} must be an integer`);
      const bits =
        width &&
        this.count(width, "a bit field's width", type.is === 'integer' && type.use === 'bool' ? 1 : type.size * 8);
      if (bits === 0 && name !== UNNAMED) declarator.refuse(`the bit field ${name} has no width`);
      const isPacked = isRecordPacked || attributes.some((attribute) => attribute.name === 'packed');
      return {
        name: name || undefined,
        type,
        place: declarator.first,
        width: bits,
        isPacked,
        alignment: this.alignmentIn(attributes),
        required: width ? 0 : this.requiredBy(attributes, type),
        countedBy: attributes
          .find((attribute) => attribute.name === 'counted_by')
          ?.args.map(({ text }) => text)
          .join(''),
      };
    });
  }

  /** A struct with a tag or a typedef's name is an anonymous member only for Microsoft's compiler, and declares nothing elsewhere. */
  private anonymous(declaration: Syntax, specifier: Syntax, isPacked: boolean): Declared[] {
    if (specifier.type === 'enum_specifier') return [];
    const type = this.specified(specifier);
    if (type.is !== 'record') declaration.refuse('this member has no name');
    if (!(isTagged(specifier) && !specifier.child('name')) && this.abi.bitFields !== 'microsoft') {
      if (specifier.child('body')) return [];
      declaration.refuse('a member without a name must be a struct or a union without a tag');
    }
    const alignment = this.alignmentIn(sharedAttributes(declaration).filter(({ name }) => name === 'alignas'));
    return [
      {
        name: undefined,
        type,
        place: declaration.first,
        width: undefined,
        isPacked,
        alignment,
        required: type.required ?? 0,
      },
    ];
  }

  private inside<T>(definition: Syntax, work: () => T): T {
    const { current } = this;
    this.current = definition;
    try {
      return work();
    } finally {
      this.current = current;
    }
  }

  private record(definition: Syntax, attributes: readonly Attribute[]): RecordType {
    const has = (wanted: string): boolean => attributes.some(({ name }) => name === wanted);
    const { pack } = definition.tokens[definition.end - 1];
    if (typeof pack === 'string') definition.refuse(`#pragma ${pack} is in force here, and is not understood`);
    const isUnion = definition.type === 'union_specifier';
    const declared = this.inside(definition, () =>
      definition.child('body')!.children.flatMap((member) => this.members(member, has('packed'))),
    );
    const bitFields = has('ms_struct')
      ? 'microsoft'
      : has('gcc_struct') && this.abi.bitFields === 'microsoft'
        ? 'gcc'
        : this.abi.bitFields;
    const placed = layOut(declared, { isUnion, bitFields, pack, alignment: this.alignmentIn(attributes) });
    const depth = 1 + declared.reduce((most, { type }) => Math.max(most, depthOf(type)), 0);
    const fields = declared
      .map(({ type }) => leafOf(type))
      .reduce((sum, leaf) => sum + (leaf.is === 'record' ? leaf.fields || 1 : 1), 0);
    if (depth > MOST_LEVELS || fields > MOST_FIELDS) definition.refuse(depth > MOST_LEVELS ? TOO_DEEP : TOO_MANY);
    if (placed.size > MOST_RECORD_BYTES) definition.refuse(`this type is longer than ${MOST_RECORD_BYTES} bytes`);
    const tag = definition.child('name')?.first.text;
    return {
      is: 'record',
      isUnion,
      name: this.symbols.namesOf(definition)[0],
      title: tag && `${definition.first.text} ${tag}`,
      ...placed,
      required: this.requiredBy(attributes)
        ? placed.alignment
        : declared.reduce((most, { required }) => Math.max(most, required), 0),
      depth,
      fields,
    };
  }
}

/** For an enum without a name: `MODE` for `MODE_IDLE` and `MODE_RUN`. */
function commonPrefix([first = '', ...others]: readonly string[]): string {
  const words = first.split('_').slice(0, -1);
  while (words.length > 0 && !others.every((name) => name.startsWith(`${words.join('_')}_`))) words.pop();
  return words.join('_') || `${first}_enum`;
}
