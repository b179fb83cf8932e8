import { copyMapping, setKey, type Entries } from '../../../tags/keys/mapping.js';
import { copyGiven } from '../../../tags/keys/member.js';
import { Layers } from '../../../tags/merge/layers.js';
import { kindOfTerm } from '../../../tags/merge/patch.js';
import { changeCall, isNothing, reachTarget } from '../../../tags/merge/reach.js';
import { Fault, quote, type ProblemText } from '../../../tags/vocabulary/fault.js';
import { keyPathOf, type Place } from '../../../tags/vocabulary/place.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import {
  ABSENT,
  Deferred,
  entriesOf,
  isReset,
  itemsOf,
  List,
  Mapping,
  Pointer,
  tagOf,
  Unfinished,
  type Term,
} from '../../../tags/vocabulary/term.js';
import type { Work } from '../../../tags/vocabulary/work.js';
import { MASK } from '../problems/secrets.js';
import type { Override } from './override.js';
import { Router, type Edit } from './route.js';

/** What an overlay needs of the load, and tells it. */
export interface Outcomes {
  /** A place of the override's own, standing at one in the result. */
  placeOf(override: Override, at: Place): Place;
  valueOf(override: Override, replaced: Term, context: Context): Work;
  found(override: Override): void;
  missed(override: Override, reason: ProblemText, at: Place): void;
  /** A node that has overrides in it, and is part of the result. */
  changed(node: Term): void;
}

/** The value of an override. It is a pointer, so that a later override can go into it. */
export class Replacement extends Pointer {}

/** Lays overrides over terms. Each collection on a path is copied when it is needed, so one place changes and no other. */
export class Overlay {
  constructor(private readonly outcomes: Outcomes) {}

  over(under: Term, edits: readonly Edit[], place: Place): Term {
    const last = edits.findLastIndex(({ override, at }) => at === override.keys.length);
    const base = last < 0 ? under : this.replace(this.over(under, edits.slice(0, last), place), edits[last], place);
    const deeper = edits.slice(last + 1);
    return deeper.length === 0
      ? base
      : new Deferred(place, 'structure', (context) => this.enter(base, deeper, context));
  }

  private replace(under: Term, { override }: Edit, place: Place): Term {
    const { outcomes } = this;
    outcomes.found(override);
    const value = new Replacement(outcomes.placeOf(override, place), 'leaf', (context) =>
      outcomes.valueOf(override, under, context),
    );
    return new Layers(place, [under, value], 'replace');
  }

  private *enter(under: Term, edits: readonly Edit[], context: Context, known?: Known): Work<Term> {
    const { place } = context;
    const { target, call } = yield* reachTarget(under, context);
    if (target instanceof Unfinished) return this.whileMerging(target, edits, context);
    if (call) {
      const intoArgument = (argument: Term): Term => this.note(this.over(argument, edits, place));
      const changed = yield* changeCall(call, [target], intoArgument, context);
      if (changed) return changed;
    } else if (itemsOf(target)) {
      const items = target instanceof List ? target.items : Object.values(copyGiven(itemsOf(target) ?? [], context));
      return this.list(items, under, edits, context);
    } else if (
      entriesOf(target) ||
      ((isNothing(target) || tagOf(target) === '!required') && edits.some(({ override }) => override.mayAdd))
    ) {
      const entries =
        target instanceof Mapping ? copyMapping(target.entries) : copyGiven(entriesOf(target) ?? {}, context);
      const mapping = new Mapping(place, this.change(entries, edits, context, { known }), false, [under]);
      if (target instanceof Mapping) mapping.spellings = target.spellings;
      return mapping;
    }
    const found = call ? 'a call with no mapping among its arguments' : kindOfTerm(target);
    for (const { override } of edits)
      this.outcomes.missed(override, { text: ` Its path leads into ${found}, which has no keys.` }, place);
    return under;
  }

  /** A mapping's merge may need its own keys, as in `<<: !import/single ${self:stage}.yml`, and must get them changed. */
  private whileMerging(mapping: Unfinished, edits: readonly Edit[], context: Context): Unfinished {
    const own = this.change(copyMapping(mapping.own), edits, context, { isEarly: true });
    // What was handed out must not be made a second time, or a call in it would run twice.
    const known: Known = (key, merged) => {
      const written = Object.hasOwn(mapping.own, key) ? mapping.own[key] : ABSENT;
      const isFinal = mapping.ownKeysWin && !(written instanceof Deferred && written.role === 'structure');
      return written !== ABSENT && (merged === written || isFinal) && own[key] !== written ? own[key] : undefined;
    };
    const finish = (inner: Context): Work<Term> => this.afterMerge(mapping, edits, inner, known);
    return new Unfinished(context.place, finish, own, mapping.ownKeysWin);
  }

  private *afterMerge(mapping: Unfinished, edits: readonly Edit[], context: Context, known: Known): Work<Term> {
    return yield* this.enter(yield* context.layer(mapping), edits, context, known);
  }

  private list(items: readonly Term[], under: Term, edits: readonly Edit[], context: Context): List {
    const numbered = items.filter((item) => !isReset(item));
    const changed = Object.values(this.change({ ...numbered }, edits, context, { isList: true }));
    // Removed items keep their room, as relative variables count them.
    return new List(
      context.place,
      [...items.map((item) => (isReset(item) ? item : changed.shift())), ...changed],
      [under],
    );
  }

  /** Applies edits to a copy of a collection's entries. */
  private change(entries: Entries, edits: readonly Edit[], context: Context, holder: Holder): Entries {
    const placeOf = (key: string): Place =>
      context.place.child(holder.isList ? Number(key) : context.maySuggest(key) ? key : MASK);
    const router = new Router(entries, holder.isList);
    const byKey = new Map<string, Edit[]>();
    for (const edit of edits) {
      const { override } = edit;
      // While a merge may yet bring a mapping, none is made up.
      const mayAdd = override.mayAdd && (!holder.isEarly || edit.at === override.keys.length - 1);
      const routes = router.routesOf(edit, mayAdd);
      if (routes.length === 1) {
        const [{ key, at }] = routes;
        byKey.set(key, [...(byKey.get(key) ?? []), { override, at }]);
      } else if (routes.length > 1 && !holder.isEarly) {
        const paths = routes.map(({ key }) => quote(keyPathOf(placeOf(key))));
        const place = this.outcomes.placeOf(override, context.place);
        throw new Fault('BAD_MERGE', `Both ${paths.join(' and ')} fit ${override.name}. Rename one of the keys.`, {
          place,
        });
      } else if (!holder.isEarly) {
        this.outcomes.missed(override, router.adviceFor(edit, context), context.place.child(override.keys[edit.at]));
      }
    }
    for (const [key, inner] of byKey) {
      setKey(entries, key, holder.known?.(key, entries[key]) ?? this.over(entries[key], inner, placeOf(key)));
      if (!holder.isEarly) this.note(entries[key]);
    }
    return entries;
  }

  private note(node: Term): Term {
    this.outcomes.changed(node);
    return node;
  }
}

interface Holder {
  readonly isList?: boolean;
  /** Its merge is still under way, so more keys may come. */
  readonly isEarly?: boolean;
  readonly known?: Known | undefined;
}

/** The changed term for a key of a merged mapping, if it was made while the merge was under way. */
type Known = (key: string, merged: Term) => Term;
