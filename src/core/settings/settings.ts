import { customSource, customTag } from '../../../tags/custom.js';
import { UNKNOWN_DATA } from '../../../tags/fill/data-path.js';
import { builtInTags } from '../../../tags/index.js';
import { splitPath } from '../../../tags/keys/key-path.js';
import { kindOf, type Entries } from '../../../tags/keys/mapping.js';
import type { LimitValues } from '../../../tags/vocabulary/fault.js';
import type { Rules, Tag } from '../../../tags/vocabulary/tag.js';
import type { FileSettings } from '../files/file-settings.js';
import { FOLDER_READING, READING, type Reading } from '../parse/reading.js';
import { platform } from '../platform/platform.js';
import { defaultReaderOf } from '../schema/base-schema.js';
import { languageSchema, parserOf, unwrapYaml } from '../schema/build.js';
import { DEFAULT_LIMITS, isPath } from './accept-options.js';
import { LANGUAGE, type Dialect, type FolderRules, type Language } from './dialect.js';
import { locate } from './locate.js';
import type { DryOptions, Options, Path } from './options.js';

export type Loader = (text: string, file: string) => unknown;

/** What the command and the editor know beyond the options. */
export interface ToolOptions extends DryOptions {
  /** The project's settings name a data map, although a dry pass does not get it. */
  readonly projectHasData?: boolean;
  /** Takes the place of the usual YAML parser. */
  readonly parser?: Reading['parser'] | undefined;
  /** Chooses the layers of a folder, in the place of the environment. */
  readonly layerChoice?: FolderRules['choice'];
}

/** Options with their defaults, in the form that the engine reads. */
export interface Settings
  extends
    Rules,
    FileSettings,
    Pick<Language, 'bareMergeKey' | 'intercept'>,
    Pick<Options, 'validate' | 'onWarning' | 'overrides' | 'key' | 'dispose' | 'timeout'> {
  readonly env: Readonly<Entries>;
  readonly dotenv: readonly string[];
  /** The option `cwd` as an absolute path. */
  readonly cwd: string | undefined;
  readonly opt: Readonly<Entries>;
  readonly reading: Reading;
  readonly folderRules: FolderRules;
  readonly loaders: ReadonlyMap<string, Loader>;
  readonly concurrency: number;
  readonly json: boolean;
}

/** `options` must have been accepted. `entry` is the file to load, if the root document is one. */
export function createSettings(options: ToolOptions, dialect: Dialect = {}, entry?: Path): Settings {
  const limits = { ...DEFAULT_LIMITS, ...options.limits } as LimitValues;
  const language = { ...LANGUAGE, ...dialect.language };
  const tags = tagsOf(options, language.tags);
  const sources = [...language.sources, ...mapEntries(options.sources, customSource)];
  const location = locate(options, entry, dialect.folderRules);

  return {
    ...language,
    ...location,
    folderRules: dialect.folderRules || { choice: options.layerChoice },
    reading: {
      ...(location.home.isFolder ? FOLDER_READING : READING),
      ...(options.parser && { parser: options.parser }),
      ...userReading(options, tags),
      ...dialect.reading,
    },
    tags,
    sources: new Map(sources.map((source) => [source.name, source])),
    loaders: new Map(mapEntries(options.loaders, (name, loader) => [extensionOf(name), loader] as const)),
    data: options.data,
    // Most folders are loaded with no data, so a check must not take their braces for short-hands.
    bracesAreText:
      location.home.isFolder === true &&
      options.data !== undefined &&
      options.data === UNKNOWN_DATA &&
      !options.projectHasData,
    opt: (options.opt ?? {}) as Entries,
    env: options.env ?? platform.env(),
    anyEnv: options.anyEnv ?? false,
    envPrefix: options.envPrefix,
    overrides: options.overrides,
    key: options.key,
    dispose: options.dispose,
    ext: (options.ext ?? ['.yml', '.yaml']).map(extensionOf),
    allowCode: options.allowCode ?? false,
    variables: options.variables ?? true,
    shellVariables: options.shellVariables ?? false,
    ignoredPaths: (options.ignoredPaths ?? []).map((path) => splitPath(path, { ...limits, depth: Infinity }).join('.')),
    unknownTags: options.unknownTags ?? 'error',
    validate: options.validate,
    concurrency: options.concurrency ?? 64,
    timeout: options.timeout,
    signal: options.signal,
    limits,
    onWarning: options.onWarning,
    json: options.json ?? false,
  };
}

/** Settings whose entry is a file or a folder. A relative path starts at `cwd`, and imports start at the entry. */
export function fileSettings(file: Path, options: DryOptions, dialect?: Dialect): Settings {
  if (!isPath(file)) throw new TypeError(`The file must be a path or a file URL, not ${kindOf(file)}.`);
  return createSettings(options, dialect, file);
}

/** Tags by each of their names. A tag of the user's replaces a built-in tag of the same name. */
export function tagsOf(options: Options, builtIn = builtInTags): Map<string, Tag> {
  const tags = [...builtIn, ...mapEntries(options.tags, customTag)];
  return new Map(tags.flatMap((tag) => tag.names.map((name) => [name, tag] as const)));
}

/** With `baseSchema`, files are read by the js-yaml that it belongs to. */
function userReading({ baseSchema, yaml: given }: Options, tags: ReadonlyMap<string, Tag>): Partial<Reading> {
  if (!baseSchema) return {};
  const { yaml, base } = given ? { yaml: unwrapYaml(given), base: baseSchema } : defaultReaderOf(baseSchema);
  return { parser: parserOf(languageSchema(tags, yaml, base), yaml), hasUserTypes: true };
}

function mapEntries<T, R>(record: Readonly<Record<string, T>> | undefined, make: (name: string, value: T) => R): R[] {
  return Object.entries(record ?? {}).map(([name, value]) => make(name, value));
}

function extensionOf(name: string): string {
  return (name === '' || name.startsWith('.') ? name : `.${name}`).toLowerCase();
}
