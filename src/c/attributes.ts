// Which attributes belong to what, and which of them matter.
import type { Syntax } from './source/syntax.js';
import { type Attribute, HeaderError } from './source/tokens.js';
import { declaratorsOf, isTagged } from './symbols.js';

const OF_LAYOUT = new Set([
  'packed',
  'aligned',
  'align',
  'alignas',
  'mode',
  'ms_struct',
  'gcc_struct',
  'counted_by',
]);
const HARMLESS = new Set(
  (
    'access alloc_size annotate availability btf_decl_tag btf_type_tag cdecl const deprecated designated_init dllexport dllimport enum_extensibility flag_enum format malloc may_alias ms_abi ' +
    'nonnull nonstring noreturn nothrow preserve_access_index pure regparm section sentinel stdcall strict_flex_array sysv_abi transparent_union unavailable unused used visibility warn_unused_result'
  ).split(' '),
);

/** Those before the tokens from `start` to `end`, both included. Any that may change a layout in an unknown way is refused. */
function attributesBetween({ tokens }: Syntax, start: number, end: number): Attribute[] {
  const all = tokens.slice(start, end + 1).flatMap(({ attributes }) => attributes ?? []);
  const unknown = all.find(({ name }) => !OF_LAYOUT.has(name) && !HARMLESS.has(name));
  if (unknown) throw new HeaderError(unknown.place, `the attribute ${unknown.name} is not understood`);
  return all.filter(({ name }) => OF_LAYOUT.has(name));
}

/** Microsoft's `__declspec(align(n))`; gcc's is `aligned`. */
export const isDeclspec = ({ name }: Attribute): boolean => name === 'align';

/** A struct's, a union's or an enum's own stand after its keyword and after its closing brace, but a `__declspec` before the keyword. */
export function attributesOfDefinition(definition: Syntax): Attribute[] {
  const { start, end } = definition;
  return [
    ...((definition.type !== 'enum_specifier' && definition.first.attributes?.filter(isDeclspec)) || []),
    ...attributesBetween(definition, start + 1, definition.child('body')!.start),
    ...attributesBetween(definition, end, end).filter((attribute) => !isDeclspec(attribute)),
  ].filter(({ name }) => name !== 'alignas');
}

/** Those that stand with a declaration's type, and so hold for all its names. */
export function sharedAttributes(declaration: Syntax): Attribute[] {
  const type = declaration.child('type')!;
  const isDefinition = isTagged(type) && type.child('body') !== undefined;
  const after = attributesBetween(declaration, type.end, type.end).filter(
    ({ name }) => !isDefinition || name === 'alignas' || name === 'align',
  );
  return [...attributesBetween(declaration, declaration.start, type.start), ...after];
}

/** Each declarator, with its width and with the attributes that are its alone. */
export function declaratorsWithParts(
  declaration: Syntax,
): { declarator: Syntax; width: Syntax | undefined; attributes: () => Attribute[] }[] {
  const { children } = declaration;
  const [first] = declaratorsOf(declaration);
  return children.flatMap((declarator, i) => {
    if (declarator.role !== 'declarator') return [];
    const clause = children[i + 1]?.type === 'bitfield_clause' ? children[i + 1] : undefined;
    const attributes = (): Attribute[] =>
      attributesBetween(declaration, declarator.start + Number(declarator === first), (clause ?? declarator).end);
    return [{ declarator, width: clause?.children[0], attributes }];
  });
}
