import { copyMapping, setKey, type Entries } from '../../../tags/keys/mapping.js';
import { copyGiven } from '../../../tags/keys/member.js';
import { isLeftOut, ItemIndex, writtenItems } from '../../../tags/merge/items.js';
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
  itemsOf,
  List,
  Mapping,
  suppliedBy,
  tagOf,
  Unfinished,
  type Term,
} from '../../../tags/vocabulary/term.js';
import { unlessUnknown, type Work } from '../../../tags/vocabulary/work.js';
import { MASK } from '../problems/secrets.js';
import { jsonSchemaOf } from '../settings/json-schema.js';
import type { Settings } from '../settings/settings.js';
import { isEmptyVariable, prefixOf, type Override } from './override.js';
import {
  asDeclared,
  asFileVariable,
  hasArrived,
  ITEM_FORMS,
  nextStep,
  Router,
  type Edit,
  type Route,
} from './route.js';

/** What an overlay needs of the load, and tells it. */
export interface Outcomes {
  /** A place of the override's own, standing at one in the result. */
  placeOf(override: Override, at: Place): Place;
  /** The term that takes the place of `replaced`, where an edit has arrived. */
  replace(edit: Edit, replaced: Term, at: Place): Term;
  /** `reason` is asked for only if it is shown, as a suggestion is costly. */
  missed(override: Override, reason: () => ProblemText, at: Place): void;
  /** A node that has overrides in it, and is part of the result. */
  changed(node: Term): void;
}

/** Lays overrides over terms. Each collection on a path is copied when it is needed, so one place changes and no other. */
export class Overlay {
  constructor(
    private readonly outcomes: Outcomes,
    private readonly settings: Settings,
  ) {}

  over(under: Term, edits: readonly Edit[], place: Place): Term {
    let term = under;
    let deeper: Edit[] = [];
    const withDeeper = (base: Term, inner: readonly Edit[]): Term =>
      inner.length === 0 ? base : new Deferred(place, 'structure', (context) => this.enter(base, inner, context));
    for (const edit of edits) {
      if (!hasArrived(edit)) deeper.push(edit);
      else {
        term = this.outcomes.replace(edit, withDeeper(term, deeper), place);
        deeper = [];
      }
    }
    return withDeeper(term, deeper);
  }

  private *enter(under: Term, edits: readonly Edit[], context: Context, known?: Known): Work<Term> {
    const { place } = context;
    const { target, call } = yield* reachTarget(under, context);
    if (target instanceof Unfinished) return this.whileMerging(target, edits, context);
    if (call) {
      const inArguments = edits.map((edit) => ({ ...edit, isArgument: true }));
      const change = (argument: Term): Term => this.note(this.over(argument, inArguments, place));
      const changed = yield* changeCall(call, [target], change, edits.some(namesItem), context);
      if (changed) return changed;
    } else if (itemsOf(target)) {
      return yield* this.list(writtenItems(target, context), under, edits, context);
    } else if (entriesOf(target)) {
      const entries =
        target instanceof Mapping ? copyMapping(target.entries) : copyGiven(entriesOf(target) ?? {}, context);
      const mapping = new Mapping(place, this.change(entries, edits, context, { known }), false, [under]);
      if (target instanceof Mapping) mapping.spellings = target.spellings;
      return mapping;
    } else if (isNothing(target) || tagOf(target) === '!required') {
      const adding = edits.find(
        (edit) => edit.override.mayAdd || (!isEmptyVariable(edit.override) && this.declared(edit, place)),
      );
      if (adding && typeof nextStep(adding).step !== 'string') return yield* this.list([], under, edits, context);
      if (adding) return new Mapping(place, this.change({}, edits, context, { known }), false, [under]);
    }
    const found = call ? 'a call with no mapping among its arguments' : kindOfTerm(target);
    const reason = { text: ` Its path leads into ${found}, which has no keys.` };
    for (const edit of edits) if (!this.isUnset(edit, place)) this.outcomes.missed(edit.override, () => reason, place);
    return under;
  }

  /** A mapping's merge may need its own keys, as in `<<: !import/single ${self:stage}.yml`, and must get them changed. */
  private whileMerging(mapping: Unfinished, edits: readonly Edit[], context: Context): Unfinished {
    const own = this.change(copyMapping(mapping.own), edits, context, { isEarly: true });
    // `A_FILE` is for the key `a` only if the merge brings no key `aFile`.
    const ownKeysWin =
      mapping.ownKeysWin && !edits.some((edit) => edit.at === edit.override.keys.length - 1 && asFileVariable(edit));
    // A term that the merge has already read must not be made a second time, or a call in it would run twice.
    const known: Known = (key, merged) => {
      const written = Object.hasOwn(mapping.own, key) ? mapping.own[key] : ABSENT;
      const isFinal = mapping.ownKeysWin && !(written instanceof Deferred && written.role === 'structure');
      return written !== ABSENT && (merged === written || isFinal) && own[key] !== written ? own[key] : undefined;
    };
    const finish = (inner: Context): Work<Term> => this.afterMerge(mapping, edits, inner, known);
    return new Unfinished(context.place, finish, own, ownKeysWin);
  }

  private *afterMerge(mapping: Unfinished, edits: readonly Edit[], context: Context, known: Known): Work<Term> {
    return yield* this.enter(yield* context.layer(mapping), edits, context, known);
  }

  /** Each edit sees the list as the one before has left it. Removed items keep their room, as relative variables count them. */
  private *list(items: Term[], under: Term, edits: readonly Edit[], context: Context): Work<List> {
    const numbered: number[] = [];
    for (const [position, item] of items.entries()) {
      if (!(yield* unlessUnknown(isLeftOut(item, context), false))) numbered.push(position);
    }
    const changed = new Set<number>();
    for (const written of edits) {
      const isLastKey = written.at === written.override.keys.length - 1;
      const { step, edit } = nextStep((isLastKey && asFileVariable(written)) || written);
      const { override } = edit;
      let position: number;
      let fresh: Term = ABSENT;
      let reason = (): ProblemText => ({ text: ` Items are counted from 0, and the list has ${numbered.length}.` });
      if (typeof step === 'string') {
        position = INDEX.test(step) ? (numbered[Number(step)] ?? -1) : -1;
      } else {
        const index = new ItemIndex(items);
        position = yield* index.find(step, context, this.outcomes.placeOf(override, context.place));
        fresh = index.newItem(step, this.outcomes.placeOf(override, context.place.child(numbered.length)));
        reason = () => ({ text: ` The list has no such item.${index.hintFor(step, context)?.text ?? ''}` });
      }
      if (position < 0 && override.mayAdd && (typeof step !== 'string' || step === String(numbered.length))) {
        position = items.push(fresh) - 1;
        numbered.push(position);
      }
      if (position < 0) {
        this.outcomes.missed(override, reason, typeof step === 'string' ? context.place.child(step) : context.place);
        continue;
      }
      const at = context.place.child(numbered.indexOf(position));
      let term = this.over(items[position], [edit], at);
      if (items[position] === fresh && fresh !== ABSENT && hasArrived(edit)) term = keepingField(fresh, term, at);
      const isRemoval = override.form === 'remove' && hasArrived(edit);
      items[position] = isRemoval ? (term as Layers).layers.at(-1) : term;
      if (isRemoval) numbered.splice(numbered.indexOf(position), 1);
      changed.add(position);
    }
    for (const position of changed) this.note(items[position]);
    return new List(context.place, items, [under]);
  }

  /** Applies edits to a copy of a mapping's entries. */
  private change(entries: Entries, edits: readonly Edit[], context: Context, holder: Holder): Entries {
    const placeOf = (key: string): Place => context.place.child(context.maySuggest(key) ? key : MASK);
    const router = new Router(entries);
    const byKey = new Map<string, Edit[]>();
    for (const edit of edits) {
      const { override } = edit;
      const routes = this.routesOf(edit, router, context.place, holder);
      if (routes.length === 1) {
        const [{ key, edit: inner }] = routes;
        if (entries[key] === ABSENT && router.hasOddBrackets(key) && override.keys.includes(key)) {
          const message = `The key that ${override.name} adds has brackets in its name.${ITEM_FORMS}`;
          context.warn('ODD_KEY', () => message, this.outcomes.placeOf(override, context.place));
        }
        if (!byKey.get(key)?.push(inner)) byKey.set(key, [inner]);
      } else if (routes.length > 1 && !holder.isEarly) {
        const paths = routes.map(({ key }) => quote(keyPathOf(placeOf(key))));
        const place = this.outcomes.placeOf(override, context.place);
        throw new Fault('BAD_MERGE', `Both ${paths.join(' and ')} fit ${override.name}. Rename one of the keys.`, {
          place,
        });
      } else if (!holder.isEarly && !this.isUnset(edit, context.place)) {
        const advice = (): ProblemText => router.adviceFor(edit, prefixOf(this.settings), context);
        this.outcomes.missed(
          override,
          advice,
          edit.pending.length > 0 ? context.place : context.place.child(override.keys[edit.at]),
        );
      }
    }
    for (const [key, inner] of byKey) {
      setKey(entries, key, holder.known?.(key, entries[key]) ?? this.over(entries[key], inner, placeOf(key)));
      if (!holder.isEarly) this.note(entries[key]);
    }
    return entries;
  }

  /** A key that the files have comes first, then one that the schema declares, and then the same two for `_FILE`. */
  private routesOf(written: Edit, router: Router, place: Place, { isEarly }: Holder): Route[] {
    for (const edit of [written, asFileVariable(written) ?? []].flat()) {
      const existing = router.routesOf(edit);
      if (existing.length > 0) return existing;
      const adding = edit.override.mayAdd ? edit : this.declared(edit, place, false);
      // While a merge may yet bring the key, or a mapping on the way to it, none is made up.
      if (adding && isEarly && (adding !== edit || !hasArrived(nextStep(adding).edit))) return [];
      if (adding) return isEmptyVariable(edit.override) ? [] : router.add(adding);
    }
    return [];
  }

  /** An empty variable for a key that only the schema declares adds nothing, and is spelt rightly all the same. */
  private isUnset(edit: Edit, place: Place): boolean {
    return isEmptyVariable(edit.override) && this.declared(edit, place) !== undefined;
  }

  private declared(edit: Edit, place: Place, mayBeFile = true): Edit | undefined {
    const schema = edit.override.variable && this.settings.validate && jsonSchemaOf(this.settings);
    if (!schema) return undefined;
    const forFile = mayBeFile ? asFileVariable(edit) : undefined;
    return asDeclared(edit, schema, place) ?? (forFile && asDeclared(forFile, schema, place));
  }

  private note(node: Term): Term {
    this.outcomes.changed(node);
    return node;
  }
}

/** `+env[name=NEW]={value: y}` gives the whole item, which must still have the field that names it. */
function keepingField(named: Term, given: Term, at: Place): Term {
  return new Deferred(at, 'structure', function* (context) {
    const layer = yield* context.layer(given);
    return new Layers(at, [named, suppliedBy(layer, yield* context.open(layer), context.isTraced)], 'merge');
  });
}

const INDEX = /^(?:0|[1-9]\d*)$/;

function namesItem(edit: Edit): boolean {
  const { step } = nextStep(asFileVariable(edit) ?? edit);
  return typeof step !== 'string' || INDEX.test(step);
}

interface Holder {
  /** Its merge is still under way, so more keys may come. */
  readonly isEarly?: boolean;
  readonly known?: Known | undefined;
}

/** The changed term for a key of a merged mapping, if it was made while the merge was under way. */
type Known = (key: string, merged: Term) => Term;

export { Replacement } from './replacement.js';
