import type { Entries } from '../../../tags/keys/mapping.js';
import type { Problem } from '../../core/problems/config-error.js';
import type { DryOptions } from '../../core/settings/options.js';
import { checkOperation } from '../../inspect/check.js';
import type { ProjectWithEntry } from '../project/settings.js';
import { acrossStages, joinProblems, optionsFor, stagesWith, type StagedProblem } from '../project/stages.js';
import type { Workspace } from '../project/workspace.js';
import { describeOperation, type Described } from '../types/describe.js';
import { staleTypes, type ProjectTypes } from '../types/project-types.js';

/** How the command or the editor wants a project to be checked. */
export interface CheckRequest {
  /** These go over the project's settings. Their `opt` chooses among its stages. */
  readonly options: DryOptions;
  readonly workspace: Workspace;
  /** Lends the project's types to `use`. It gives `undefined` if the project has none. */
  readonly withTypes: <T>(use: (types: ProjectTypes) => T) => T | undefined;
}

export interface ProjectReport {
  /** Each stage that was checked, with the absolute path of each file that it read. */
  readonly stages: readonly { readonly opt: Entries; readonly files: readonly string[] }[];
  readonly problems: readonly StagedProblem[];
  /** STALE_TYPES, if it is due. It takes the compiler another round, so the editor asks only in a pause. */
  staleTypes(): Problem[];
}

/** Every check of one project, under each of its stages. The command and the editor both call this. */
export function checkProject(project: ProjectWithEntry, request: CheckRequest): ProjectReport {
  const { options, workspace, withTypes } = request;
  const stages = stagesWith(project, options.opt).map((opt) => {
    const stageOptions = optionsFor(project, opt, options);
    return { opt, stageOptions, ...workspace.run(checkOperation(project.entry, stageOptions)) };
  });

  const described = withTypes((types) => {
    const describe = (stage: number, anyEnv: boolean): Described =>
      workspace.run(describeOperation(project.entry, stages[stage].stageOptions, anyEnv));
    const forAnyEnv = stages.map((_, stage) => describe(stage, true));
    // What the environment chooses cannot be in the file of types, but it can be checked as it is here.
    const toCheck = forAnyEnv.map((one, stage) => (one.isPartial && !options.anyEnv ? describe(stage, false) : one));
    for (const [stage, found] of types.problemsOf(toCheck).entries()) {
      stages[stage].problems = joinProblems(stages[stage].problems, found);
    }
    return forAnyEnv;
  });

  return {
    stages,
    problems: acrossStages(stages),
    staleTypes() {
      const { types: file } = project;
      if (!file || !described) return [];
      // The file is for the settings as they are, whatever flags this run has.
      const hasFlags = options.overrides !== undefined || Object.keys(options.opt ?? {}).length > 0;
      const plain = hasFlags ? describeStages(project, request) : described;
      if (plain.some(({ pass }) => pass.reporter.hasFaults)) return [];
      return withTypes((types) => staleTypes(file, workspace.read(file), types.declarationOf(plain))) ?? [];
    },
  };
}

/** Each stage as the settings have it, with the language that the flags give. */
export function describeStages(
  project: ProjectWithEntry,
  { options, workspace }: Pick<CheckRequest, 'options' | 'workspace'>,
): Described[] {
  return project.stages.map((opt) =>
    workspace.run(describeOperation(project.entry, optionsFor(project, opt, { ...options, overrides: undefined }))),
  );
}
