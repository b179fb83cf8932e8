import type { Entries } from '../../../tags/keys/mapping.js';
import type { Problem } from '../../core/problems/config-error.js';
import type { DryOptions } from '../../core/settings/options.js';
import { checkOperation } from '../../inspect/check.js';
import type { ProjectWithEntry } from '../project/settings.js';
import { acrossStages, joinProblems, stagesWith, type StagedProblem } from '../project/stages.js';
import type { Workspace } from '../project/workspace.js';
import { staleTypes } from '../types/declaration.js';
import { describeOperation, type Described } from '../types/describe.js';
import { needsCompiler, type ProjectTypes } from '../types/project-types.js';
import { isRefutedByTypes, repeatsWrongType, withoutRepeats, withSuggestionFrom } from './needless-warnings.js';
import { describeForTypes, projectDeclaration } from './project-declaration.js';
import { mayHaveData, stageOptions, standInForSchema } from './stage-options.js';

/** How the command or the editor wants a project to be checked. */
export interface CheckRequest {
  /** These go over the project's settings. Their `opt` chooses among its stages. */
  readonly options: DryOptions;
  readonly workspace: Workspace;
  /** Lends the project's types to `use`. It gives `undefined` if the project has none. */
  readonly withTypes: <T>(use: (types: ProjectTypes) => T) => T | undefined;
  /** What `validateProject` found in each stage. */
  readonly invalid?: readonly (readonly Problem[])[] | undefined;
}

export interface ProjectReport {
  /** Each stage that was checked, with the absolute path of each file that it read. */
  readonly stages: readonly { readonly opt: Entries; readonly files: readonly string[] }[];
  readonly problems: readonly StagedProblem[];
  /** What `yaml-fill types` would write. `undefined` without the setting `types`, or if an error is in the way. */
  declaration(): string | undefined;
  /** STALE_TYPES, if it is due. It takes the compiler another round, so the editor asks only in a pause. */
  staleTypes(): Problem[];
}

interface CheckedStage {
  readonly opt: Entries;
  readonly options: DryOptions;
  readonly files: readonly string[];
  problems: Problem[];
}

/** Every check of one project, under each of its stages. The command and the editor both call this. */
export function checkProject(project: ProjectWithEntry, request: CheckRequest): ProjectReport {
  const { workspace, withTypes, invalid = [] } = request;
  const standIn = withTypes(standInForSchema);
  const stages = stagesWith(project, request.options.opt).map((opt): CheckedStage => {
    const options = stageOptions(project, opt, request.options, standIn);
    return { opt, options, ...workspace.run(checkOperation(project.entry, options)) };
  });
  withTypes((types) => addTypeProblems(stages, project, types, workspace));
  for (const [index, issues] of invalid.entries()) addInvalid(stages[index], issues);

  function declaration(): string | undefined {
    if (!project.types) return undefined;
    const described = describeForTypes(project, request.options, workspace, standIn);
    if (described.some(({ pass }) => pass.reporter.hasFaults)) return undefined;
    if (!needsCompiler(project)) return projectDeclaration(project, described, undefined);
    return withTypes((types) => projectDeclaration(project, described, types));
  }

  return {
    stages,
    problems: acrossStages(stages),
    declaration,
    staleTypes() {
      const wanted = declaration();
      return project.types && wanted !== undefined
        ? staleTypes(project.types, workspace.read(project.types), wanted)
        : [];
    },
  };
}

function addTypeProblems(
  stages: readonly CheckedStage[],
  project: ProjectWithEntry,
  types: ProjectTypes,
  workspace: Workspace,
): void {
  const { anyEnv = false, envPrefix } = stages[0].options;
  const hasEnvOverrides = envPrefix !== undefined;
  const described = stages.map(({ options }) => {
    const hasData = mayHaveData(project, options);
    const describe = (readsEnvironment: boolean): Described =>
      workspace.run(describeOperation(project.entry, options, { readsEnvironment, hasData }));
    // A variable may set a key that the schema requires, or choose a file. Those are checked as they are on this machine.
    if (!anyEnv && hasEnvOverrides && types.schema) return describe(true);
    const forAnyEnv = describe(false);
    return forAnyEnv.isPartial && !anyEnv ? describe(true) : forAnyEnv;
  });

  const envMayAddKeys = anyEnv && hasEnvOverrides && types.schema?.converts === true;
  for (const [index, { problems, wrongValues }] of types.problemsOf(described, envMayAddKeys).entries()) {
    const others = withoutRepeats(stages[index].problems, wrongValues);
    const due = others.filter((problem) => !isRefutedByTypes(problem, described[index], types));
    const errors = problems.map((problem) => withSuggestionFrom(stages[index].problems, problem));
    stages[index].problems = joinProblems(due, errors);
  }
}

function addInvalid(stage: CheckedStage, invalid: readonly Problem[]): void {
  const due = invalid.filter((issue) => !repeatsWrongType(issue, stage.problems));
  stage.problems = joinProblems(withoutRepeats(stage.problems, invalid), due);
}
