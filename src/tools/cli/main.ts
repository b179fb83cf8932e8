import { runAsync } from '../../core/resolve/run.js';
import { serve } from '../lsp/server.js';
import { workspaceOn } from '../project/workspace.js';
import { parseInvocation } from './arguments.js';
import { optionsOf, type Flags } from './flags.js';
import { helpOf } from './help.js';
import { fail, runCommand } from './run-command.js';
import { print } from './terminal.js';
import { runOnEachChange } from './watch.js';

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
    if (invocation.command === 'lsp') return await serve(VERSION);
    const options = await optionsOf(flags);
    if (flags.watch) return await runOnEachChange(invocation, options);
    return await runCommand(invocation, { options, workspace: workspaceOn(), load: runAsync });
  } catch (error) {
    return fail(error, flags);
  }
}

process.once('beforeExit', () => {
  process.stderr.write('yaml-fill: a call gave a promise that never settled.\n');
  process.exitCode = 1;
});
// A configuration may have opened a pool or a server, which would keep the process alive.
void main(process.argv.slice(2)).then((status) => process.exit(status));
