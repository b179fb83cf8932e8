import { Fault } from '../../../tags/vocabulary/fault.js';
import { writeAtomically } from '../../core/platform/write.js';
import { ConfigError, type Problem } from '../../core/problems/config-error.js';
import { escapeControls } from '../../core/problems/format.js';
import { SettingsError } from '../project/settings.js';
import type { Invocation } from './arguments.js';
import type { CommandContext } from './command.js';
import { commands } from './commands.js';
import { dotenvWarnings } from './dotenv-flag.js';
import type { Flags } from './flags.js';
import { framesOf, painterFor, print, problemText, unpainted } from './terminal.js';
import { UsageError } from './usage-error.js';

/** Runs a command once, writes its output, and returns the exit status. */
export async function runCommand(invocation: Invocation, context: Omit<CommandContext, 'paint'>): Promise<number> {
  const { command, flags } = invocation;
  const toFile = flags.output !== undefined && flags.output !== '-' ? flags.output : undefined;
  const onWarning = (warning: Problem): void => warn(warning, flags);
  const options = command === 'resolve' || command === 'get' ? { ...context.options, onWarning } : context.options;
  const paint = toFile ? unpainted : painterFor(process.stdout);
  // `check` lists these among its problems.
  if (command !== 'check') for (const warning of dotenvWarnings(flags)) warn(warning, flags);
  const outcome = await commands[command as keyof typeof commands](invocation, { ...context, options, paint });
  if (toFile) writeAtomically(toFile, outcome.result);
  else await print(process.stdout, outcome.result);
  if (outcome.summary) await print(process.stderr, outcome.summary);
  return outcome.hasFaults ? 1 : 0;
}

/** Prints a warning. js-yaml's own are left out, because the file is read correctly despite them. */
function warn(warning: Problem, flags: Flags): void {
  if (warning.code !== 'YAML_WARNING') process.stderr.write(problemText([warning], flags, painterFor(process.stderr)));
}

/** Prints an error, and returns the exit status. */
export async function fail(error: unknown, flags: Flags): Promise<number> {
  const advice = error instanceof UsageError ? ' See yaml-fill --help.' : '';
  // A result that is too large to print is found after the load, so its error is no `ConfigError`.
  const code = error instanceof Fault ? `${error.code}: ` : '';
  const text =
    error instanceof ConfigError
      ? problemText(error.problems, flags, painterFor(process.stderr))
      : `yaml-fill: ${code}${escapeControls((error as Error).message)}${advice}\n`;
  await print(process.stderr, text + (flags.trace ? `${framesOf(error).join('\n')}\n` : ''));
  return error instanceof UsageError || error instanceof SettingsError ? 2 : 1;
}
