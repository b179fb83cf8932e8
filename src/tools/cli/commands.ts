import { fitsInText } from '../../../tags/keys/mapping.js';
import { documentsOperation } from '../../core/load/operations.js';
import { escapeControls, formatPosition } from '../../core/problems/format.js';
import { Secrets } from '../../core/problems/secrets.js';
import { enterStream } from '../../core/resolve/entry.js';
import { DEFAULT_LIMITS } from '../../core/settings/accept-options.js';
import type { DryOptions } from '../../core/settings/options.js';
import { createSettings, fileSettings } from '../../core/settings/settings.js';
import { explainOperation } from '../../inspect/explain.js';
import { printable } from '../../inspect/printable.js';
import { showOperation } from '../../inspect/show.js';
import { refuseTooLarge } from '../../inspect/size.js';
import { withRoot } from '../project/root.js';
import { checkCommand } from './check.js';
import type { Command, CommandContext } from './command.js';
import { envCommand } from './env.js';
import type { CommandName } from './flags.js';
import { graphCommand } from './graph.js';
import { readStandardInput } from './inputs.js';
import { inspected, render, type Loaded } from './output.js';
import { firstStage } from './projects.js';
import { jsonText, unpainted } from './terminal.js';
import { typesCommand } from './types.js';

async function loadDocuments(file: string, options: DryOptions, load: CommandContext['load']): Promise<Loaded> {
  const source = file === '-' ? await readStandardInput(DEFAULT_LIMITS.fileBytes) : undefined;
  const settings = source ? createSettings(withRoot(options, file)) : fileSettings(file, withRoot(options, file));
  const operation = documentsOperation(settings, (pass) => enterStream(source, pass, true));
  let secrets = new Secrets();
  const documents = await load({
    ...operation,
    work(pass, context) {
      ({ secrets } = pass);
      return operation.work(pass, context);
    },
  });
  return { documents, secrets };
}

const resolve: Command = async ({ operands: [file], format }, { options, paint, load }) => ({
  result: render(await loadDocuments(file, options, load), format, paint !== unpainted),
});

const get: Command = async ({ operands: [file, key], format }, { options, paint, load }) => {
  const loaded = await loadDocuments(file, { ...options, key }, load);
  if (!loaded.documents.every((value) => value === null || fitsInText(value)))
    return { result: render(loaded, format, paint !== unpainted) };
  const result = loaded.documents.map((value) => String(value).replace(/\n?$/, '\n')).join('');
  // A script needs the exact text, so control characters are escaped only for a terminal.
  return { result: process.stdout.isTTY ? result.split('\n').map(escapeControls).join('\n') : result };
};

const show: Command = (invocation, context) => ({
  result: context.workspace.run(showOperation(...firstStage(invocation.operands, invocation, context))),
});

const explain: Command = (invocation, context) => {
  const { operands, format } = invocation;
  const [{ paint }, keyPath] = [context, operands[1]];
  const [file, options] = firstStage(operands.slice(0, 1), invocation, context);
  const explanation = context.workspace.run(explainOperation(file, keyPath, options));
  const [value, steps] = [printable(explanation.value), explanation.steps];
  refuseTooLarge(value, DEFAULT_LIMITS);
  if (format === 'json') return { result: jsonText({ value, steps }) };

  const shown = inspected(value, paint !== unpainted);
  const places = steps.map(formatPosition);
  const width = places.reduce((widest, place) => Math.max(widest, place.length), 0);
  const lines = steps.map(
    ({ message }, index) => `  ${paint('cyan', places[index].padEnd(width))}  ${escapeControls(message)}\n`,
  );
  return { result: `${paint('bold', escapeControls(keyPath || '(the root)'))} = ${shown}${lines.join('')}` };
};

export const commands: Record<Exclude<CommandName, 'lsp'>, Command> = {
  resolve,
  get,
  show,
  check: checkCommand,
  explain,
  env: envCommand,
  graph: graphCommand,
  types: typesCommand,
};
