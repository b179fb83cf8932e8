import type { Entries } from '../../../tags/keys/mapping.js';
import type { DryOptions, StandardSchema } from '../../core/settings/options.js';
import { DEFAULT_STAGE } from '../project/folder.js';
import { isFolder, type ProjectWithEntry } from '../project/settings.js';
import type { Workspace } from '../project/workspace.js';
import { declarationOf } from '../types/declaration.js';
import { describeOperation, type Described } from '../types/describe.js';
import type { ProjectTypes } from '../types/project-types.js';
import { mayHaveData, stageOptions } from './stage-options.js';

/** The stages that the file of types covers. They follow the settings, whatever stage or overrides the flags give. */
export function describeForTypes(
  project: ProjectWithEntry,
  options: DryOptions,
  workspace: Workspace,
  standIn: StandardSchema<unknown> | undefined,
): Described[] {
  const given = { ...options, overrides: undefined };
  const how = { isForTypes: true, hasData: mayHaveData(project, options) };
  return stagesForTypes(project).map((opt) =>
    workspace.run(describeOperation(project.entry, stageOptions(project, opt, given, standIn), how)),
  );
}

/** A program that names no stage gets "development" from a folder, even if no file has that name. */
function stagesForTypes({ entry, stages }: ProjectWithEntry): readonly Entries[] {
  if (!isFolder(entry)) return stages;
  const named = stages.map((opt) => ({ stage: DEFAULT_STAGE, ...opt }));
  return named.some(({ stage }) => stage === DEFAULT_STAGE) ? named : [...named, { ...named[0], stage: DEFAULT_STAGE }];
}

/** What `yaml-fill types` writes. A project without a data module needs no `types`. */
export function projectDeclaration(
  project: ProjectWithEntry,
  stages: readonly Described[],
  types: ProjectTypes | undefined,
): string {
  const roots = stages.map(({ root }) => root);
  return declarationOf(roots, types?.resultTypesOf(stages), isFolder(project.entry));
}
