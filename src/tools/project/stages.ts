import type { Entries } from '../../../tags/keys/mapping.js';
import { suggesting } from '../../../tags/keys/suggest.js';
import { disputedNumber } from '../../core/folder/disputed-numbers.js';
import type { Problem } from '../../core/problems/config-error.js';
import { escapeControls, formatPosition } from '../../core/problems/format.js';
import { fileParserWith, type Parser } from '../../core/schema/file-schema.js';
import type { DryOptions } from '../../core/settings/options.js';
import type { ToolOptions } from '../../core/settings/settings.js';
import { withRoot } from './root.js';
import { isFolder, type Project, type ProjectWithEntry } from './settings.js';

/** A problem of a project, with the `opt` of each stage that it is in, if there are several. */
export interface StagedProblem extends Problem {
  readonly stages?: readonly Entries[];
}

/** The stages that agree with the given `opt`, or else all of them, each with that `opt` over its own. */
export function stagesWith({ stages }: Project, given: object = {}): Entries[] {
  const agrees = (stage: Entries): boolean =>
    Object.entries(given).every(
      ([name, value]) => !Object.hasOwn(stage, name) || String(stage[name]) === String(value),
    );
  // The stage's own values win, because a command line gives only text.
  const chosen = stages.some(agrees)
    ? stages.filter(agrees).map((stage) => ({ ...given, ...stage }))
    : stages.map((stage) => ({ ...stage, ...given }));
  return [...new Map(chosen.map((stage) => [JSON.stringify(stage), stage])).values()];
}

/** A project's options for one stage, under those that were given. */
export function optionsFor({ options, entry, data }: ProjectWithEntry, opt: Entries, given: DryOptions): ToolOptions {
  const [tags, sources] = [
    { ...options.tags, ...given.tags },
    { ...options.sources, ...given.sources },
  ];
  const forFolder = isFolder(entry) && folderOptions(opt, data !== undefined);
  return withRoot({ ...forFolder, ...options, ...given, tags, sources, opt }, entry);
}

/**
 * The drop-in runs a folder's modules, so they are no error; the tools that get these options never run them. A folder
 * with no data map is most likely read by the drop-in, so its numbers are read in the same way.
 */
function folderOptions({ NODE_APP_INSTANCE: instance, HOST: host }: Entries, projectHasData: boolean): ToolOptions {
  const layerChoice = { ...(typeof instance === 'string' && { instance }), ...(typeof host === 'string' && { host }) };
  return { allowCode: true, projectHasData, layerChoice, parser: projectHasData ? undefined : dropInNumberParser };
}

/**
 * Reads 60_000 and 1:30 as the drop-in does, and a file mode such as 0755 if the installed js-yaml takes it as octal.
 * Any other number with a zero in front is left to our own parser, and so gets NUMBER_CHANGED.
 */
const dropInNumberParser: Parser = (text, options) => {
  const documents = parseWithDisputedNumbers(text, options);
  for (const written of options.respelt.keys()) if (isFileMode(written)) options.respelt.delete(written);
  return documents;
};

const parseWithDisputedNumbers = fileParserWith([
  { ...disputedNumber, resolve: (text) => disputedNumber.resolve(text) && (/[_:]/.test(text) || isFileMode(text)) },
]);

const isFileMode = (text: string): boolean =>
  /^0[4-7][0-7]{2}$/.test(text) && disputedNumber.construct(text) !== Number(text);

export function stageName(opt: Entries): string {
  const pairs = Object.entries(opt).map(
    ([name, value]) => `${name}=${typeof value === 'string' ? value : JSON.stringify(value)}`,
  );
  return escapeControls(pairs.join(' ')) || 'no opt';
}

/** What follows the text of a problem that is in these stages. */
export const stagesLabel = (stages: readonly Entries[]): string => ` [${stages.map(stageName).join(', ')}]`;

/** Lists each problem once. Where there are several stages, its first line ends with those that it is in. */
export function acrossStages(results: readonly { opt: Entries; problems: readonly Problem[] }[]): StagedProblem[] {
  if (results.length === 1) return [...results[0].problems];
  const found = new Map<string, { problem: Problem; heading: string; stages: Set<Entries> }>();
  for (const { opt, problems } of results) {
    for (const problem of problems) {
      const [heading] = problem.message.split('\n', 1);
      const identity = identityOf(problem);
      const known = found.get(identity) ?? { problem, heading, stages: new Set() };
      found.set(identity, known);
      known.stages.add(opt);
    }
  }
  return [...found.values()].map(({ problem, heading, stages }) => ({
    ...problem,
    message: `${heading}${stagesLabel([...stages])}${problem.message.slice(heading.length)}`,
    stages: [...stages],
  }));
}

/** The same mistake may get a different suggestion in each stage, so the suggestion is left out. */
function identityOf(problem: Problem): string {
  const { code, path, text, suggestion } = problem;
  const complaint = suggestion === undefined ? text : text.replace(suggesting(suggestion).text, '');
  return [formatPosition(problem), code, path, complaint].join('\0');
}

/** Two lists of problems as one, in the order of each file's lines. A problem that both lists have is kept once. */
export function joinProblems(first: readonly Problem[], second: readonly Problem[]): Problem[] {
  const isIn = (problem: Problem): boolean =>
    first.some((other) => other.code === problem.code && formatPosition(other) === formatPosition(problem));
  const all = [...first];
  for (const problem of second.filter((one) => !isIn(one))) {
    const next = all.findIndex(({ file, line = 0 }) => file === problem.file && line > (problem.line ?? 0));
    all.splice(next < 0 ? all.length : next, 0, problem);
  }
  return all;
}
