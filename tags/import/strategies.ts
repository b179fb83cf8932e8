import type { Entries } from '../keys/mapping.js';
import { Layers } from '../merge/layers.js';
import { warnOfOddFiles } from '../merge/replaced-whole.js';
import type { Place } from '../vocabulary/place.js';
import type { Context, Tag } from '../vocabulary/tag.js';
import { ABSENT, List, type Term } from '../vocabulary/term.js';
import type { Work } from '../vocabulary/work.js';
import { expandPaths, type Group } from './expand.js';
import { loadTarget } from './paths.js';

export const STRATEGIES = ['sequence', 'shallow', 'merge', 'deep'] as const;

/** What to import, and how to put it together. */
export interface Plan {
  readonly paths: Term;
  /** Where the paths are written. */
  readonly at: Place;
  readonly strategy: (typeof STRATEGIES)[number];
  readonly recursive?: boolean | undefined;
  readonly opt?: Entries | undefined;
}

/** The place in the result of an import's nth file. */
export function slotOf(index: number, { strategy }: Plan, { place }: Context): Place {
  return strategy === 'sequence' ? place.child(index) : place;
}

/** Expands the plan's paths and reads them into layers. If one path fails, the others are still read and checked. */
export function* gather(plan: Plan, context: Context, read: (groups: Group[]) => Work<Term[]>): Work<Term[]> {
  const groups: Group[] = [];
  let layers: Term[];
  try {
    yield* expandPaths(plan.paths, plan.at, plan.recursive ?? false, groups, context);
  } finally {
    layers = yield* read(groups.filter(Boolean));
  }
  return layers;
}

/** The content of each file, in order. */
export function loadFiles(plan: Plan, context: Context): Work<Term[]> {
  return gather(plan, context, function* (groups) {
    const layers = yield* context.each(
      groups.flatMap(({ place, files }) => files.map((file) => ({ place, file }))),
      ({ file }, inner, index) =>
        loadTarget(file, { at: slotOf(index, plan, context), opt: plan.opt, isLikelyOnce: true }, inner),
      ({ place }) => place,
    );
    return layers.filter((layer) => layer !== ABSENT);
  });
}

export function combine(layers: Term[], { strategy }: Plan, context: Context): Term {
  if (strategy === 'sequence') return new List(context.place, layers);
  warnOfOddFiles(layers, context);
  return new Layers(context.place, layers, strategy);
}

/**
 * `!import/sequence`, `shallow`, `merge` and `deep` each take paths, and put the files together in their own way.
 *
 * @hover !import/sequence A list of the contents of files, folders or globs.
 * @hover !import/shallow The top-level keys of files merged; later wins.
 * @hover !import/merge A deep merge of files in which lists are replaced.
 * @hover !import/deep A deep merge of files in which lists are joined.
 */
export const strategyTags: Tag[] = STRATEGIES.map((strategy) => ({
  names: [`!import/${strategy}`, `!!import/${strategy}`],
  kinds: ['scalar', 'sequence'],
  role: 'structure',
  *evaluate(paths, context) {
    const plan = { paths, at: context.place, strategy };
    return combine(yield* loadFiles(plan, context), plan, context);
  },
}));
