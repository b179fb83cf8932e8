import { existsSync, statSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { didYouMean, nearest, suggesting } from '../../../tags/keys/suggest.js';
import { isAssignment } from '../../core/settings/accept-options.js';
import { FLAGS, takesFlag, type CommandName, type Flags } from './flags.js';
import { COMMANDS } from './help.js';
import { UsageError } from './usage-error.js';

export interface Invocation {
  readonly command: CommandName;
  /** Files, and for `get` and `explain` the key path after the file. */
  readonly operands: string[];
  readonly format: string;
  readonly flags: Flags;
}

const WORDS = Object.keys(COMMANDS).slice(1);

/** The names of output files that choose a format. */
const FILE_NAMES: Partial<Record<string, RegExp>> = { json: /\.json$/i, dotenv: /\.env(?:\.(?!json$)[^/\\]*)?$/i };

export function parseInvocation(args: string[]): Invocation {
  const { values: flags, positionals } = parse(args);
  const command = commandOf(positionals);
  const operands = [
    ...(flags.input === undefined ? [] : [flags.input]),
    ...positionals.slice(command === 'resolve' ? 0 : 1),
  ];
  const { formats } = COMMANDS[command];
  const format = flags.format ?? formats.find((one) => FILE_NAMES[one]?.test(flags.output ?? '')) ?? formats[0];
  const invocation = { command, operands, format, flags };
  const mistake = flags.help || flags.version ? undefined : (wrongOperands(invocation) ?? wrongFlags(invocation));
  if (mistake) throw new UsageError(mistake);
  return invocation;
}

/** `yaml-fill show` resolves a file named `show` if there is one, as it did before that command existed. */
function commandOf([first, ...rest]: string[]): CommandName {
  if (!WORDS.includes(first)) return 'resolve';
  const mayBeFile = rest.length === 0 && first !== 'check' && first !== 'explain';
  return mayBeFile && statSync(first, { throwIfNoEntry: false })?.isFile() ? 'resolve' : (first as CommandName);
}

function wrongOperands({ command, operands, flags }: Invocation): string | undefined {
  const { length } = operands;
  if (command === 'resolve' && length === 0) return 'Name a file to read, or - for standard input.';
  if ((command === 'resolve' || command === 'show' || command === 'graph') && length > 1)
    return `One file is expected, not ${length}.${didYouMean(operands[0], WORDS)}`;
  const meant =
    command === 'resolve' && /^[a-z]+$/.test(operands[0]) && !existsSync(operands[0]) && nearest(operands[0], WORDS);
  if (meant) return `There is no command or file "${operands[0]}".${suggesting(meant).text}`;
  if ((command === 'get' || command === 'explain') && length !== 2) return `${command} takes a file and a key path.`;
  if (command === 'lsp' && length > 0) return 'lsp takes no file: it reads the settings in package.json.';
  if (flags.watch && operands.includes('-')) return '--watch needs a file, not standard input.';
  if (command !== 'resolve' && command !== 'get' && operands.includes('-'))
    return `${command} reads files, not standard input.`;
  return undefined;
}

function wrongFlags({ command, format, flags }: Invocation): string | undefined {
  const stray = Object.keys(flags).find((flag) => !takesFlag(command, flag));
  if (stray) return `--${stray} goes with ${WORDS.filter((name) => takesFlag(name, stray)).join(', ')}.`;
  const { formats } = COMMANDS[command];
  if (flags.format !== undefined && !formats.includes(format))
    return `--format takes ${formats.join(', ') || 'nothing here'}, not "${format}".`;
  if (flags.opt?.some((pair) => pair.indexOf('=') < 1)) return '--opt takes name=value.';
  if (flags.set?.some((pair) => !isAssignment(pair)))
    return '--set takes key=text, key:=json, or ~key to remove a key.';
  return undefined;
}

function parse(args: string[]): { values: Flags; positionals: string[] } {
  try {
    return parseArgs({ args, options: FLAGS, allowPositionals: true });
  } catch (error) {
    const { message } = error as Error;
    const unknown = /^Unknown option '(-+)(.*?)'/.exec(message);
    if (!unknown) throw new UsageError(message.replaceAll('\n', ' '));
    if (unknown[2] === 'stage') throw new UsageError('There is no option --stage. Write --opt stage=NAME.');
    throw new UsageError(
      `There is no option ${unknown[1]}${unknown[2]}.${didYouMean(unknown[2], Object.keys(FLAGS), '--')}`,
    );
  }
}
