import { quote } from '../../../tags/vocabulary/fault.js';
import { decode } from '../../core/files/decode.js';
import { disk } from '../../core/platform/disk.js';
import { display } from '../../core/platform/paths.js';
import { writeAtomically } from '../../core/platform/write.js';
import { ConfigError } from '../../core/problems/config-error.js';
import { escapeControls } from '../../core/problems/format.js';
import { describeForTypes, projectDeclaration } from '../check/project-declaration.js';
import { standInForSchema } from '../check/stage-options.js';
import { SettingsError, type Project } from '../project/settings.js';
import { isOurDeclaration, isSameDeclaration } from '../types/declaration.js';
import { needsCompiler, NO_TYPESCRIPT, ProjectTypes } from '../types/project-types.js';
import type { Command, CommandContext } from './command.js';
import { projectsNamed } from './projects.js';
import { UsageError } from './usage-error.js';

export const typesCommand: Command = async ({ operands }, context) => {
  const projects = projectsNamed(operands, context).filter(({ types }) => types);
  if (projects.length === 0) throw new UsageError('Give "entry" and "types" under "yaml-fill" in package.json.');
  let summary = '';
  for (const project of projects) {
    const file = project.types as string;
    const declare = (types?: ProjectTypes): string => {
      const stages = describeForTypes(project, context.options, context.workspace, types && standInForSchema(types));
      const broken = stages.find(({ pass }) => pass.reporter.hasFaults);
      if (broken) throw new ConfigError(broken.pass.reporter.problems());
      return projectDeclaration(project, stages, types);
    };
    const text = needsCompiler(project) ? await withTypes(project, context, declare) : declare();
    if (text === undefined) throw new Error(`Types cannot be written, as ${NO_TYPESCRIPT}.`);
    const old = disk.kindOf(file, true) ? decode(disk.read(file, Infinity)) : undefined;
    if (old !== undefined && !isOurDeclaration(old))
      throw new SettingsError(
        project.manifest,
        `The setting "types" names ${quote(display(file))}, which this command did not write, and would not replace.`,
      );
    const isCurrent = old !== undefined && isSameDeclaration(old, text);
    if (!isCurrent) writeAtomically(file, text);
    summary += `${isCurrent ? 'Up to date:' : 'Wrote'} ${escapeControls(display(file))}\n`;
  }
  return { result: '', summary };
};

/** Gives `undefined` if the project has no TypeScript. */
export async function withTypes<T>(
  project: Project,
  { workspace, isWatching }: CommandContext,
  use: (types: ProjectTypes) => T,
): Promise<T | undefined> {
  for (const file of isWatching ? [project.data, project.schema?.file] : []) if (file) workspace.read(file);
  const types = await ProjectTypes.open(project);
  if (!types) return undefined;
  try {
    if (isWatching) for (const file of types.files) if (file !== project.types) workspace.read(file);
    return use(types);
  } finally {
    types.close();
  }
}
