import { readGiven } from '../../../tags/keys/member.js';
import { Fault } from '../../../tags/vocabulary/fault.js';
import { Place, type Scope } from '../../../tags/vocabulary/place.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import type { Term } from '../../../tags/vocabulary/term.js';
import { Done, unlessUnknown, type Work } from '../../../tags/vocabulary/work.js';
import { caseFolder } from '../files/environment.js';
import type { Entry, Opener } from '../resolve/entry.js';
import type { Pass } from '../resolve/pass.js';
import { runDryPass } from '../resolve/run.js';
import { evaluatedKindOf, type ValueKind } from './kinds.js';
import { Overlay, type Outcomes } from './overlay.js';
import { overridesOf, prefixOf, type Override } from './override.js';
import { Replacement, Replacer, type KindFinder } from './replacement.js';
import { warnOfUnusedVariables, type Miss } from './unused.js';

/**
 * Makes the overrides the last layer of each root document. Their paths are followed before anything else is
 * evaluated, so that no call starts beside one that is misspelt.
 */
export function* applyOverrides(entries: Entry[], open: Opener, pass: Pass, context: Context): Work<Entry[]> {
  const overrides = overridesOf(pass, context);

  // What an override replaces may not run, and its errors do not count. Where its kind does not show, a dry pass finds it.
  let kinds: Map<string, ValueKind> | undefined;
  const run = new OverrideRun(overrides, pass, (document) => (_, { index }) => {
    kinds ??= learnKinds(overrides, open, pass);
    return new Done(kinds.get(`${document} ${index}`) ?? 'unknown');
  });
  const changed = yield* run.apply(entries, context);

  const unused: Miss[] = [];
  for (const miss of run.misses()) {
    const { override, reason, place } = miss;
    if (override.variable) unused.push(miss);
    else pass.report(new Fault('KEY_NOT_FOUND', `No key fits ${override.name}.`, { hint: reason }), place);
  }
  const suspects = nearlyPrefixedNames(pass, context);
  if (unused.length + suspects.length > 0) warnOfUnusedVariables(unused, suspects, open, pass, context);
  if (pass.reporter.hasFaults) pass.calls.hasFailed = true;
  return changed;
}

function learnKinds(overrides: readonly Override[], open: Opener, parent: Pass): Map<string, ValueKind> {
  const kinds = new Map<string, ValueKind>();
  const learning = (document: number): KindFinder =>
    function* (replaced, { index }, context) {
      const kind = yield* unlessUnknown(evaluatedKindOf(replaced, context), 'unknown' as const);
      kinds.set(`${document} ${index}`, kind);
      return kind;
    };
  // A traced pass sees fewer kinds at a glance, so this one must be traced too, or it would not be asked for them.
  const mode = { isTraced: parent.isTraced };
  runDryPass(parent, mode, (pass, context) => new OverrideRun(overrides, pass, learning).apply(open(pass), context));
  return kinds;
}

/** The variables that may be meant as overrides: they have the prefix in another letter case, or with one underscore. */
function nearlyPrefixedNames({ settings }: Pass, context: Context): string[] {
  if (settings.envPrefix === undefined || settings.anyEnv) return [];
  const prefix = prefixOf(settings);
  const start = prefix.slice(0, -1).toUpperCase();
  const fold = caseFolder(settings.env);
  return Object.keys(context.env).filter((name) => {
    if (!name.toUpperCase().startsWith(start) || fold(name).startsWith(fold(prefix))) return false;
    const value = readGiven(context.env, name, context);
    return typeof value === 'string' && value !== '' && !isFromKubernetes(name, value);
  });
}

/** Kubernetes adds these for each service in the namespace, and a service is often named like the prefix. */
function isFromKubernetes(name: string, value: string): boolean {
  if (name.endsWith('_PORT') && /^(?:tcp|udp|sctp):\/\//.test(value)) return true;
  return /_SERVICE_(?:HOST|PORT(?:_\w+)?)$|_PORT_\d+_(?:TCP|UDP|SCTP)(?:_(?:PROTO|PORT|ADDR))?$/.test(name);
}

/** The overrides of one pass, and what came of each. */
class OverrideRun {
  private readonly found = new Set<number>();
  private readonly missed = new Map<number, Miss>();
  private readonly unsettled: Term[] = [];

  constructor(
    private readonly overrides: readonly Override[],
    private readonly pass: Pass,
    private readonly kindFinderFor: (document: number) => KindFinder,
  ) {}

  *apply(entries: Entry[], context: Context): Work<Entry[]> {
    const edits = this.overrides.map((override) => ({ override, at: 0, pending: [], isArgument: false }));
    const changed = entries.map(({ term, place }, document) => {
      const { root } = place.scope;
      root.term = new Overlay(this.outcomesIn(place.scope, document), this.pass.settings).over(term, edits, place);
      if (edits.length > 0) this.unsettled.push(root.term);
      return { term: root.term, place };
    });
    while (this.unsettled.length > 0) yield* unlessUnknown(context.each(this.unsettled.splice(0), settle), undefined);
    return changed;
  }

  /** In a stream, an override has to fit one document at least. */
  misses(): Miss[] {
    return [...this.missed.values()].filter(({ override }) => !this.found.has(override.index));
  }

  private outcomesIn(root: Scope, document: number): Outcomes {
    const placeOf = ({ name, variable, index }: Override, at: Place): Place => {
      const { file, line } = variable?.entry ?? {};
      const source = { file, line, text: () => undefined, setBy: { name, isSecret: variable !== undefined } };
      return new Place({ ...root, source, serial: index - this.overrides.length }).standingAt(at);
    };
    const missed: Outcomes['missed'] = (override, reason, at) =>
      this.missed.set(override.index, { override, reason, place: placeOf(override, at) });
    const found = ({ index }: Override): unknown => this.found.add(index);
    const replacer = new Replacer(this.pass, { findKind: this.kindFinderFor(document), found, missed });
    return {
      placeOf,
      missed,
      replace: ({ override, isArgument }, replaced, at) =>
        replacer.replace({ override, replaced, isArgument, place: placeOf(override, at) }, at),
      changed: (node) => this.unsettled.push(node),
    };
  }
}

/** Follows the paths of the overrides in a node, and reads their text. */
function* settle(node: Term, context: Context): Work<void> {
  const term = yield* context.layer(node);
  if (term instanceof Replacement) yield* context.open(term);
}
