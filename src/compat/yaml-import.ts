import * as yaml4 from 'js-yaml-4';
import { importTags } from '../../tags/index.js';
import { jsTags } from '../../tags/plain/js.js';
import { isThunk } from '../../tags/vocabulary/thunk.js';
import { fileOperation } from '../core/load/operations.js';
import { schemaOperation } from '../core/load/parsed.js';
import { writeAtomically } from '../core/platform/write.js';
import { runSync } from '../core/resolve/run.js';
import { acceptOptions } from '../core/settings/accept-options.js';
import type { Dialect } from '../core/settings/dialect.js';
import type { Options } from '../core/settings/options.js';
import type { DumpOptions } from '../dump/options.js';
import { eagerSchema, readingSchema, writingSchema } from './yaml-import-schemas.js';

export interface IOptions extends DumpOptions {
  /** The extensions that a folder import takes. Default: `['.yml', '.yaml']`. */
  ext?: string[] | undefined;
  /** `false` allows `!!js/function`, `!!js/regexp` and `!!js/undefined`. Default: `true`. */
  safe?: boolean | undefined;
  /** These four are js-yaml's. As in yaml-import, `filename` is always that of the file being read. */
  json?: boolean | undefined;
  filename?: string | undefined;
  onWarning?(warning: Error): void;
  listener?(event: 'open' | 'close', state: unknown): void;
}

export type TStrategy = 'sequence' | 'shallow' | 'merge' | 'deep';

export interface IPayload {
  paths: string | string[];
  strategy?: TStrategy;
  data?: unknown;
  recursive?: boolean;
}

/* eslint-disable @typescript-eslint/no-explicit-any -- these are the original's types, which callers rely on */

/** Reads a file with its imports. `schemas` are js-yaml schemas to use in place of the default one. */
export function read(input: string, options?: IOptions | null, schemas?: object[]): any {
  return runSync(fileOperation(input, ...configure(options ?? {}, schemas)));
}

/** Reads a file with its imports, and writes the result to another. */
export function write(input: string, output: string, options?: IOptions | null, schemas?: object[]): void {
  const value: unknown = read(input, options, schemas);
  writeAtomically(output, yaml4.dump(value, { ...options, schema: writingSchema(options?.schema, schemas) }));
}

/** A schema for your own `yaml.load`, whose imports start at `cwd` and are resolved while it loads. */
export function getSchema(cwd: string, options?: IOptions | null, schemas?: object[]): any {
  const [engineOptions, dialect] = configure(options ?? {}, schemas);
  const located = { ...engineOptions, ...acceptOptions({ cwd }) };
  return eagerSchema(
    dialect.language?.tags ?? [],
    (value) => runSync(schemaOperation(value, located, dialect)),
    schemas,
  );
}

export default { read, write, getSchema };

function configure(options: IOptions, schemas: object[] | undefined): [Options, Dialect] {
  const {
    ext,
    safe = true,
    json,
    onWarning,
    listener,
  } = options as Omit<IOptions, 'onWarning' | 'listener'> & Record<string, unknown>;
  const schema = readingSchema(schemas);
  return [
    acceptOptions({ ext, json, root: false, variables: false, allowCode: !safe }),
    {
      reading: {
        parser: (text, own) => yaml4.loadAll(text, { ...own, schema, onWarning, listener }),
        hasUserTypes: schemas !== undefined,
        formats: new Map(),
        emptyFile: ([asParsed]) => asParsed,
      },
      language: {
        tags: safe ? importTags : [...importTags, ...jsTags],
        // Thunks from `getSchema` are for `fill` to resolve later.
        intercept: (parsed) => (isThunk(parsed) && parsed.origin ? 'value' : undefined),
        warnsOfSlips: false,
      },
      folderRules: false,
    },
  ];
}
