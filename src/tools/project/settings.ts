import path from 'node:path';
import { isMapping, kindOf, type Entries } from '../../../tags/keys/mapping.js';
import { disk } from '../../core/platform/disk.js';
import { display, foldersFrom, isInside, isSamePath, NO_WORKING_FOLDER } from '../../core/platform/paths.js';
import { kindOrNothing } from '../../core/platform/storage.js';
import {
  acceptBy,
  acceptOptions,
  ruleOf,
  SOURCE_NAME,
  TAG_NAME,
  type Rule,
  type WrongOption,
} from '../../core/settings/accept-options.js';
import type { Options } from '../../core/settings/options.js';

/** One object under "yaml-fill" in a package.json, with its paths absolute. */
export interface Project {
  /** The package.json. */
  readonly manifest: string;
  readonly entry: string | undefined;
  /** The `opt` of each stage. There is at least one. */
  readonly stages: readonly Entries[];
  readonly options: Options;
  /** The module and the export that the result must fit: a type, or a Standard Schema. */
  readonly schema: { readonly file: string; readonly name: string } | undefined;
  /** The module that has the data map, and the file that `yaml-fill types` writes. */
  readonly data: string | undefined;
  readonly types: string | undefined;
}

export type ProjectWithEntry = Project & { readonly entry: string };

export const hasEntry = (project: Project): project is ProjectWithEntry => project.entry !== undefined;

export const isFolder = (entry: string): boolean => kindOrNothing(entry, disk) === 'folder';

interface WrittenSettings extends Pick<Options, 'ext' | 'unknownTags' | 'envPrefix' | 'shellVariables'> {
  entry?: string;
  opt?: Entries | Entries[];
  tags?: string[];
  sources?: string[];
  root?: string | string[] | false;
  dotenv?: string | string[];
  schema?: string;
  data?: string;
  types?: string;
}

export class SettingsError extends Error {
  constructor(
    readonly file: string,
    readonly reason: string,
    readonly setting?: WrongOption,
  ) {
    super(`${display(file)}: ${reason}`);
  }
}

const isName = (value: unknown): boolean => typeof value === 'string' && value !== '';
const namesLike = (example: string, pattern: RegExp): Rule => [
  `a list of names such as "${example}"`,
  (value) => Array.isArray(value) && value.every((name) => typeof name === 'string' && pattern.test(name)),
];

const SETTINGS: Record<keyof WrittenSettings, Rule> = {
  entry: ['a path', isName],
  opt: [
    'a mapping, or a list with one for each stage',
    (value) => [value].flat().length > 0 && [value].flat().every(isMapping),
  ],
  tags: namesLike('!vault', TAG_NAME),
  sources: namesLike('ssm', SOURCE_NAME),
  root: ['a folder, a list of folders or false', (value) => value === false || [value].flat().every(isName)],
  ext: ruleOf('ext'),
  unknownTags: ruleOf('unknownTags'),
  envPrefix: ruleOf('envPrefix'),
  dotenv: ['a path or a list of paths', (value) => [value].flat().every(isName)],
  shellVariables: ruleOf('shellVariables'),
  schema: [
    'a module, with # and the name of an export if that is not the default one',
    (value) => typeof value === 'string' && /^[^#]+(?:#[\p{L}\p{N}_$]+)?$/u.test(value),
  ],
  data: ['the path of a module', isName],
  types: ['the path of a TypeScript file', (value) => typeof value === 'string' && /\.[cm]?ts$/.test(value)],
};

/** The settings in the package.json that is nearest to a folder. `read` gives a file's text, if it is there. */
export function projectsFrom(folder: string, read: (file: string) => string | undefined): Project[] {
  for (const above of folder === NO_WORKING_FOLDER ? [] : foldersFrom(folder)) {
    const file = path.join(above, 'package.json');
    let text: string | undefined;
    try {
      text = read(file);
    } catch {
      return [];
    }
    if (text === undefined) continue;
    if (!/"yaml-fill"\s*:/.test(text)) return [];
    const projects = projectsIn(file, text);
    return projects.length > 0 ? projects : configFolderOf(file, read);
  }
  return [];
}

/** A package that depends on yaml-fill needs no settings for a folder config/ with a default layer. */
function configFolderOf(manifest: string, read: (file: string) => string | undefined): Project[] {
  const has = (extension: string): boolean => {
    try {
      return read(path.resolve(manifest, '../config', `default.${extension}`)) !== undefined;
    } catch {
      return false;
    }
  };
  const extensions = ['yml', 'yaml', 'json', 'json5', 'js', 'cjs', 'mjs', 'ts'];
  return extensions.some(has) ? [projectOf({ entry: 'config' }, 'yaml-fill', manifest)] : [];
}

function projectsIn(file: string, text: string): Project[] {
  try {
    const written = (JSON.parse(text) as Entries)['yaml-fill'];
    const nameOf = (index: number): string => (Array.isArray(written) ? `yaml-fill.${index}` : 'yaml-fill');
    return (written === undefined ? [] : [written].flat()).map((one, index) => projectOf(one, nameOf(index), file));
  } catch (error) {
    throw error instanceof SettingsError ? error : new SettingsError(file, (error as Error).message);
  }
}

function projectOf(written: unknown, name: string, manifest: string): Project {
  if (!isMapping(written)) throw new TypeError(`The setting "${name}" must be an object, not ${kindOf(written)}.`);
  const {
    entry,
    opt = {},
    tags,
    sources,
    root,
    dotenv,
    schema,
    data,
    types,
    ...sameAsOptions
  } = acceptBy(
    written,
    SETTINGS,
    `${name}.`,
    'setting',
    (reason, wrong) => new SettingsError(manifest, reason, wrong),
  ) as WrittenSettings;
  const needsEntry = Object.entries({ data, schema, types }).find(([, value]) => value)?.[0];
  if (needsEntry && !entry) {
    throw new SettingsError(manifest, `The setting "${name}.${needsEntry}" needs "entry" beside it.`, {
      name: needsEntry,
    });
  }
  const [schemaFile, schemaName = 'default'] = schema?.split('#') ?? [];
  const from = (relative: string): string => path.resolve(manifest, '..', relative);
  // The settings give only the names of tags and sources. That is enough, as the tools that read them run no code.
  const unknown = (names: string[] = []): Record<string, () => undefined> =>
    Object.fromEntries(names.map((one) => [one, () => undefined]));
  return {
    manifest,
    entry: entry && from(entry),
    stages: [opt].flat(),
    options: acceptOptions({
      tags: unknown(tags),
      sources: unknown(sources),
      root: root && [root].flat().map(from),
      dotenv: dotenv && [dotenv].flat().map(from),
      ...sameAsOptions,
    }),
    schema: schema === undefined ? undefined : { file: from(schemaFile), name: schemaName },
    data: data && from(data),
    types: types && from(types),
  };
}

const folderOf = (entry: string): string => (isFolder(entry) ? entry : path.dirname(entry));

/** The projects whose entry is a file. Any other file gets the stages and options of the nearest project, but no types. */
export function projectsOf(file: string, projects: readonly Project[]): Project[] {
  const own = projects.filter(({ entry }) => entry && isSamePath(entry, file));
  if (own.length > 0) return own;
  const near =
    projects.find(({ entry }) => entry && isInside(disk.realPath(file), disk.realPath(folderOf(entry)))) ??
    projects.find(({ entry }) => !entry) ??
    projects.at(0);
  return [
    {
      manifest: '',
      stages: [{}],
      options: {},
      ...near,
      entry: file,
      schema: undefined,
      data: undefined,
      types: undefined,
    },
  ];
}
