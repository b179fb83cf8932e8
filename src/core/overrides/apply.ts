import { reach } from '../../../tags/merge/reach.js';
import { Fault, type ProblemText } from '../../../tags/vocabulary/fault.js';
import { Place, type Scope } from '../../../tags/vocabulary/place.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import type { Term } from '../../../tags/vocabulary/term.js';
import { unlessUnknown, type Work } from '../../../tags/vocabulary/work.js';
import type { Entry, Opener } from '../resolve/entry.js';
import type { Pass } from '../resolve/pass.js';
import { runDryPass } from '../resolve/run.js';
import { Overlay, Replacement, type Outcomes } from './overlay.js';
import { overridesOf, type Override } from './override.js';
import { plainKindOf, readAs, readJson, type TextKind } from './text.js';

/**
 * Makes the overrides the last layer of each root document. Their paths are followed before anything else is
 * evaluated, so that no call starts beside one that is misspelt.
 */
export function* applyOverrides(entries: Entry[], open: Opener, pass: Pass, context: Context): Work<Entry[]> {
  const overrides = overridesOf(pass.settings, context);

  // What an override replaces may not run, and its faults do not count. Where its kind does not show, a dry pass finds it.
  let kinds: Map<string, TextKind> | undefined;
  const run = new OverrideRun(overrides, pass, (key) => {
    if (!kinds) {
      const learnt = (kinds = new Map<string, TextKind>());
      runDryPass(pass, {}, (aside, inner) => new OverrideRun(overrides, aside, learnt).apply(open(aside), inner));
    }
    return kinds.get(key) ?? 'text';
  });
  const changed = yield* run.apply(entries, context);
  run.reportMisses();
  if (pass.reporter.hasFaults) pass.calls.hasFailed = true;
  return changed;
}

class OverrideRun {
  private readonly found = new Set<Override>();
  private readonly misses = new Map<Override, { reason: ProblemText; place: Place }>();
  private readonly unsettled: Term[] = [];

  /** `kinds` answers what kind of value an override replaces, or is to be filled with the answers. */
  constructor(
    private readonly overrides: readonly Override[],
    private readonly pass: Pass,
    private readonly kinds: ((key: string) => TextKind) | Map<string, TextKind>,
  ) {}

  *apply(entries: Entry[], context: Context): Work<Entry[]> {
    const changed = entries.map(({ term, place }, document) => {
      const overlay = new Overlay(this.outcomesIn(place.scope, document));
      place.scope.root.term = overlay.over(
        term,
        this.overrides.map((override) => ({ override, at: 0 })),
        place,
      );
      this.unsettled.push(place.scope.root.term);
      return { term: place.scope.root.term, place };
    });
    while (this.unsettled.length > 0) yield* unlessUnknown(context.each(this.unsettled.splice(0), settle), undefined);
    return changed;
  }

  /** In a stream, an override has to fit one document at least. */
  reportMisses(): void {
    for (const [override, { reason, place }] of this.misses) {
      if (this.found.has(override)) continue;
      const message = `No key fits ${override.name}.`;
      if (override.isFromEnv) this.pass.warn('UNUSED_OVERRIDE', { ...reason, text: message + reason.text }, place);
      else this.pass.report(new Fault('KEY_NOT_FOUND', message, { hint: () => reason }), place);
    }
  }

  private outcomesIn(root: Scope, document: number): Outcomes {
    const placeOf = (override: Override, at: Place): Place => {
      const { name, isFromEnv } = override;
      const source = { file: undefined, text: () => undefined, setBy: { name, isSecret: isFromEnv } };
      return new Place({
        ...root,
        source,
        serial: this.overrides.indexOf(override) - this.overrides.length,
      }).standingAt(at);
    };
    return {
      placeOf,
      valueOf: (override, replaced, context) => this.valueOf(override, replaced, document, context),
      found: (override) => this.found.add(override),
      missed: (override, reason, at) => this.misses.set(override, { reason, place: placeOf(override, at) }),
      changed: (node) => this.unsettled.push(node),
    };
  }

  private *valueOf(override: Override, replaced: Term, document: number, context: Context): Work {
    const { form, given, isFromEnv } = override;
    context.conceal(given, isFromEnv ? 'secret' : 'value');
    if (form === 'value') return given;
    if (form === 'json') return context.conceal(readJson(override));

    const key = `${document} ${this.overrides.indexOf(override)}`;
    let kind = plainKindOf(replaced);
    if (typeof this.kinds === 'function') kind ??= this.kinds(key);
    else this.kinds.set(key, (kind ??= (yield* unlessUnknown(kindBehind(replaced, context), 'text')) as TextKind));
    return context.conceal(readAs(kind, override));
  }
}

function* settle(node: Term, context: Context): Work<void> {
  const term = yield* context.layer(node);
  if (term instanceof Replacement) yield* context.open(term);
}

function* kindBehind(term: Term, context: Context): Work<TextKind | undefined> {
  const target = yield* context.layer(yield* reach(term, context));
  const kind = plainKindOf(target);
  if (kind !== 'text' && kind !== undefined) return kind;
  return plainKindOf(yield* context.open(target));
}
