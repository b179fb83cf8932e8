import { UNKNOWN_DATA } from '../../../tags/fill/data-path.js';
import { Node, type Deferred } from '../../../tags/vocabulary/term.js';
import { folderRootOf, mappedVariablesOf } from '../../core/resolve/entry.js';
import type { Pass } from '../../core/resolve/pass.js';
import type { Operation } from '../../core/resolve/run.js';
import type { DryOptions, Path } from '../../core/settings/options.js';
import { dryOperation, evaluateKnown, isOnlyMissing } from '../../inspect/dry-run.js';
import { Describer } from './describer.js';
import { withOptionalVariables, withVariablesSet } from './mapped-variables.js';
import { either, type Description, type DocumentShape, type Part, type Result } from './shape.js';

/** One stage of a project, with the pass that can turn its places into lines. */
export interface Described extends Description {
  readonly pass: Pass;
  /** Some import or merge could not be followed. */
  readonly isPartial: boolean;
}

export interface DescribeOptions {
  /** Lets the real environment choose files and keys. Its values are still described only by their types. */
  readonly readsEnvironment?: boolean;
  /** It is for the file of types, so the layers of a folder that belong to one machine are left out. */
  readonly isForTypes?: boolean;
  /** `false` makes each short-hand text, as it is in a load without `data`. */
  readonly hasData?: boolean;
}

const ON_EVERY_MACHINE = { choice: { host: undefined, instance: undefined, hasLocal: false } };

/** Gives the shapes of one stage. By default the environment is unknown, so they are the same on every machine. */
export function describeOperation(
  file: Path,
  options: DryOptions,
  { readsEnvironment = false, isForTypes = false, hasData = true }: DescribeOptions = {},
): Operation<Described> {
  const evaluated: Deferred[] = [];
  const roots: Part[] = [];
  let results: readonly Result[] = [];
  const operation = dryOperation(
    file,
    { ...options, data: hasData ? UNKNOWN_DATA : undefined, anyEnv: !readsEnvironment },
    {
      mode: {
        isTraced: true,
        ignores: (fault) => isOnlyMissing(fault) || fault.code === 'PATH_NOT_FOUND',
        onEvaluate: (node) => evaluated.push(node),
      },
      *work(documents, context, pass) {
        const describer = new Describer(isForTypes && folderRootOf(pass) !== undefined);
        ({ results } = describer);
        yield* evaluateKnown(
          documents.map(({ term }) => term),
          context,
        );
        // A call may also be the source of a merge, or inside a tag of the user's.
        for (const node of evaluated.filter(({ role }) => role === 'leaf')) yield* describer.shapeOf(node, context);
        for (const { term, place } of documents) {
          // A folder has no line of its own, so an error of the whole is shown in its first file.
          const [first] = folderRootOf(pass)?.fileLayers ?? [];
          const slot = first instanceof Node ? first.place : place;
          roots.push({ shape: yield* describer.shapeOf(term, context), slot, place: slot });
        }
        return undefined;
      },
      conclude: (pass) => ({
        ...withVariablesOf(pass, roots),
        results,
        pass,
        isPartial: evaluated.some(({ role, step }) => role === 'structure' && step?.state === 'failed'),
      }),
    },
  );
  return isForTypes ? { ...operation, settings: { ...operation.settings, folderRules: ON_EVERY_MACHINE } } : operation;
}

function withVariablesOf(pass: Pass, roots: readonly Part[]): Pick<Description, 'root' | 'documents'> {
  const variables = mappedVariablesOf(pass);
  const documents = roots.flatMap((root) =>
    (variables.length > 0 ? withVariablesSet(root.shape, variables) : [root.shape]).map((shape): DocumentShape => ({
      kind: 'document',
      args: [{ ...root, shape }],
      place: root.place,
    })),
  );
  return { documents, root: withOptionalVariables(either(roots.map(({ shape }) => shape)), variables) };
}
