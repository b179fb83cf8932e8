import { parseArgs } from 'node:util';
import { didYouMean } from '../../tags/keys/suggest.js';

export const HELP = `Usage: yaml-fill <file | -> [options]        resolve a file and print it
       yaml-fill check <file>... [options]   find its faults, running no code
       yaml-fill explain <file> <key.path>   say where a value came from

  -i, --input <file>      the file to read; - is standard input
  -o, --output <file>     write there, making missing folders
  -e, --ext <list>        extensions that a folder import takes (yml,yaml)
      --format <name>     yaml, json or inspect; check, explain: text or json
      --data <file>       a module, YAML or JSON file that !fill can reach
      --opt <name=value>  a value for \${opt:name}; may be repeated
      --root <folder>     where imported files may be; may be repeated
      --allow-code        let the configuration load modules and !!js/function
      --keep-tags         keep unknown tags, such as !Ref
      --reveal            explain: show values from the environment
  -c, --compact           one line for each error
  -t, --trace             show stack traces
  -v, --version           -h, --help

  yaml-fill config.yml --opt stage=prod -o build/config.json
  yaml-fill check config.yml --data data.mjs
  yaml-fill explain config.yml db.host
`;

const FLAGS = {
  input: { type: 'string', short: 'i' },
  output: { type: 'string', short: 'o' },
  ext: { type: 'string', short: 'e' },
  format: { type: 'string' },
  data: { type: 'string' },
  opt: { type: 'string', multiple: true },
  root: { type: 'string', multiple: true },
  'allow-code': { type: 'boolean' },
  'keep-tags': { type: 'boolean' },
  reveal: { type: 'boolean' },
  compact: { type: 'boolean', short: 'c' },
  trace: { type: 'boolean', short: 't' },
  version: { type: 'boolean', short: 'v' },
  help: { type: 'boolean', short: 'h' },
} as const;

export type Flags = ReturnType<typeof parseArgs<{ options: typeof FLAGS }>>['values'];

export interface Invocation {
  readonly command: 'resolve' | 'check' | 'explain';
  /** Files, and for `explain` the key path after the file. */
  readonly operands: string[];
  readonly format: string;
  readonly flags: Flags;
}

/** A wrong call, as against a fault in the configuration. */
export class UsageError extends Error {}

export function parseInvocation(args: string[]): Invocation {
  const { values: flags, positionals } = parse(args);
  const [first] = positionals;
  const command = first === 'check' || first === 'explain' ? first : 'resolve';
  const operands = [
    ...(flags.input === undefined ? [] : [flags.input]),
    ...positionals.slice(command === 'resolve' ? 0 : 1),
  ];
  const formats = command === 'resolve' ? ['yaml', 'json', 'inspect'] : ['text', 'json'];
  const format = flags.format ?? (flags.output?.toLowerCase().endsWith('.json') ? 'json' : formats[0]);
  if (flags.help || flags.version) return { command, operands, format, flags };

  if (operands.length === 0)
    throw new UsageError(`Name a file to read${command === 'resolve' ? ', or - for standard input' : ''}.`);
  if (command === 'resolve' && operands.length > 1) {
    throw new UsageError(
      `One file is expected, not ${operands.length}.${didYouMean(operands[0], ['check', 'explain'])}`,
    );
  }
  if (command === 'explain' && operands.length !== 2) throw new UsageError('explain takes a file and a key path.');
  if (command !== 'resolve' && operands.includes('-'))
    throw new UsageError(`${command} reads files, not standard input.`);
  if (flags.reveal && command !== 'explain') throw new UsageError('--reveal goes with explain.');
  if (!formats.includes(format)) throw new UsageError(`--format takes ${formats.join(', ')}, not "${format}".`);
  if (flags.opt?.some((pair) => pair.indexOf('=') < 1)) throw new UsageError('--opt takes name=value.');
  return { command, operands, format, flags };
}

function parse(args: string[]): { values: Flags; positionals: string[] } {
  try {
    return parseArgs({ args, options: FLAGS, allowPositionals: true });
  } catch (error) {
    const { message } = error as Error;
    const unknown = /^Unknown option '(-+)(.*?)'/.exec(message);
    if (!unknown) throw new UsageError(message.replaceAll('\n', ' '));
    throw new UsageError(
      `There is no option ${unknown[1]}${unknown[2]}.${didYouMean(unknown[2], Object.keys(FLAGS), '--')}`,
    );
  }
}
