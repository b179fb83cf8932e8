import { isAtOrBelow } from '../../../tags/keys/key-path.js';
import { copyMapping, isMapping, type Entries } from '../../../tags/keys/mapping.js';
import { holdsMark, isMarked, nthMergeKey, readKey, withoutMarks } from '../../../tags/keys/marks.js';
import { deferMapping, type Pair } from '../../../tags/merge/merge-keys.js';
import { deferText } from '../../../tags/plain/text.js';
import { deferVariables } from '../../../tags/variables/interpolate.js';
import { Fault, limitFault, SKIPPED, THUNK_COST } from '../../../tags/vocabulary/fault.js';
import { keyPathOf, Place, type Scope } from '../../../tags/vocabulary/place.js';
import type { Tag } from '../../../tags/vocabulary/tag.js';
import { Deferred, List, Mapping, Node, Pending, placed, Scalar, type Term } from '../../../tags/vocabulary/term.js';
import { isThunk, kindOfContent, MERGE, TEXT, type Thunk } from '../../../tags/vocabulary/thunk.js';
import { mayBeOdd } from '../parse/slips.js';
import { originOf } from '../schema/origin.js';
import type { Settings } from '../settings/settings.js';
import { Aliases } from './aliases.js';
import { findTag } from './find-tag.js';
import type { Pass } from './pass.js';
import { isOrdinaryKey, isOrdinaryText, LONG_TEXT_LENGTH, plainCopy, plainSize } from './plain-values.js';
import { warnIfUnquoted } from './unquoted.js';

export interface BindOptions {
  /** It is imported, so its plain values count against `limits.nodes`. */
  readonly isImport?: boolean;
  /** It was just parsed and has no aliases, so nothing in it is shared. */
  readonly isTree?: boolean;
  /** Nothing else will use it, so a tree need not be copied. */
  readonly isLastUse?: boolean;
  /** The JSON of a short-hand: only its variables are syntax, and all of it stands at the short-hand's key. */
  readonly isArguments?: boolean;
  /** Its strings and path objects stay as they are written. */
  readonly isVerbatim?: boolean;
}

/**
 * Turns a parsed document into terms for one place of one load, copying it if anyone else may see it. A part with no
 * syntax in it is then finished, so the rest of the pass only ever visits the parts that hold work.
 */
export function bind(parsed: unknown, place: Place, pass: Pass, options: BindOptions = {}): Term {
  return new Binder(pass, place, options).term(parsed, place);
}

/**
 * What a tag is to the strings inside it. `!override`, `!patch` and the like only pass their content on, so they count
 * as nothing.
 */
function holderFor(tag: Tag, { tag: name, content }: Thunk): Deferred['heldBy'] {
  if (tag.role !== 'structure') return kindOfContent(content) === 'scalar' ? 'tag' : 'call';
  return name.includes('import/') && !isMapping(content) ? 'tag' : undefined;
}

class Binder {
  private readonly settings: Settings;
  private known: Aliases | undefined;
  private isIgnored: boolean;
  /** The last long text that held no syntax, as its aliases need not be looked through again. */
  private plainText = '';
  private readonly isInPlace: boolean;
  /** Whether the binder is now inside a tag's scalar or a call's arguments. See `Deferred.heldBy`. */
  private holder: Deferred['heldBy'];

  constructor(
    private readonly pass: Pass,
    private readonly start: Place,
    private readonly options: BindOptions,
  ) {
    this.settings = pass.settingsOf(start.scope);
    this.isIgnored = options.isVerbatim ?? false;
    this.holder = options.isArguments ? 'tag' : undefined;
    // A traced pass shows tags as they were written, so it leaves their content alone.
    this.isInPlace = options.isTree === true && options.isLastUse === true && !pass.isTraced;
  }

  private get aliases(): Aliases {
    return (this.known ??= new Aliases());
  }

  term(parsed: unknown, place: Place): Term {
    if (this.options.isArguments && place !== this.start) place.standsAt = this.start;
    const term =
      this.isIgnored || this.settings.ignoredPaths.length === 0
        ? this.dispatch(parsed, place)
        : this.unlessIgnored(parsed, place);
    this.pass.mode.onBind?.(term, place);
    return term;
  }

  private unlessIgnored(parsed: unknown, place: Place): Term {
    const path = keyPathOf(place);
    this.isIgnored = this.settings.ignoredPaths.some((ignored) => isAtOrBelow(path, ignored));
    const term = this.dispatch(parsed, place);
    this.isIgnored = false;
    return term;
  }

  private dispatch(parsed: unknown, place: Place): Term {
    if (typeof parsed === 'string') return this.text(parsed, place);
    if (Array.isArray(parsed) || isMapping(parsed)) {
      return this.options.isTree ? this.collection(parsed, place) : this.shared(parsed, place);
    }
    return isThunk(parsed) ? this.thunk(parsed, place) : this.scalar(parsed, place);
  }

  /** Whether a value could become anything but itself. Most are scalars that cannot, and need no place. */
  private needsPlace(parsed: unknown): boolean {
    if (this.pass.isTraced) return true;
    if (typeof parsed !== 'string') return typeof parsed === 'object' || typeof parsed === 'function';
    return !isOrdinaryText(parsed);
  }

  /** A value in a collection as a term. */
  private part(parsed: unknown, holder: Place, key: string | number, index: number): Term {
    const { limits, pathKey } = this.settings;
    const mayBePlain =
      typeof parsed === 'object' && this.options.isTree && !this.pass.isTraced && holder.depth + 3 < limits.depth;
    const size = mayBePlain ? plainSize(parsed, 2, pathKey) : 0;
    if (size === 0) return this.term(parsed, holder.child(key, index));
    // The collection that holds this value has already counted it as one node.
    this.spend(size - 1, holder);
    return this.isInPlace ? parsed : plainCopy(parsed);
  }

  /**
   * Counts a long text against the limits. Without this, a few bytes of aliases or imports could have one huge text
   * searched without end.
   */
  private scan(text: string, place: Place): void {
    if (text.length > LONG_TEXT_LENGTH && !this.isInPlace) this.pass.spendScan(text.length, place);
  }

  private scalar(value: unknown, place: Place): Term {
    return this.pass.isTraced ? new Scalar(place, value) : value;
  }

  private text(text: string, place: Place): Term {
    if (text === this.plainText) return this.scalar(text, place);
    this.scan(text, place);
    if (holdsMark(text)) return this.scalar(withoutMarks(text), place);
    if (this.isIgnored) return this.scalar(text, place);
    const intercepted = this.intercepted(text, place);
    if (intercepted) return intercepted;
    const term = this.options.isArguments ? deferVariables(text, place) : deferText(text, place);
    if (!(term instanceof Node)) {
      if (text.length > LONG_TEXT_LENGTH) this.plainText = text;
      return this.scalar(text, place);
    }
    this.pass.spend(THUNK_COST, place);
    (term as Deferred).heldBy = this.holder;
    return this.options.isTree ? term : this.aliases.text(text, term as Deferred);
  }

  private shared(parsed: unknown[] | Entries, place: Place): Term {
    return this.aliases.collection(parsed, place, this.isIgnored, (isRepeat) => {
      if (isRepeat) this.pass.spend(Object.keys(parsed).length, place);
      return this.collection(parsed, place);
    });
  }

  private collection(parsed: unknown[] | Entries, place: Place): Term {
    const { limits } = this.settings;
    if (place.depth >= limits.depth) throw limitFault('The document is nested too deeply', 'depth', limits, { place });
    return Array.isArray(parsed) ? this.list(parsed, place) : this.mapping(parsed, place);
  }

  private list(parsed: unknown[], place: Place): Term {
    const items = this.isInPlace ? parsed : parsed.slice();
    let holdsWork = this.pass.isTraced;
    this.spend(items.length + 1, place);
    for (let index = 0; index < items.length; index++) {
      if (!this.needsPlace(items[index])) continue;
      items[index] = this.part(items[index], place, index, index);
      holdsWork ||= items[index] instanceof Node;
    }
    return holdsWork ? new List(place, items) : items;
  }

  private mapping(parsed: Entries, place: Place): Term {
    // `for…in` is the fastest way through mappings of many shapes, and this is the pass's hottest loop.
    let size = 0;
    let isPlain = true;
    for (const key in parsed) {
      size++;
      if (key === this.settings.pathKey) isPlain = false;
      if (isOrdinaryKey(key)) continue;
      this.scan(key, place);
      isPlain &&= this.isPlainKey(key);
      if (mayBeOdd(key, parsed)) this.pass.warnOfOddScalars(place);
    }
    this.spend(size + 1, place);
    if (size === 1 && !this.isIgnored) warnIfUnquoted(parsed, place, this.pass);
    return isPlain ? this.entries(parsed, false, place) : this.specialMapping(parsed, place);
  }

  private entries(parsed: Entries, isPathObject: boolean, place: Place): Term {
    const entries = this.isInPlace ? parsed : copyMapping(parsed);
    let pending: Pending[] | undefined;
    let index = 0;
    for (const key in entries) {
      const value = entries[key];
      if (!this.needsPlace(value) || !Object.hasOwn(entries, key)) continue;
      const term = this.part(value, place, key, index++);
      if (term === value) continue;
      entries[key] = term;
      if (!(term instanceof Node)) continue;
      if (pending) pending.push(new Pending(key, term));
      else pending = Array.of(new Pending(key, term));
    }
    if (!pending && !isPathObject && !this.pass.isTraced) return entries;
    const mapping = new Mapping(place, entries, isPathObject);
    mapping.pending = pending;
    return mapping;
  }

  /** A path object, or a mapping with merge keys or variables in its keys. */
  private specialMapping(parsed: Entries, place: Place): Term {
    const keys = Object.keys(parsed);
    const intercepted = this.intercepted(parsed, place);
    if (intercepted) return intercepted;
    const scope = this.otherScope(parsed);
    if (scope) return this.inScope(parsed, scope, place);
    const isPathObject = this.isPathObject(parsed);
    return keys.every((key) => this.isPlainKey(key))
      ? this.entries(parsed, isPathObject, place)
      : this.pairs(parsed, isPathObject, place);
  }

  private isPathObject(parsed: Entries): boolean {
    const { data, pathKey } = this.settings;
    if (data === undefined || !Object.hasOwn(parsed, pathKey) || this.isIgnored || this.options.isArguments)
      return false;
    const path = parsed[pathKey];
    return !isThunk(path) || path.tag !== '!reset';
  }

  private isPlainKey(key: string): boolean {
    return !holdsMark(key) && !key.includes('${') && key !== this.settings.bareMergeKey;
  }

  private pairs(parsed: Entries, isPathObject: boolean, place: Place): Term {
    const pairs: Pair[] = [];
    let merges = 0;
    for (const [index, stored] of Object.keys(parsed).entries()) {
      const { kind, text } = stored === this.settings.bareMergeKey ? { kind: 'merge', text: stored } : readKey(stored);
      const at = place.child(kind === 'merge' && isMarked(stored) ? nthMergeKey(merges++) : text, index);
      if (kind === 'tagged') return this.reject(new Fault('BAD_TAG', `A key cannot have the tag ${text}.`), place);
      if (kind === 'merge') {
        const value = this.mergeSources(parsed[stored], at.standingAt(place), place);
        pairs.push({ kind: text as '<<' | '<<<', key: text, value, place: at });
      } else {
        const isVariable = kind === 'plain' && this.resolvesKeys() && text.includes('${');
        pairs.push({
          kind: isVariable ? 'variable' : 'plain',
          key: text,
          value: this.term(parsed[stored], at),
          place: at,
        });
      }
    }
    this.pass.spend(THUNK_COST, place);
    return deferMapping(pairs, isPathObject, place);
  }

  private resolvesKeys(): boolean {
    return this.settings.variables && !this.settings.claims && !this.isIgnored;
  }

  /** Each source in a merge key's list stands where the mapping does. */
  private mergeSources(parsed: unknown, at: Place, host: Place): Term {
    const source = (written: unknown, place: Place): Term => placed(this.term(written, place), place);
    if (!Array.isArray(parsed) || this.known?.has(parsed)) return source(parsed, at);
    return new List(
      at,
      parsed.map((item, index) => source(item, at.child(index, index).standingAt(host))),
    );
  }

  private thunk(thunk: Thunk, place: Place): Term {
    const intercepted = this.intercepted(thunk, place);
    if (intercepted) return intercepted;
    const scope = this.otherScope(thunk);
    if (scope) return this.inScope(thunk, scope, place);
    // An alias of a bare string only repeats the string, as js-yaml 4 cannot tell the two apart.
    if (thunk.tag === TEXT || thunk.tag === MERGE) return this.text(thunk.content as string, place);
    return this.aliases.thunk(thunk, () => this.tagged(thunk, place));
  }

  private tagged(thunk: Thunk, place: Place): Term {
    const tag = findTag(thunk, this.settings);
    if (tag instanceof Fault) return this.reject(tag, place);
    if (typeof thunk.content === 'string') this.scan(thunk.content, place);
    this.pass.spend(THUNK_COST, place);
    const isVerbatim = thunk.content === null || tag.verbatim?.includes(kindOfContent(thunk.content));
    const { holder } = this;
    this.holder = holderFor(tag, thunk) ?? holder;
    const content = isVerbatim ? thunk.content : this.dispatch(thunk.content, place);
    this.holder = holder;
    return new Deferred(
      place,
      tag.role ?? 'leaf',
      (context) => tag.evaluate(content, context, thunk.tag),
      thunk,
      content,
    );
  }

  private intercepted(parsed: string | Entries | Thunk, place: Place): Term {
    const outcome = this.settings.intercept?.(parsed);
    return outcome instanceof Fault ? this.reject(outcome, place) : outcome && parsed;
  }

  /** Reports a fault at once, even if a later layer replaces it: a misspelt import must not just drop out of a merge. */
  private reject(fault: Fault, place: Place): Term {
    this.pass.report(fault, place);
    this.pass.spend(THUNK_COST, place);
    return new Deferred(place, 'structure', () => {
      throw SKIPPED;
    });
  }

  /** The scope of a part that was parsed with another schema than the rest. */
  private otherScope(parsed: object): Scope | undefined {
    const origin = originOf(parsed);
    const scope = origin && this.pass.scopeOfOrigin?.(origin);
    return scope && scope.rules !== this.settings ? scope : undefined;
  }

  private inScope(parsed: object, scope: Scope, place: Place): Term {
    return this.aliases.foreign(parsed, () => bind(parsed, new Place(scope).standingAt(place), this.pass));
  }

  private spend(nodes: number, place: Place): void {
    if (this.options.isImport) this.pass.spend(nodes, place);
  }
}
