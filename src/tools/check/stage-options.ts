import type { Entries } from '../../../tags/keys/mapping.js';
import type { DryOptions, StandardSchema } from '../../core/settings/options.js';
import { isFolder, type ProjectWithEntry } from '../project/settings.js';
import { optionsFor } from '../project/stages.js';
import type { ProjectTypes } from '../types/project-types.js';

/**
 * Stands in for the `validate` that the setting `schema` names, whose code may not run. With it, a dry pass converts
 * text as a load would. `undefined` if the schema converts nothing.
 */
export function standInForSchema({ schema }: ProjectTypes): StandardSchema<unknown> | undefined {
  if (!schema?.converts) return undefined;
  const jsonSchema = schema.jsonSchema();
  const standard = { validate: (value: unknown) => ({ value }), jsonSchema: { input: () => jsonSchema } };
  return { '~standard': standard };
}

/** The options of one stage. The user's own `validate` comes before the stand-in. */
export function stageOptions(
  project: ProjectWithEntry,
  opt: Entries,
  given: DryOptions,
  standIn: StandardSchema<unknown> | undefined,
): DryOptions {
  return { ...(standIn && { validate: standIn }), ...optionsFor(project, opt, given) };
}

/** A program may pass `data` that the settings do not name. The drop-in, which loads most folders, has none. */
export const mayHaveData = ({ entry, data }: ProjectWithEntry, given: DryOptions): boolean =>
  data !== undefined || given.data !== undefined || !isFolder(entry);
