import type { parseArgs } from 'node:util';
import { acceptOptions, BOOLEAN } from '../../core/settings/accept-options.js';
import type { DryOptions, Options } from '../../core/settings/options.js';
import { asUsage, readDataFile, readOptions } from './inputs.js';

export type CommandName = 'resolve' | 'get' | 'show' | 'check' | 'explain' | 'env' | 'graph' | 'types' | 'lsp';

/** All that is known of a flag. `type`, `short` and `multiple` are as `util.parseArgs` takes them. */
export interface FlagSpec {
  readonly type: 'string' | 'boolean';
  readonly short?: string;
  readonly multiple?: boolean;
  /** The commands that take it. */
  readonly commands: readonly CommandName[] | 'all';
  /** Its line in `--help`: the name of its value, and what it does. A flag that every command takes has none. */
  readonly value?: string;
  readonly help?: string;
  /** The first screen of help has room for its name only. */
  readonly isRare?: boolean;
  /** The library's options that it stands for, if it stands for any. */
  toOptions?(value: never, fromModule: Options): DryOptions | Promise<DryOptions>;
}

/** The commands that read a configuration. */
const READING = ['resolve', 'get', 'show', 'check', 'explain', 'env', 'graph'] as const;

/** Every flag, in the order of `--help`. */
export const FLAGS = {
  input: {
    type: 'string',
    short: 'i',
    commands: READING,
    value: 'file',
    help: 'the file to read; - is standard input',
  },
  output: { type: 'string', short: 'o', commands: READING, value: 'file', help: 'write there, making missing folders' },
  ext: {
    isRare: true,
    type: 'string',
    short: 'e',
    commands: READING,
    value: 'list',
    help: 'extensions that a folder import takes (yml,yaml)',
    toOptions: (list: string) => ({
      ext: list
        .split(',')
        .map((extension) => extension.trim())
        .filter(Boolean),
    }),
  },
  data: {
    type: 'string',
    commands: READING,
    value: 'file',
    help: 'a module, YAML or JSON file that !fill can reach',
    toOptions: async (file: string) => ({ data: await readDataFile(file) }),
  },
  options: {
    type: 'string',
    commands: [...READING, 'types'],
    value: 'module',
    help: 'a module with your own tags, sources and loaders',
  },
  opt: {
    type: 'string',
    multiple: true,
    commands: READING,
    value: 'name=value',
    help: 'a value for ${opt:name}; may be repeated',
    toOptions: (pairs: string[], { opt }: Options) => ({
      opt: { ...opt, ...Object.fromEntries(pairs.map(splitPair)) },
    }),
  },
  set: {
    type: 'string',
    multiple: true,
    commands: READING,
    value: 'key=text',
    help: 'override a key; also +key=text, key:=json and ~key',
    toOptions: (overrides: string[]) => ({ overrides }),
  },
  'env-prefix': {
    type: 'string',
    commands: READING,
    value: 'APP',
    help: 'let APP__DB__HOST override db.host',
    toOptions: (envPrefix: string) => ({ envPrefix }),
  },
  dotenv: {
    type: 'string',
    multiple: true,
    commands: READING,
    value: 'file',
    help: 'a .env file under the environment; may be repeated',
    toOptions: (dotenv: string[]) => ({ dotenv }),
  },
  root: {
    isRare: true,
    type: 'string',
    multiple: true,
    commands: [...READING, 'types'],
    value: 'folder',
    help: 'where imported files may be; may be repeated',
    toOptions: (root: string[]) => ({ root }),
  },
  'allow-code': {
    isRare: true,
    type: 'boolean',
    commands: READING,
    help: 'let the configuration load modules and !!js/function',
    toOptions: () => ({ allowCode: true }),
  },
  'keep-tags': {
    isRare: true,
    type: 'boolean',
    commands: READING,
    help: 'keep unknown tags, such as !Ref',
    toOptions: () => ({ unknownTags: 'keep' }),
  },
  'shell-variables': {
    isRare: true,
    type: 'boolean',
    commands: READING,
    help: 'read ${NAME} and ${NAME:-text} from the environment',
    toOptions: () => ({ shellVariables: true }),
  },
  watch: { type: 'boolean', short: 'w', commands: [...READING, 'types'], help: 'do it again whenever a file changes' },
  reveal: { type: 'boolean', commands: ['show', 'explain'], help: 'show values from the environment and secret files' },
  'any-env': {
    type: 'boolean',
    commands: ['check'],
    help: 'take the environment and secret files as unknown',
    toOptions: () => ({ anyEnv: true }),
  },
  validate: { type: 'boolean', commands: ['check'], help: 'also run the validate of the --options module' },
  strict: { type: 'boolean', commands: ['check'], help: 'fail on warnings too' },
  stdio: { type: 'boolean', commands: ['lsp'], help: 'talk on standard input and output, as it always does' },
  format: { type: 'string', commands: 'all' },
  compact: { type: 'boolean', short: 'c', commands: 'all' },
  trace: { type: 'boolean', short: 't', commands: 'all' },
  version: { type: 'boolean', short: 'v', commands: 'all' },
  help: { type: 'boolean', short: 'h', commands: 'all' },
  // The language server protocol lets a client add this.
  clientProcessId: { type: 'string', commands: 'all' },
} as const satisfies Record<string, FlagSpec>;

export type Flags = ReturnType<typeof parseArgs<{ options: typeof FLAGS }>>['values'];

export const FLAG_SPECS: ReadonlyMap<string, FlagSpec> = new Map(Object.entries(FLAGS));

export function takesFlag(command: string, flag: string): boolean {
  const commands = FLAG_SPECS.get(flag)?.commands ?? [];
  return commands === 'all' || commands.includes(command as CommandName);
}

/** The library's options for the flags that were given, over those of the `--options` module. */
export async function optionsOf(flags: Flags): Promise<DryOptions> {
  const fromModule = flags.options === undefined ? {} : await readOptions(flags.options);
  const given: DryOptions = {};
  for (const [name, value] of Object.entries(flags)) {
    Object.assign(given, await FLAG_SPECS.get(name)?.toOptions?.(value as never, fromModule));
  }
  return { ...fromModule, ...asUsage('', () => acceptOptions(given, { anyEnv: BOOLEAN })) };
}

function splitPair(pair: string): [name: string, value: string] {
  const equals = pair.indexOf('=');
  return [pair.slice(0, equals), pair.slice(equals + 1)];
}
