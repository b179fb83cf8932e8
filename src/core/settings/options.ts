import type { Signal, SourceFunction, TagFunction } from '../../../tags/vocabulary/user-functions.js';
import type { Problem } from '../problems/config-error.js';

/** A path or a `file:` URL. It is spelt out so that these types need neither Node's nor the DOM's. */
export type Path = string | { readonly href: string; readonly protocol: string };

/** Past any of these, a load fails with LIMIT. */
export interface Limits {
  /** The size of one file or source. Default: 32 MiB. */
  fileBytes?: number | undefined;
  /** How many files one load reads. Default: 100,000. */
  files?: number | undefined;
  /** How deeply YAML, imports, variables and key paths nest. Default: 200. */
  depth?: number | undefined;
  /** How many values imports and merges copy. Each tag, variable and imported file counts as ten. Default: 5,000,000. */
  nodes?: number | undefined;
  /** The length of one text built from variables; all of them together may be eight times that. Default: 32 Mi. */
  textLength?: number | undefined;
}

/** The part of https://standardschema.dev that is used here. Schemas of zod, valibot and arktype all fit it. */
export interface StandardSchema<Output> {
  readonly '~standard': {
    readonly validate: (value: unknown) => unknown;
    readonly types?: { readonly output: Output } | undefined;
  };
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- so that `(db) => db.destroy()` needs no annotation
export type Closing = string | true | ((made: any) => unknown);

export interface Options<Result = unknown> {
  /** What `!fill`, short-hands and path objects can reach, and all they can reach. Default: none. */
  data?: object | undefined;
  /** Values for `${opt:}`. Default: none. */
  opt?: object | undefined;
  /** Values for `${env:}`. Default: `process.env`. */
  env?: Readonly<Record<string, string | undefined>> | undefined;
  /** One or more .env files, which lie under `env`. Later ones win, and a missing one is skipped. Default: none. */
  dotenv?: Path | readonly Path[] | undefined;
  /** With `'APP'`, the variable `APP__DB__POOL_SIZE` overrides `db.poolSize`. Default: none. */
  envPrefix?: string | undefined;
  /** The last layer: values by key path, or `key=text` strings as on a command line. `+key` adds a key, and `~key` removes one. Default: none. */
  overrides?: Readonly<Record<string, unknown>> | readonly string[] | undefined;
  /** Gives the value at this key path alone, and runs only what that needs. Default: the whole. */
  key?: string | undefined;
  /** Where a source string lives, for its imports and for line numbers. Default: none. */
  filename?: Path | undefined;
  /** The folder that a source string's imports start from. Default: that of `filename`, else the working folder. */
  cwd?: Path | undefined;
  /**
   * The folder or folders that imported files must be in, after symbolic links; `false` for anywhere.
   * Default: the outermost folder above the entry file with a `package.json` or `.git`, else the entry's own.
   */
  root?: Path | readonly Path[] | false | undefined;
  /**
   * Files from memory, as text or bytes by path; relative ones start at `cwd`, else the working folder. They lie over the disk, and
   * count as inside `root`. Default: none.
   */
  files?: Readonly<Record<string, unknown>> | undefined;
  /** The extensions that a folder import takes. Default: `['.yml', '.yaml']`. */
  ext?: readonly string[] | undefined;
  /** Lets a file load modules and use `!!js/function`. Default: `false`. */
  allowCode?: boolean | undefined;
  /** `false` leaves every `${…}` as text. Default: `true`. */
  variables?: boolean | undefined;
  /** Also reads `${NAME}`, `${NAME:-text}` and `${NAME:?message}` from the environment. Default: `false`. */
  shellVariables?: boolean | undefined;
  /** Key paths at and below which strings and path objects stay as written. Default: none. */
  ignoredPaths?: readonly string[] | undefined;
  /** Your own tags, by names that start with `!`. */
  tags?: Readonly<Record<string, TagFunction>> | undefined;
  /** Your own variable sources, by name. */
  sources?: Readonly<Record<string, SourceFunction>> | undefined;
  /** Parsers for other file formats, by extension. They may be async. */
  loaders?: Readonly<Record<string, (text: string, file: string) => unknown>> | undefined;
  /** `'keep'` makes an unknown tag a value `{ tag, value }` that `dump` writes back. Default: `'error'`. */
  unknownTags?: 'error' | 'keep' | undefined;
  /** A js-yaml schema with your own types to build on. Imported files are then parsed with it too. */
  baseSchema?: object | undefined;
  /** The js-yaml that the schema is for. Default: the installed one. */
  yaml?: object | undefined;
  /** Checks the result. Its output becomes the result, and each issue is an INVALID problem. */
  validate?: StandardSchema<Result> | undefined;
  /**
   * How to close what a function or class makes, by its path in the data: a method's name, a function, or `true` for
   * `Symbol.asyncDispose` or `Symbol.dispose`. Default: instances made with `new` are closed through those symbols.
   */
  dispose?: Readonly<Record<string, Closing>> | undefined;
  /** How many calls may be in flight at once. Default: 64. */
  concurrency?: number | undefined;
  /** How many milliseconds to wait for one call, or for one object to close. Default: no limit. */
  timeout?: number | undefined;
  /** Makes the load reject at once with the signal's reason, and start nothing new. */
  signal?: Signal | undefined;
  limits?: Limits | undefined;
  /** Gets each warning. js-yaml's own are passed on only when this is set. Default: `process.emitWarning`. */
  onWarning?: ((warning: Problem & Error) => void) | undefined;
  /** As in js-yaml: a repeated key overrides instead of failing. Default: `false`. */
  json?: boolean | undefined;
}

/** The options of the functions that run no code. */
export interface DryOptions extends Options {
  /** Takes the environment and secret files as unknown, so that what is missing from them is no fault. Default: `false`. */
  anyEnv?: boolean | undefined;
}
