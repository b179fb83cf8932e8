import type { Entries } from '../../../tags/keys/mapping.js';
import { Fault } from '../../../tags/vocabulary/fault.js';
import { keysTo, type Place } from '../../../tags/vocabulary/place.js';
import type { FileEntry } from '../../../tags/vocabulary/tag.js';
import type { ConfinedFiles } from '../../core/files/files.js';
import { RUNTIME_FILE, VARIABLE_MAP } from '../../core/folder/layer-files.js';
import { dryOperation, evaluateKnown, type DryRun } from '../../inspect/dry-run.js';
import { isFolder, type ProjectWithEntry } from './settings.js';
import { optionsFor } from './stages.js';
import type { Workspace } from './workspace.js';

/** A project whose entry is a folder has a stage for each of its stage files, unless the settings name the stages. */
export function withFolderStages(project: ProjectWithEntry, workspace: Workspace): ProjectWithEntry {
  if (!isFolder(project.entry) || project.stages.some((opt) => Object.hasOwn(opt, 'stage'))) return project;
  const names = stagesIn(project, workspace);
  if (names.length === 0) return project;
  const stages = stagesNamed(names);
  return { ...project, stages: project.stages.flatMap((opt) => stages.map((stage) => ({ ...opt, ...stage }))) };
}

/** The stage of a program that names none. It needs no file. */
export const DEFAULT_STAGE = 'development';

/** A file for one instance or one host is no stage by itself. It is checked over the stage that it names. */
function stagesNamed(names: readonly string[]): Entries[] {
  const [plain, variants]: Entries[][] = [[], []];
  for (const name of names) {
    const [, base, instance] = /^(.+)-(\d+)$/.exec(name) ?? [];
    const stage = names.find((other) => name.endsWith(`-${other}`));
    const host = stage && name.slice(0, -stage.length - 1);
    if (instance && names.includes(base)) variants.push({ stage: base, NODE_APP_INSTANCE: instance });
    else if (instance && ['default', 'local'].includes(base)) variants.push({ NODE_APP_INSTANCE: instance });
    else if (host && /\d$|\./.test(host)) variants.push({ stage, HOST: host });
    else plain.push({ stage: name });
  }
  // A team that has a dev.yml does not run without a stage.
  if (!names.some((name) => name.startsWith('dev'))) plain.unshift({ stage: DEFAULT_STAGE });
  return [...plain, ...variants.map((variant) => ({ ...plain[0], ...variant }))];
}

/** The modules that are layers of a folder's stages. No tool runs them. */
export function moduleLayersOf(project: ProjectWithEntry, workspace: Workspace): string[] {
  if (!isFolder(project.entry)) return [];
  const stages = project.stages.map(({ stage }) => stage);
  const isLayer = (name: string): boolean =>
    /^(?:default|local|production|staging|test)$/.test(name) || stages.includes(name);
  let layers: string[] = [];
  runQuietly(project, workspace, 'default', {
    *work(_roots, _context, pass) {
      const modules = pass.filesOf(pass.settings).matching(project.entry, /\.(?:[cm]?js|ts)$/);
      layers = modules.filter((file) => isLayer(nameOf(file).replace(/^local-/, ''))).map(({ path }) => path);
    },
  });
  return layers;
}

const nameOf = ({ steps, extension }: FileEntry): string => steps[0].slice(0, -extension.length);

const YAML_OR_JSON = /^[^.,][^,]*\.(?:ya?ml|json5?)$/;

/** Such a layer would fail only when its stage is deployed. Other names, such as log4j.properties, are seldom stages. */
const STAGE_IN_ANOTHER_FORMAT =
  /^(?:local-[^,]+|dev|development|test|testing|ci|qa|uat|stage|staging|prod|production)\.(?:toml|hjson|cson|properties|xml|coffee|iced)$/;

function stagesIn(project: ProjectWithEntry, workspace: Workspace): string[] {
  let candidates: Candidate[] = [];
  let mayImport = false;
  runQuietly(project, workspace, 'default', {
    *work(_roots, _context, pass) {
      const files = pass.filesOf(pass.settings);
      const found = [YAML_OR_JSON, STAGE_IN_ANOTHER_FORMAT].flatMap((pattern) =>
        files.matching(project.entry, pattern),
      );
      const texts = found.map((file) => textOf(file, files));
      candidates = found.flatMap((file, index) =>
        YAML_OR_JSON.test(file.steps[0]) && isList(texts[index]) ? [] : candidateOf(file),
      );
      mayImport = texts.some((text) => /!import\/|file\(/.test(text));
    },
  });

  const stages = [...new Set(candidates.map(({ stage }) => stage))];
  const parts = new Set(mayImport ? stages.flatMap((stage) => importedParts(project, workspace, stage)) : []);
  return stages.filter((stage) => candidates.some((one) => one.stage === stage && !parts.has(one.file.real)));
}

/** The files that a stage imports whole under some key. Their keys do not belong at the root, so they are no stages. */
function importedParts(project: ProjectWithEntry, workspace: Workspace, stage: string): (string | undefined)[] {
  const parts = new Set<string | undefined>();
  const onBind = (_term: unknown, { scope: { importedAt, selection, real } }: Place): void => {
    if (importedAt && !selection && keysTo(importedAt).length > 0) parts.add(real);
  };
  const work: DryRun<void>['work'] = ([root], context) => evaluateKnown([root.term], context);
  runQuietly(project, workspace, stage, { mode: { onBind }, work });
  return [...parts];
}

/** Problems are dropped here, as the check of each stage reports them. */
function runQuietly(project: ProjectWithEntry, workspace: Workspace, stage: string, run: DryRun<void>): void {
  const options = optionsFor(project, { ...project.stages[0], stage }, {});
  workspace.run(dryOperation(project.entry, options, { ...run, conclude: () => undefined }));
}

interface Candidate {
  readonly stage: string;
  readonly file: FileEntry;
}

/** The files of other tools, which often lie in a config folder too. */
const OF_OTHER_TOOLS = /^(?:package(?:-lock)?|[jt]sconfig(?:\..+)?|.+\.schema)$/;

function candidateOf(file: FileEntry): Candidate[] {
  const name = nameOf(file);
  const isInEveryStage = ['default', 'local', VARIABLE_MAP].includes(name) || file.steps[0] === RUNTIME_FILE;
  return isInEveryStage || OF_OTHER_TOOLS.test(name) ? [] : [{ stage: name.replace(/^local-(?!\d*$)/, ''), file }];
}

function textOf(file: FileEntry, files: ConfinedFiles): string {
  try {
    return files.text(file);
  } catch (error) {
    if (error instanceof Fault) return '';
    throw error;
  }
}

/** A list cannot be a layer, so it is data that the program reads for itself. */
function isList(text: string): boolean {
  const firstLine = text.split('\n').find((line) => !/^\s*(?:#|\/\/|---\s*$|$)/.test(line));
  return /^\s*(?:\[|-(?:\s|$))/.test(firstLine ?? '');
}
