import { FLAG_SPECS, takesFlag, type CommandName, type FlagSpec } from './flags.js';

export interface CommandSpec {
  readonly usage: string;
  readonly about: string;
  /** The first is the default. */
  readonly formats: readonly string[];
}

export const COMMANDS: Record<CommandName, CommandSpec> = {
  resolve: {
    usage: '<file | ->',
    about: 'resolve a file and print it',
    formats: ['yaml', 'json', 'inspect'],
  },
  get: {
    usage: 'get <file> <key.path>',
    about: 'print one value; a scalar bare',
    formats: ['yaml', 'json', 'inspect'],
  },
  show: {
    usage: 'show [file]',
    about: 'print it merged, running no code',
    formats: ['yaml'],
  },
  check: {
    usage: 'check [file]...',
    about: 'find its errors, running no code',
    formats: ['text', 'json'],
  },
  explain: {
    usage: 'explain <file> <key.path>',
    about: 'say where a value came from',
    formats: ['text', 'json'],
  },
  env: {
    usage: 'env [file]...',
    about: 'list the variables that it reads',
    formats: ['text', 'dotenv', 'json'],
  },
  graph: {
    usage: 'graph [file]',
    about: 'chart its calls for Mermaid',
    formats: [],
  },
  types: {
    usage: 'types [file]...',
    about: 'write the type of the result',
    formats: [],
  },
  lsp: { usage: 'lsp', about: 'serve an editor', formats: [] },
};

/** A command's help, which must fit 24 lines of 80 characters. The help of `resolve` lists the other commands too. */
export function helpOf(command: CommandName): string {
  const { formats } = COMMANDS[command];
  const flags = [...FLAG_SPECS].filter(([name, { help }]) => help && takesFlag(command, name));
  const rare = command === 'resolve' ? flags.filter(([, { isRare }]) => isRare) : [];
  const listed = command === 'resolve' ? Object.values(COMMANDS) : [COMMANDS[command]];
  const lines = [
    ...listed.map(({ usage, about }, index) => `${index ? '      ' : 'Usage:'} yaml-fill ${usage.padEnd(27)}${about}`),
    ...flags.filter((flag) => !rare.includes(flag)).map(([name, spec]) => flagLine(name, spec)),
    ...(rare.length > 0 ? [`      ${rare.map(([name]) => `--${name}`).join(', ')}`] : []),
    ...(formats.length > 1 ? [`      --format <name>     ${formats.join(', ')}`] : []),
    '  -c, --compact errors    -t, --trace stacks    -v, --version    -h, --help',
    ...(command === 'resolve' ? ['Each command has a help of its own, as in: yaml-fill explain --help'] : []),
  ];
  return `${lines.join('\n')}\n`;
}

function flagLine(name: string, { short, value, help }: FlagSpec): string {
  const spelling = `${short ? `-${short}, ` : '    '}--${name}${value ? ` <${value}>` : ''}`;
  return `  ${spelling.padEnd(24)}${help}`;
}
