import { checkOperation } from '../inspect/check.js';
import { explainOperation } from '../inspect/explain.js';
import { inert } from '../inspect/inert.js';
import { documentsOperation } from '../load/operations.js';
import type { Problem } from '../problems/config-error.js';
import { escapeControls, formatPosition } from '../problems/format.js';
import { runAsync } from '../resolve/drive.js';
import { enterStream } from '../resolve/entry.js';
import { DEFAULT_LIMITS } from '../settings/accept-options.js';
import type { Options } from '../settings/options.js';
import { createSettings, fileSettings } from '../settings/settings.js';
import type { Invocation } from './arguments.js';
import { readStandardInput, withRoot } from './inputs.js';
import { render, renderAll } from './output.js';
import { jsonText, problemText, unpainted, type Paint } from './terminal.js';

export interface Outcome {
  /** For standard output, or the file that `-o` names. */
  readonly result: string;
  /** For standard error. */
  readonly summary?: string;
  readonly hasFaults?: boolean;
}

type Command = (invocation: Invocation, options: Options, paint: Paint) => Promise<Outcome>;

const count = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? '' : 's'}`;

const resolve: Command = async ({ operands: [file], format }, options, paint) => {
  const source = file === '-' ? await readStandardInput(DEFAULT_LIMITS.fileBytes) : undefined;
  const settings = source ? createSettings(withRoot(options, file)) : fileSettings(file, withRoot(options, file));
  const documents = await runAsync(documentsOperation(settings, (pass) => enterStream(source, pass, true)));
  return { result: renderAll(documents, format, DEFAULT_LIMITS, paint !== unpainted) };
};

const check: Command = async ({ operands, format, flags }, options, paint) => {
  let problems: Problem[] = [];
  const files = new Set<string>();
  for (const file of operands) {
    const found = await runAsync(checkOperation(file, withRoot(options, file)));
    problems = problems.concat(found.problems);
    for (const read of found.files) files.add(read);
  }

  const errors = problems.filter(({ severity }) => severity === 'error').length;
  const hasFaults = errors > 0;
  if (format === 'json') {
    return {
      result: jsonText({ problems: problems.map((problem) => ({ ...problem, cause: undefined })), files: [...files] }),
      hasFaults,
    };
  }
  const summary = `${count(errors, 'error')} and ${count(problems.length - errors, 'warning')} in ${count(files.size, 'file')}.\n`;
  return { result: problemText(problems, flags, paint), summary, hasFaults };
};

const explain: Command = async ({ operands: [file, keyPath], format, flags }, options, paint) => {
  const told = await runAsync(explainOperation(file, keyPath, { ...withRoot(options, file), reveal: flags.reveal }));
  const [value, steps] = [inert(told.value), told.steps];
  const shown = render(value, 'inspect', DEFAULT_LIMITS, paint !== unpainted);
  if (format === 'json') return { result: jsonText({ value, steps }) };

  const places = steps.map(formatPosition);
  const width = places.reduce((widest, place) => Math.max(widest, place.length), 0);
  const lines = steps.map(
    ({ message }, index) => `  ${paint('cyan', places[index].padEnd(width))}  ${escapeControls(message)}\n`,
  );
  return { result: `${paint('bold', escapeControls(keyPath || '(the root)'))} = ${shown}${lines.join('')}` };
};

export const commands: Record<Invocation['command'], Command> = { resolve, check, explain };
