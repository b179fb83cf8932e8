import { UNKNOWN_DATA } from '../../../tags/fill/data-path.js';
import type { Deferred } from '../../../tags/vocabulary/term.js';
import type { Pass } from '../../core/resolve/pass.js';
import type { Operation } from '../../core/resolve/run.js';
import type { DryOptions, Path } from '../../core/settings/options.js';
import { dryOperation, evaluateKnown, isOnlyMissing } from '../../inspect/dry-run.js';
import { Describer } from './describer.js';
import { either, type Description, type Shape } from './shape.js';

/** One stage of a project, with the pass that can turn its places into lines. */
export interface Described extends Description {
  readonly pass: Pass;
  /** Some import or merge could not be followed. */
  readonly isPartial: boolean;
}

/**
 * Gives the shapes of one stage. The environment is unknown, so the shapes are the same on every machine. With `anyEnv`
 * off, the real environment chooses files and keys, but its values are still described only as text.
 */
export function describeOperation(file: Path, options: DryOptions, anyEnv = true): Operation<Described> {
  const describer = new Describer();
  const evaluated: Deferred[] = [];
  const roots: Shape[] = [];
  return dryOperation(
    file,
    { ...options, data: UNKNOWN_DATA, anyEnv },
    {
      mode: { isTraced: true, ignores: isOnlyMissing, onEvaluate: (node) => evaluated.push(node) },
      *work(documents, context) {
        yield* evaluateKnown(
          documents.map(({ term }) => term),
          context,
        );
        // A call may also be the source of a merge, or inside a tag of the user's.
        for (const node of evaluated.filter(({ role }) => role === 'leaf')) yield* describer.shapeOf(node, context);
        for (const { term } of documents) roots.push(yield* describer.shapeOf(term, context));
        return undefined;
      },
      conclude: (pass) => ({
        root: either(roots),
        results: describer.results,
        pass,
        isPartial: evaluated.some(({ role, step }) => role === 'structure' && step?.state === 'failed'),
      }),
    },
  );
}
