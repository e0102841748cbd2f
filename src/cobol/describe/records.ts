// Lays out a record's items as IBM's compilers do, and describes them.
import { show } from '../../errors/show.js';
import { Call, EMPTY_RECORD, type Kind, type Part, type RecordPart } from '../../imported/description.js';
import { MOST_RECORD_BYTES } from '../../imported/limits.js';
import type { FieldReadings } from '../../imported/readings.js';
import { groupAs, readAs } from './readings.js';
import { arrayOf, core } from '../../imported/vocabulary.js';
import type { Literal } from '../entries/literals.js';
import { type Copybook, type Item, camelCase, nameOf, unnamedRecord } from '../items.js';
import type { CopybookOptions } from '../options.js';
import { addGetters } from './conditions.js';
import { type Stored, cobol, storageOf } from './elementary.js';
import { fillerOf, sliceOf } from './fillers.js';
import { type Placed, Scope } from './scope.js';
import { type Choice, type Selections, caseValue } from './selections.js';
import { Slack } from './slack.js';
import { gapIn, viewsOf, withRestKept } from './views.js';

/** What all the records of a copybook are described with. */
export interface Setting {
  readonly copybook: Copybook;
  readonly selections: Selections;
  readonly options: CopybookOptions;
  /** The items that give a table its length. */
  readonly counts: ReadonlySet<Item>;
  readonly readings: FieldReadings<Item>;
  /** The charset in which imported classes compare text. */
  readonly charset: string | undefined;
}

/** Where an item has been put. */
interface Location {
  readonly scope: Scope;
  readonly key: string;
  readonly offset: number;
  /** Of a group. */
  readonly own?: Scope;
}

function hasNamedItem(item: Item): boolean {
  return item.entry.name !== undefined || item.sets.some((set) => set.some(hasNamedItem));
}

function hasValue(item: Item): boolean {
  return item.entry.value !== undefined || item.sets.some(([first]) => hasValue(first));
}

export class RecordDescriber {
  private offset = 0;
  private readonly slack = new Slack((item) => this.storage(item).alignment);
  private readonly locations = new Map<Item, Location>();
  private readonly stored = new Map<Item, Stored>();
  /** Where each group that has a VALUE starts. */
  private readonly starts = new Map<Item, number>();
  private readonly lastSet: Item[] | undefined;
  private readonly keep: boolean | undefined;

  constructor(
    private readonly setting: Setting,
    private readonly record: Item,
  ) {
    const { options, selections } = setting;
    this.lastSet = options.variableLength ? selections.lastSelectedSet(record) : undefined;
    this.keep = options.keepFillers;
  }

  /** A 01 that is no group, or is a table, becomes a record of that one field. */
  describe(key: string): RecordPart {
    const { record } = this;
    const notes = [...record.entry.notes, ...record.renamings.map(({ notes }) => `66 ${notes.at(-1)}`)];
    const whole = record.isGroup && !record.entry.occurs ? record : unnamedRecord(record.entry.place, [record]);
    return this.group(whole, key, undefined, notes).record;
  }

  /** For a 01 record that is a case, once it has been described. */
  kindOf(record: Item): Kind | undefined {
    const { tags, keys, allBut } = this.setting.selections.choices.get(record) ?? {};
    if (tags === undefined) return undefined;
    const own = tags.find((tag) => this.locations.has(tag));
    return {
      tag: this.tagPart(tags[0]),
      tagName: this.nameOf(tags[0]),
      isOtherwise: allBut !== undefined,
      offset: own && this.locations.get(own)!.offset,
      values: keys!.map((key) => caseValue(key, tags[0], this.storage(tags[0]))),
    };
  }

  private storage(item: Item): Stored {
    const { options, counts, selections, readings } = this.setting;
    if (this.stored.has(item)) return this.stored.get(item)!;
    // What is needed to read the rest of the record cannot be absent, or be read as something else.
    const isNeeded = counts.has(item) || selections.keys.has(item);
    const isPlain = isNeeded || item.entry.name === undefined;
    const settings = { ...options, absent: isPlain ? undefined : options.absent };
    const usual = storageOf(item, settings);
    const stored = readings.apply(
      item,
      (reading, isNamed) => (isPlain ? undefined : readAs(item, usual, reading, isNamed, settings)),
      (cause) => item.refuse(isNeeded ? `selects or counts, so it ${cause}` : cause),
    );
    return this.stored.set(item, stored ?? usual).get(item)!;
  }

  private nameOf({ title }: Item): string {
    return nameOf(title, this.setting.options.names);
  }

  private varies(item: Item): boolean {
    return item.varies && !this.setting.options.fixedTables;
  }

  /** Under `shortRecords`, the record may end before it. */
  private ifReached<Own extends Part>(part: Own): Own | Call {
    const isPadding = part instanceof Call && part.yields === 'undefined';
    return this.setting.options.shortRecords && !isPadding ? cobol.ifReached({ like: part }, part) : part;
  }

  private advance(item: Item, size: number): void {
    this.offset += size;
    if (this.offset > MOST_RECORD_BYTES) item.refuse(`makes its record longer than ${MOST_RECORD_BYTES} bytes`);
  }

  private gap(scope: Scope, item: Item, size: number): Placed[] {
    const fields = gapIn(scope, '_slack', this.offset, size, this.keep);
    this.advance(item, size);
    return fields;
  }

  /** The codec of an item that selects allows only its cases, so that no record is passed over unread. */
  private tagPart(tag: Item): Call {
    const stored = this.storage(tag);
    if (this.setting.selections.open.has(tag)) return stored.part;
    const values = Array.from(this.setting.selections.keys.get(tag)!, (key) => caseValue(key, tag, stored));
    return core.enumeration(
      { like: stored.part },
      stored.part,
      Object.fromEntries(values.map((value) => [value, value])),
    );
  }

  /** One occurrence of an item. */
  private element(item: Item, key: string, outer: Scope): { part: Part; own?: Scope } {
    if (item.isGroup) {
      const start = this.offset;
      const own = this.group(item, key, outer);
      const whole = this.setting.readings.apply(
        item,
        (reading, isNamed) => (isNamed && !this.varies(item) ? groupAs(reading, this.offset - start) : undefined),
        (cause) => item.refuse(cause),
      );
      return whole ? { part: whole } : { part: own.record, own };
    }
    const { part, size } = this.storage(item);
    this.advance(item, size);
    return { part: this.setting.selections.restricts(item) ? this.tagPart(item) : part };
  }

  private group(item: Item, key: string, outer: Scope | undefined, notes?: string[]): Scope {
    const start = this.offset;
    const { names } = this.setting.options;
    const own = new Scope(item, key, outer, notes, outer && names && names !== 'camel' ? camelCase(key) : key);
    for (const field of this.items(item, own)) own.record.fields.push(field);
    if (item.entry.occurs)
      own.record.fields.push(...this.gap(own, item, this.slack.afterOccurrence(item, this.offset - start)));
    own.record.fields.forEach((field, i, all) => (all[i] = { ...field, part: this.ifReached(field.part) }));
    if (outer === undefined && item.conditions.length > 0)
      own.subjects.push({ item, key: undefined, element: own.record, size: this.offset, stored: undefined });
    if (own.subjects.length > 0) addGetters(own, own.subjects, this.setting.charset, names);
    return own;
  }

  /** An item with all its occurrences. */
  private content(item: Item, key: string, scope: Scope): { part: Part; element: Part; size: number; own?: Scope } {
    const start = this.offset;
    const { occurs } = item.entry;
    const count = occurs?.dependingOn && this.countName(item, occurs.dependingOn, scope);
    const { part: element, own } = this.element(item, key, scope);
    const size = this.offset - start;
    if (occurs === undefined) return { part: element, element, size, own };
    const { min, max } = occurs;
    this.advance(item, size * ((max === Infinity ? min + 1 : max) - 1));
    if (count === undefined) return { part: arrayOf(this.ifReached(element), max), element, size, own };
    const fixed = this.setting.options.fixedTables || undefined;
    if (fixed && max === Infinity) item.refuse('is UNBOUNDED, so it cannot keep the room of its maximum');
    if (!fixed) this.slack.noteVarying(size);
    const bounds = { min: min || undefined, max: max === Infinity ? undefined : max, fixed };
    return { part: cobol.occurs({ arrayOf: element }, element, count, bounds), element, size, own };
  }

  private countName(table: Item, names: readonly string[], scope: Scope): string {
    const written = names.join(' OF ');
    const found = this.setting.copybook.find(names);
    const own = found.filter(({ record }) => record === table.record);
    if (found.length === 0) table.refuse(`depends on ${written}, which is no item of the copybook`);
    if (own.length > 1)
      table.refuse(`depends on ${written}, which stands more than once; name its group too, with OF`);
    const [count = found[0]] = own;
    if (count.isGroup || count.entry.occurs || this.storage(count).scale !== 0)
      table.refuse(`depends on ${written}, which is not one whole number`);
    // A count that is no part of the record comes from the call's `context`.
    if (own.length === 0) return this.nameOf(count);
    return this.pathTo(count, table, scope);
  }

  private pathTo(named: Item, user: Item, scope: Scope): string {
    const location = this.locations.get(named);
    if (location === undefined) return user.refuse(`depends on ${named.title}, which must come before it`);
    return scope.pathTo(location.scope, location.key, user, named);
  }

  /** An item that takes room but has no value. */
  private filler(item: Item, scope: Scope): Placed[] {
    const { offset } = this;
    const { notes, occurs } = item.entry;
    const { element } = this.content(item, 'filler', new Scope(item, '', scope));
    const size = this.offset - offset;
    const [gap] = gapIn(scope, 'filler', offset, size, this.keep, ' ');
    if (this.keep) return [{ ...gap, notes }];
    const count = occurs?.max ?? 1;
    const value = this.groupValueAt(item, offset, size);
    let { part } = gap;
    if (value) part = fillerOf({ value }, { part: part as Call, size, alignment: 1, fill: ' ' }, 1);
    else if (!item.isGroup) part = fillerOf(item.entry, this.storage(item), count);
    else if (hasValue(item)) part = cobol.filler('undefined', element, EMPTY_RECORD, count);
    return [{ ...gap, notes, part }];
  }

  /** What the VALUE of a group around it puts in a FILLER. In a table inside that group, it must be the same each time. */
  private groupValueAt(filler: Item, offset: number, size: number): Literal | undefined {
    const groups = filler.lineage.slice(1);
    const at = groups.findLastIndex(({ entry }) => entry.value);
    if (at < 0 || (filler.entry.value && !filler.isGroup)) return undefined;
    const value = sliceOf(groups[at].entry.value!, offset - this.starts.get(groups[at])!, size);
    const isUniform = 'fills' in value && value.fills && ('text' in value ? value.text : value.bytes).length === 1;
    return isUniform || !groups.slice(0, at).some(({ entry }) => entry.occurs) ? value : undefined;
  }

  /** The fields that an item gives its scope. */
  private fields(item: Item, scope: Scope): Placed[] {
    const { name, occurs, notes } = item.entry;
    if (name === undefined && item.isGroup && !occurs) return this.items(item, scope);
    if (!hasNamedItem(item) && !this.varies(item)) return this.filler(item, scope);
    const { offset } = this;
    const key = scope.names.claim(this.nameOf(item));
    const { part, element, size, own } = this.content(item, key, scope);
    this.locations.set(item, { scope, key, offset, own });
    const stored = item.isGroup ? undefined : this.storage(item);
    if (item.conditions.length > 0) scope.subjects.push({ item, key, element, size, stored });
    return [{ name: key, part, notes, offset, size: this.offset - offset }];
  }

  /** `fields`, for an item that may be a view which must be valid. */
  private member(item: Item, scope: Scope, isView: boolean): Placed[] {
    const fields = this.fields(item, scope);
    const isRequired = this.setting.readings.isRequired(item, isView, (cause) => item.refuse(cause));
    return isRequired ? fields.map((field) => ({ when: 'true', ...field })) : fields;
  }

  private items(group: Item, scope: Scope): Placed[] {
    if (group.entry.value) this.starts.set(group, this.offset);
    return group.sets.flatMap((set) => [
      ...this.gap(scope, set[0], this.slack.before(set, this.offset)),
      ...(set.length === 1 && !this.setting.selections.choices.has(set[0])
        ? this.member(set[0], scope, false)
        : this.shared(set, scope)),
    ]);
  }

  private shared(set: readonly Item[], scope: Scope): Placed[] {
    const start = this.offset;
    let end = start;
    const members = set.map((item) => {
      this.offset = start;
      const fields = this.member(item, scope, true);
      end = Math.max(end, this.offset);
      return { item, fields, choice: this.setting.selections.choices.get(item) };
    });
    this.offset = end;
    const chosen = members.filter(({ choice }) => choice !== undefined);
    if (chosen.length === 0)
      return viewsOf(
        scope,
        members.flatMap(({ fields }) => fields),
        start,
        end - start,
        this.keep,
      );

    const peeks = new Map<Item, Placed>();
    const views = chosen.map(({ item, fields: [field], choice }) => ({
      ...field,
      when: this.condition(item, choice!, scope, peeks),
    }));
    if (set !== this.lastSet) {
      const kept = this.keep
        ? views.flatMap((view, i) =>
            withRestKept(
              scope,
              chosen[i].item,
              this.varies(chosen[i].item),
              view,
              this.locations.get(chosen[i].item)!.own,
              end - start,
            ),
          )
        : views;
      return viewsOf(scope, [...peeks.values(), ...kept], start, end - start, this.keep);
    }
    if (peeks.size === 0) return views;
    const open = views.map((view) => ({ ...view, ownSize: true }));
    return viewsOf(scope, [...peeks.values(), ...open], start, Math.max(...open.map(({ size }) => size)), false);
  }

  /** A tag that lies in the shared bytes is read before the views, as one more of them. */
  private peek({ tags }: Choice, scope: Scope, peeks: Map<Item, Placed>): string {
    const [tag] = tags;
    const { offset } =
      this.locations.get(tag) ??
      tag.refuse(`is in ${tag.record.title}, which is none of the cases; name the field of one of those`);
    if (tags.some((other) => (this.locations.get(other)?.offset ?? offset) !== offset))
      tag.refuse('stands at different offsets in the items that it selects; name one of them, with OF');
    if (!peeks.has(tag))
      peeks.set(tag, {
        name: scope.names.claim(this.nameOf(tag)),
        part: this.tagPart(tag),
        notes: tag.entry.notes,
        when: 'true',
        offset,
        size: this.storage(tag).size,
      });
    return peeks.get(tag)!.name;
  }

  private condition(item: Item, choice: Choice, scope: Scope, peeks: Map<Item, Placed>): string {
    const [tag] = choice.tags;
    const path = choice.isInside ? this.peek(choice, scope, peeks) : this.pathTo(tag, item, scope);
    const isPlain = /^[\p{L}_$#][\p{L}\p{N}_$]*(\.[\p{L}_$#][\p{L}\p{N}_$]*)*$/u.test(path);
    if (path.includes('`')) tag.refuse('cannot select, since its name holds a backtick; rename it');
    const test = (operator: string) => (key: string) => {
      const value = caseValue(key, tag, this.storage(tag));
      const head = `${isPlain ? path : `\`${path}\``} ${operator}`;
      if (typeof value === 'number') return `${head} ${value}`;
      if (value.includes("'") && value.includes('"'))
        tag.refuse(`cannot select by ${show(key)}, which has both kinds of quote`);
      return value.includes("'") ? `${head} "${value}"` : `${head} '${value}'`;
    };
    return choice.allBut
      ? choice.allBut.map(test('!=')).join(' && ') || 'true'
      : choice.keys.map(test('==')).join(' || ');
  }
}
