import path from 'node:path';
import { workingFolder } from '../../core/platform/paths.js';
import { absolute } from '../../core/settings/locate.js';
import type { DryOptions } from '../../core/settings/options.js';
import { withFolderStages } from '../project/folder.js';
import {
  hasEntry,
  isFolder,
  projectsFrom,
  projectsOf,
  type Project,
  type ProjectWithEntry,
} from '../project/settings.js';
import { optionsFor, stagesWith } from '../project/stages.js';
import type { Invocation } from './arguments.js';
import type { CommandContext } from './command.js';
import { UsageError } from './usage-error.js';

/** The settings for each file that is named, or else those of each entry of the project. */
export function projectsNamed(files: string[], context: CommandContext): ProjectWithEntry[] {
  return projectsAsWritten(files, context).map((project) => withFolderStages(project, context.workspace));
}

function projectsAsWritten(files: string[], { workspace }: CommandContext): ProjectWithEntry[] {
  const from = (folder: string): Project[] => projectsFrom(folder, (file) => workspace.read(file));
  const named = files.map((file) => absolute(file)).flatMap((file) => projectsOf(file, from(path.dirname(file))));
  const projects = (files.length > 0 ? named : from(workingFolder())).filter(hasEntry);
  if (projects.length === 0)
    throw new UsageError('Name a file to read, or give "entry" under "yaml-fill" in package.json.');
  return projects;
}

/** A file, with the options of the first stage that fits the flags. For a folder, NODE_ENV counts as such a flag. */
export function firstStage(
  files: string[],
  { flags }: Invocation,
  context: CommandContext,
): [string, DryOptions & { reveal?: boolean }] {
  const [project, ...others] = projectsAsWritten(files, context);
  if (files.length === 0 && others.length > 0)
    throw new UsageError('Name a file to read, as the project has several entries.');
  const { env = process.env } = context.options;
  const stage = isFolder(project.entry) && !context.options.anyEnv && (env.NODE_CONFIG_ENV || env.NODE_ENV);
  const [opt] = stagesWith(project, { ...(stage && { stage }), ...context.options.opt });
  return [project.entry, { ...optionsFor(project, opt, context.options), reveal: flags.reveal }];
}
