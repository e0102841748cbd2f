// The fields of items that share bytes.
import { Call, RecordPart } from '../../imported/description.js';
import { core, paddingOf } from '../../imported/vocabulary.js';
import type { Item } from '../items.js';
import type { Placed, Scope } from './scope.js';

function isPadding({ part }: Placed): boolean {
  return part instanceof Call && part.yields === 'undefined';
}

/** Bytes that no item accounts for. With `keep`, they are a field all the same. */
export function gapIn(
  scope: Scope,
  name: string,
  offset: number,
  size: number,
  keep: boolean | undefined,
  fill: string | number = 0,
): Placed[] {
  if (size === 0) return [];
  return [
    {
      name: scope.names.claim(name),
      part: keep ? core.bytes('Uint8Array', size) : paddingOf(size, fill),
      offset,
      size,
    },
  ];
}

/** Makes views of fields that lie from `start` on, and fills what they leave of `size`. */
export function viewsOf(
  scope: Scope,
  fields: readonly Placed[],
  start: number,
  size: number,
  keep: boolean | undefined,
): Placed[] {
  const views = fields
    .filter((field) => !isPadding(field))
    .map((field): Placed => ({ ...field, redefines: undefined }));
  if (views.length === 0) return gapIn(scope, 'filler', start, size, keep, ' ');
  if (views[0].offset > start)
    views.unshift({
      name: scope.names.claim('_shared'),
      part: paddingOf(views[0].offset - start, ' '),
      offset: start,
      size: 0,
    });
  const end = views.reduce((most, view) => Math.max(most, view.offset + view.size), start);
  const [first, ...others] = views;
  // A view that stands alone would be an ordinary field, and one with a `when` would take no room while it is absent.
  if (others.length === 0 && first.when !== undefined)
    others.push({ name: scope.names.claim('_shared'), part: paddingOf(first.size, ' '), offset: start, size: 0 });
  const rest = gapIn(scope, 'filler', end, start + size - end, keep, ' ');
  return [
    first,
    ...others.map((view) => ({ ...view, redefines: { name: first.name, offset: view.offset - start } })),
    ...rest,
  ];
}

/** Under `keepFillers`, a selected view keeps the bytes after it too, since no other view is read. */
export function withRestKept(
  scope: Scope,
  item: Item,
  varies: boolean,
  view: Placed,
  own: Scope | undefined,
  size: number,
): Placed[] {
  const spare = size - view.size;
  if (spare === 0 || varies) return [view];
  if (view.part instanceof RecordPart && own && !item.entry.occurs) {
    view.part.fields.push(...gapIn(own, 'filler', 0, spare, true));
    return [{ ...view, size }];
  }
  return [view, { ...gapIn(scope, 'filler', view.offset + view.size, spare, true)[0], when: view.when }];
}
