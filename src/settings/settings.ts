import { customSource, customTag } from '../../tags/custom.js';
import { builtInSources, builtInTags } from '../../tags/index.js';
import { splitPath } from '../../tags/keys/key-path.js';
import type { Entries } from '../../tags/keys/mapping.js';
import type { Scope } from '../../tags/vocabulary/place.js';
import type { Rules, Source, Tag } from '../../tags/vocabulary/tag.js';
import { platform } from '../platform/platform.js';
import { languageSchema, parserOf, unwrapYaml } from '../schema/build.js';
import { fileParser, type Parser } from '../schema/file-schema.js';
import { DEFAULT_LIMITS } from './accept-options.js';
import type { Options } from './options.js';

/** Where the root document lives. */
export interface Home {
  readonly file: string | undefined;
  readonly real: string | undefined;
  readonly folder: string;
}

/** What no option can change, but a drop-in or the command line does. */
export interface Dialect {
  readonly tags?: readonly Tag[];
  readonly sources?: readonly Source[];
  readonly parser?: Parser;
  /** The parser has types of the user's, which may give objects that are not ours to change. */
  readonly hasUserTypes?: boolean;
  readonly pathKey?: string;
  readonly claims?: NonNullable<Rules['claims']>;
  /** `resolve` was given no options and found none in the document, so it cannot know what any syntax means. */
  readonly lacksSchema?: boolean;
  /** A key that merges even when it is quoted, or comes from JSON or a module. */
  readonly bareMergeKey?: string;
  /** Every file is YAML, whatever its extension. */
  readonly readsOnlyYaml?: boolean;
  /** An empty file is whatever js-yaml gives for it, which may be `undefined`. */
  readonly emptyAsParsed?: boolean;
  /** Thunks from `getSchema` are values, for `fill` to resolve later. */
  readonly leavesThunks?: boolean;
  readonly warnsOfSlips?: boolean;
  /** A folder to add to the default root. */
  readonly extraRoot?: string;
}

export type Loader = (text: string, file: string) => unknown;

/** Options with their defaults, in the form that the engine reads. */
export interface Settings
  extends Rules, Omit<Dialect, keyof Rules | 'parser'>, Pick<Options, 'validate' | 'onWarning'> {
  readonly opt: Readonly<Entries>;
  readonly home: Home;
  readonly root: readonly string[] | false | undefined;
  readonly ext: readonly string[];
  readonly loaders: ReadonlyMap<string, Loader>;
  readonly concurrency: number;
  readonly json: boolean;
  readonly parser: Parser;
}

/** `options` must have been checked. */
export function createSettings(options: Options, dialect: Dialect = {}): Settings {
  const { root, baseSchema } = options;
  const limits = { ...DEFAULT_LIMITS, ...options.limits } as Settings['limits'];
  const tags = tagsOf(options, dialect.tags);
  const sources = [...(dialect.sources ?? builtInSources), ...entriesOf(options.sources, customSource)];
  const yaml = baseSchema && unwrapYaml(options.yaml ?? platform.peer());

  return {
    warnsOfSlips: true,
    hasUserTypes: baseSchema !== undefined,
    pathKey: '$fill',
    parser: yaml ? parserOf(languageSchema(tags.keys(), yaml, baseSchema), yaml) : fileParser,
    ...dialect,
    tags,
    sources: new Map(sources.map((source) => [source.name, source])),
    loaders: new Map(entriesOf(options.loaders, (name, loader) => [extensionOf(name), loader] as const)),
    data: options.data,
    opt: (options.opt ?? {}) as Entries,
    env: options.env ?? platform.env(),
    home: platform.home(options.filename, options.cwd),
    root: root === undefined || root === false ? root : [root].flat().map((folder) => platform.absolute(folder)),
    ext: (options.ext ?? ['.yml', '.yaml']).map(extensionOf),
    allowCode: options.allowCode ?? false,
    variables: options.variables ?? true,
    ignoredPaths: (options.ignoredPaths ?? []).map((path) => splitPath(path, { ...limits, depth: Infinity }).join('.')),
    unknownTags: options.unknownTags ?? 'error',
    validate: options.validate,
    concurrency: options.concurrency ?? 64,
    signal: options.signal,
    limits,
    onWarning: options.onWarning,
    json: options.json ?? false,
  };
}

/** Tags by each of their names. One of the user's takes the place of a built-in one of the same name. */
export function tagsOf(options: Options, builtIn = builtInTags): Map<string, Tag> {
  const tags = [...builtIn, ...entriesOf(options.tags, customTag)];
  return new Map(tags.flatMap((tag) => tag.names.map((name) => [name, tag] as const)));
}

/** Tags know a scope's settings only as rules, but every scope is made from settings. */
export function settingsOf(scope: Scope): Settings {
  return scope.rules as Settings;
}

function entriesOf<T, R>(record: Readonly<Record<string, T>> | undefined, make: (name: string, value: T) => R): R[] {
  return Object.entries(record ?? {}).map(([name, value]) => make(name, value));
}

function extensionOf(name: string): string {
  return (name === '' || name.startsWith('.') ? name : `.${name}`).toLowerCase();
}
