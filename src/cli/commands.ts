import path from 'node:path';
import { fitsInText } from '../../tags/keys/mapping.js';
import { checkOperation } from '../inspect/check.js';
import { explainOperation } from '../inspect/explain.js';
import { inert } from '../inspect/inert.js';
import { showOperation } from '../inspect/show.js';
import { documentsOperation } from '../load/operations.js';
import { workingFolder } from '../platform/paths.js';
import { escapeControls, formatPosition } from '../problems/format.js';
import { projectsFrom, projectsOf, type Project } from '../project/settings.js';
import { acrossStages, optionsIn, stagesWith } from '../project/stages.js';
import type { Workspace } from '../project/workspace.js';
import type { Operation } from '../resolve/drive.js';
import { enterStream } from '../resolve/entry.js';
import { DEFAULT_LIMITS } from '../settings/accept-options.js';
import { absolute } from '../settings/locate.js';
import type { DryOptions } from '../settings/options.js';
import { createSettings, fileSettings } from '../settings/settings.js';
import { UsageError, type Invocation } from './arguments.js';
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

/** What a command is given beside its arguments. */
export interface Means {
  readonly options: DryOptions;
  readonly paint: Paint;
  readonly workspace: Workspace;
  /** Does an operation that may run code. */
  readonly load: <T>(operation: Operation<T>) => Promise<T>;
}

type Command = (invocation: Invocation, means: Means) => Outcome | Promise<Outcome>;

const count = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? '' : 's'}`;

async function documentsOf(file: string, options: DryOptions, load: Means['load']): Promise<unknown[]> {
  const source = file === '-' ? await readStandardInput(DEFAULT_LIMITS.fileBytes) : undefined;
  const settings = source ? createSettings(withRoot(options, file)) : fileSettings(file, withRoot(options, file));
  return load(documentsOperation(settings, (pass) => enterStream(source, pass, true)));
}

const resolve: Command = async ({ operands: [file], format }, { options, paint, load }) => ({
  result: renderAll(await documentsOf(file, options, load), format, DEFAULT_LIMITS, paint !== unpainted),
});

const get: Command = async ({ operands: [file, key], format }, { options, paint, load }) => {
  const values = await documentsOf(file, { ...options, key }, load);
  if (!values.every((value) => value === null || fitsInText(value)))
    return { result: renderAll(values, format, DEFAULT_LIMITS, paint !== unpainted) };
  const result = values.map((value) => String(value).replace(/\n?$/, '\n')).join('');
  // A script gets the very text, and only a terminal is spared its control characters.
  return { result: process.stdout.isTTY ? result.split('\n').map(escapeControls).join('\n') : result };
};

/** The settings for each file that is named, or else those of each entry of the project. */
function projectsNamed(files: string[], { workspace }: Means): (Project & { entry: string })[] {
  const from = (folder: string): Project[] => projectsFrom(folder, (file) => workspace.read(file));
  const named = files.map((file) => absolute(file)).flatMap((file) => projectsOf(file, from(path.dirname(file))));
  const projects = (files.length > 0 ? named : from(workingFolder())).filter(
    (one): one is Project & { entry: string } => one.entry !== undefined,
  );
  if (projects.length === 0)
    throw new UsageError('Name a file to read, or give "entry" under "yaml-fill" in package.json.');
  return projects;
}

/** A file, with the options of the first stage that fits the flags. */
function firstStage(files: string[], { flags }: Invocation, means: Means): [string, DryOptions & { reveal?: boolean }] {
  const [project, ...others] = projectsNamed(files, means);
  if (files.length === 0 && others.length > 0)
    throw new UsageError('Name a file to read, as the project has several entries.');
  const [opt] = stagesWith(project, means.options.opt);
  return [project.entry, { ...withRoot(optionsIn(project, opt, means.options), project.entry), reveal: flags.reveal }];
}

const show: Command = (invocation, means) => {
  const documents = means.workspace.run(showOperation(...firstStage(invocation.operands, invocation, means)));
  return { result: renderAll(documents, 'shown', DEFAULT_LIMITS, false) };
};

const check: Command = ({ operands, format, flags }, means) => {
  const { options, paint, workspace } = means;
  const files = new Set<string>();
  const problems = projectsNamed(operands, means).flatMap((project) => {
    const results = stagesWith(project, options.opt).map((opt) => {
      const found = workspace.run(
        checkOperation(project.entry, withRoot(optionsIn(project, opt, options), project.entry)),
      );
      for (const read of found.files) files.add(read);
      return { opt, problems: found.problems };
    });
    return acrossStages(results);
  });
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  const hasFaults = (flags.strict ? problems.length : errors) > 0;
  if (format === 'json') {
    return {
      result: jsonText({ problems: problems.map((problem) => ({ ...problem, cause: undefined })), files: [...files] }),
      hasFaults,
    };
  }
  const summary = `${count(errors, 'error')} and ${count(problems.length - errors, 'warning')} in ${count(files.size, 'file')}.\n`;
  return { result: problemText(problems, flags, paint), summary, hasFaults };
};

const explain: Command = (invocation, means) => {
  const { operands, format } = invocation;
  const [{ paint }, keyPath] = [means, operands[1]];
  const [file, options] = firstStage(operands.slice(0, 1), invocation, means);
  const told = means.workspace.run(explainOperation(file, keyPath, options));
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

export const commands: Record<Invocation['command'], Command> = { resolve, get, show, check, explain };
