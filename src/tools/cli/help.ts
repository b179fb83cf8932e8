export type CommandName = 'resolve' | 'get' | 'show' | 'check' | 'explain' | 'types' | 'lsp';

const FLAG_HELP = {
  input: '-i, --input <file>      the file to read; - is standard input',
  output: '-o, --output <file>     write there, making missing folders',
  ext: '-e, --ext <list>        extensions that a folder import takes (yml,yaml)',
  data: '    --data <file>       a module, YAML or JSON file that !fill can reach',
  options: '    --options <module>  a module with your own tags, sources and loaders',
  opt: '    --opt <name=value>  a value for ${opt:name}; may be repeated',
  set: '    --set <key=text>    override a key; +key adds one, key:=json gives JSON',
  'env-prefix': '    --env-prefix <APP>  let APP__DB__HOST override db.host',
  dotenv: '    --dotenv <file>     a .env file under the environment; may be repeated',
  root: '    --root <folder>     where imported files may be; may be repeated',
  'allow-code': '    --allow-code        let the configuration load modules and !!js/function',
  'keep-tags': '    --keep-tags         keep unknown tags, such as !Ref',
  reveal: '    --reveal            show values from the environment and secret files',
  'any-env': '    --any-env           take the environment and secret files as unknown',
  watch: '-w, --watch             do it again whenever a file changes',
  stdio: '    --stdio             talk on standard input and output, as it always does',
  strict: '    --strict            fail on warnings too',
};

export interface CommandSpec {
  readonly usage: string;
  readonly about: string;
  /** The first is the default. */
  readonly formats: readonly string[];
  readonly flags: readonly (keyof typeof FLAG_HELP)[];
}

const LOADING = [
  'input',
  'output',
  'ext',
  'data',
  'options',
  'opt',
  'set',
  'env-prefix',
  'dotenv',
  'root',
  'allow-code',
  'keep-tags',
  'watch',
] as const;

export const COMMANDS: Record<CommandName, CommandSpec> = {
  resolve: {
    usage: '<file | ->',
    about: 'resolve a file and print it',
    formats: ['yaml', 'json', 'inspect'],
    flags: LOADING,
  },
  get: {
    usage: 'get <file> <key.path>',
    about: 'print one value; a scalar bare',
    formats: ['yaml', 'json', 'inspect'],
    flags: LOADING,
  },
  show: {
    usage: 'show [file]',
    about: 'print it merged, running no code',
    formats: ['yaml'],
    flags: [...LOADING, 'reveal'],
  },
  check: {
    usage: 'check [file]...',
    about: 'find its faults, running no code',
    formats: ['text', 'json'],
    flags: [...LOADING, 'any-env', 'strict'],
  },
  explain: {
    usage: 'explain <file> <key.path>',
    about: 'say where a value came from',
    formats: ['text', 'json'],
    flags: [...LOADING, 'reveal'],
  },
  types: {
    usage: 'types [file]...',
    about: 'write the type of the result',
    formats: [],
    flags: ['options', 'root', 'watch'],
  },
  lsp: { usage: 'lsp', about: 'serve an editor', formats: [], flags: ['stdio'] },
};

/** Each fits a screen of 24 lines. That of `resolve` lists the other commands too. */
export function helpOf(command: CommandName): string {
  const { formats, flags } = COMMANDS[command];
  const listed = command === 'resolve' ? Object.values(COMMANDS) : [COMMANDS[command]];
  const lines = [
    ...listed.map(({ usage, about }, index) => `${index ? '      ' : 'Usage:'} yaml-fill ${usage.padEnd(27)}${about}`),
    ...flags.map((flag) => `  ${FLAG_HELP[flag]}`),
    ...(formats.length > 1 ? [`      --format <name>     ${formats.join(', ')}`] : []),
    '  -c, --compact errors    -t, --trace stacks    -v, --version    -h, --help',
    ...(command === 'resolve' ? ['Each command has a help of its own, as in: yaml-fill explain --help'] : []),
  ];
  return `${lines.join('\n')}\n`;
}
