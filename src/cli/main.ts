import { writeAtomically } from '../platform/write.js';
import { ConfigError, type Problem } from '../problems/config-error.js';
import { escapeControls } from '../problems/format.js';
import { SettingsError } from '../project/settings.js';
import { workspaceOn } from '../project/workspace.js';
import { runAsync } from '../resolve/drive.js';
import { parseInvocation, UsageError, type Flags } from './arguments.js';
import { commands } from './commands.js';
import { helpOf } from './help.js';
import { optionsOf } from './inputs.js';
import { framesOf, painterFor, print, problemText, unpainted } from './terminal.js';

/** The build puts the package's version here. */
declare const VERSION: string;

async function main(args: string[]): Promise<number> {
  let flags: Flags = {};
  try {
    const invocation = parseInvocation(args);
    flags = invocation.flags;
    if (flags.help || flags.version) {
      await print(process.stdout, flags.help ? helpOf(invocation.command) : `${VERSION}\n`);
      return 0;
    }

    const options = await optionsOf(flags);
    if (invocation.command === 'resolve' || invocation.command === 'get')
      options.onWarning = (warning) => warn(warning, flags);
    const toFile = flags.output !== undefined && flags.output !== '-' ? flags.output : undefined;
    const outcome = await commands[invocation.command](invocation, {
      options,
      paint: toFile ? unpainted : painterFor(process.stdout),
      workspace: workspaceOn(),
      load: runAsync,
    });
    if (toFile) writeAtomically(toFile, outcome.result);
    else await print(process.stdout, outcome.result);
    if (outcome.summary) await print(process.stderr, outcome.summary);
    return outcome.hasFaults ? 1 : 0;
  } catch (error) {
    await print(process.stderr, failureText(error, flags));
    return error instanceof UsageError || error instanceof SettingsError ? 2 : 1;
  }
}

/** js-yaml's own warnings are about files that are read correctly all the same. */
function warn(warning: Problem, flags: Flags): void {
  if (warning.code !== 'YAML_WARNING') process.stderr.write(problemText([warning], flags, painterFor(process.stderr)));
}

function failureText(error: unknown, flags: Flags): string {
  const advice = error instanceof UsageError ? ' See yaml-fill --help.' : '';
  const text =
    error instanceof ConfigError
      ? problemText(error.problems, flags, painterFor(process.stderr))
      : `yaml-fill: ${escapeControls((error as Error).message)}${advice}\n`;
  return text + (flags.trace ? `${framesOf(error).join('\n')}\n` : '');
}

process.once('beforeExit', () => {
  process.stderr.write('yaml-fill: a call gave a promise that never settled.\n');
  process.exitCode = 1;
});
// A configuration may have opened a pool or a server, which would keep the process alive.
void main(process.argv.slice(2)).then((status) => process.exit(status));
