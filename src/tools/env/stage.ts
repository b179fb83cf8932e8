import type { Context } from '../../../tags/vocabulary/tag.js';
import type { Deferred } from '../../../tags/vocabulary/term.js';
import { unlessUnknown, type Work } from '../../../tags/vocabulary/work.js';
import type { Position } from '../../core/parse/position.js';
import { openStream, type Entry } from '../../core/resolve/entry.js';
import type { Pass } from '../../core/resolve/pass.js';
import type { Operation } from '../../core/resolve/run.js';
import type { DryOptions, Path } from '../../core/settings/options.js';
import { dryOperation } from '../../inspect/dry-run.js';
import { KnownLayers } from './known-layers.js';
import { overridingUses } from './overriding.js';
import type { Use } from './use.js';
import { attempt, textsOf, VariableReader } from './variable-reader.js';
import { Walk, type RequiredKey } from './walk.js';

export interface StageUses {
  readonly uses: Use[];
  /** The imports whose files are not known, and may read more variables. */
  readonly unreadImports: Position[];
}

/** The environment variables that one stage reads, in the files that the given environment leads to. */
export function usesOperation(file: Path, { envPrefix, ...options }: DryOptions): Operation<StageUses> {
  const known = new KnownLayers();
  const walk = new Walk(known);
  const evaluated: Deferred[] = [];
  let documents: Entry[] = [];

  function* requiredKeysIn({ term, place }: Entry, context: Context, index: number): Work<RequiredKey[]> {
    // An override cannot go into a root that is partly unknown, so such a root is taken without the overrides.
    const root = (yield* unlessUnknown(context.layer(term), undefined)) ?? documents[index].term;
    place.scope.root.term = yield* known.layer(root, context);
    return yield* walk.visit(place.scope.root.term, context);
  }

  function* usesInTexts(pass: Pass, context: Context): Work<Use[]> {
    const uses: Use[][] = [];
    // Reading a fallback that the walk did not reach may add the nodes of its file, which no load here would need.
    const reached = evaluated.length;
    for (const [index, node] of evaluated.entries()) {
      for (const text of textsOf(node)) {
        const reader = new VariableReader(text, walk, pass);
        uses.push((yield* attempt((inner) => reader.read(index < reached, inner), context.at(text.place))) ?? []);
      }
    }
    return uses.flat();
  }

  // `envPrefix` is left out, as a variable that is set here would replace the very value that is to be listed.
  return dryOperation(file, options, {
    mode: {
      isTraced: true,
      // Most errors may come from an unset variable. Those that cannot are found by a pass with `anyEnv`.
      ignores: ({ code }) => code !== 'SYNTAX' && code !== 'LIMIT',
      onBind: (term, place) => known.noteBound(term, place),
      onEvaluate: (node) => evaluated.push(node),
    },
    open: (pass) => (documents = openStream(pass)),
    *work(roots, context, pass) {
      const required = (yield* context.each(roots, requiredKeysIn, ({ place }) => place)).flat();
      const uses = [...(yield* usesInTexts(pass, context)), ...overridingUses(required, envPrefix, pass)];
      return { uses, unreadImports: known.unreadImports.map((place) => pass.locator.position(place)) };
    },
  });
}
