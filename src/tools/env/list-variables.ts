import type { Entries } from '../../../tags/keys/mapping.js';
import type { Position } from '../../core/parse/position.js';
import { ConfigError, type Problem } from '../../core/problems/config-error.js';
import { formatPosition } from '../../core/problems/format.js';
import type { Operation } from '../../core/resolve/run.js';
import type { DryOptions } from '../../core/settings/options.js';
import { dryOperation, evaluateKnown, isOnlyMissing } from '../../inspect/dry-run.js';
import type { ProjectWithEntry } from '../project/settings.js';
import { acrossStages, optionsFor, stagesWith } from '../project/stages.js';
import type { Workspace } from '../project/workspace.js';
import { usesOperation, type StageUses } from './stage.js';
import type { ListedVariable, Use } from './use.js';

export interface Listing {
  /** In the order of their names. */
  readonly variables: ListedVariable[];
  readonly unreadImports: Position[];
}

/** Each environment variable that any stage of these projects may read. It throws their errors, if they have any. */
export function listVariables(projects: ProjectWithEntry[], options: DryOptions, workspace: Workspace): Listing {
  const found = projects.map((project) => usesInProject(project, options, workspace));
  const byName = new Map<string, Use[]>();
  for (const use of distinct(found.flatMap(({ uses }) => uses))) {
    if (!byName.get(use.name)?.push(use)) byName.set(use.name, [use]);
  }
  const variables = [...byName].map(([name, uses]) => ({ name, required: uses.some((use) => use.required), uses }));
  return {
    variables: variables.sort((a, b) => (a.name < b.name ? -1 : 1)),
    unreadImports: distinct(found.flatMap(({ unreadImports }) => unreadImports)),
  };
}

function usesInProject(project: ProjectWithEntry, given: DryOptions, workspace: Workspace): StageUses {
  const { entry } = project;
  const stages = stagesWith(project, given.opt).map((opt) => ({ opt, options: optionsFor(project, opt, given) }));
  const errors = acrossStages(
    stages.map(({ opt, options }) => ({ opt, problems: workspace.run(errorsOperation(entry, options)) })),
  );
  if (errors.length > 0) throw new ConfigError(errors);

  const found = stages.map(({ opt, options }) => ({ opt, ...usesInStage(entry, options, workspace) }));
  const stagesByUse = new Map<string, { use: Use; opts: Entries[] }>();
  for (const { opt, uses } of found) {
    for (const use of uses) {
      const identity = JSON.stringify(use);
      if (!stagesByUse.get(identity)?.opts.push(opt)) stagesByUse.set(identity, { use, opts: [opt] });
    }
  }
  return {
    uses: [...stagesByUse.values()].map(({ use, opts }) =>
      opts.length < stages.length ? { ...use, stages: opts } : use,
    ),
    unreadImports: found.flatMap(({ unreadImports }) => unreadImports),
  };
}

/** The errors that a configuration has in every environment. */
function errorsOperation(entry: string, options: DryOptions): Operation<Problem[]> {
  return dryOperation(
    entry,
    { ...options, anyEnv: true },
    {
      mode: { ignores: isOnlyMissing },
      *work(roots, context) {
        yield* evaluateKnown(
          roots.map(({ term }) => term),
          context,
        );
        return undefined;
      },
      conclude: ({ reporter }) => reporter.problems(),
    },
  );
}

/**
 * The environment can choose imports and keys, and so decide which values are replaced. An empty one shows what is
 * required, an unknown one adds the values that only a fallback's file replaces, and the real one adds its own files.
 */
function usesInStage(entry: string, options: DryOptions, workspace: Workspace): StageUses {
  const environments: DryOptions[] = [{ env: {}, dotenv: undefined }, { anyEnv: true }, {}];
  const passes = environments.map((one) => workspace.run(usesOperation(entry, { ...options, ...one })));
  let uses: Use[] = [];
  for (const pass of passes) {
    const seen = new Set(uses.map(formatPosition));
    uses = uses.concat(pass.uses.filter((use) => !seen.has(formatPosition(use))));
  }
  return { uses: distinct(uses), unreadImports: passes.flatMap(({ unreadImports }) => unreadImports) };
}

const distinct = <T>(items: T[]): T[] => [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
