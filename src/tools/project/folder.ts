import { VARIABLE_MAP, RUNTIME_FILE } from '../../core/folder/layer-files.js';
import { Fault } from '../../../tags/vocabulary/fault.js';
import type { FileEntry } from '../../../tags/vocabulary/tag.js';
import type { ConfinedFiles } from '../../core/files/files.js';
import { checkOperation } from '../../inspect/check.js';
import { dryOperation } from '../../inspect/dry-run.js';
import { isFolder, type ProjectWithEntry } from './settings.js';
import { optionsFor } from './stages.js';
import type { Workspace } from './workspace.js';

/** A project whose entry is a folder has a stage for each of its stage files, unless the settings name the stages. */
export function withFolderStages(project: ProjectWithEntry, workspace: Workspace): ProjectWithEntry {
  if (!isFolder(project.entry) || project.stages.some((opt) => Object.hasOwn(opt, 'stage'))) return project;
  const names = stagesIn(project, workspace);
  if (names.length === 0) return project;
  return { ...project, stages: project.stages.flatMap((opt) => names.map((stage) => ({ ...opt, stage }))) };
}

function stagesIn(project: ProjectWithEntry, workspace: Workspace): string[] {
  const [opt] = project.stages;
  let candidates: Candidate[] = [];
  workspace.run(
    dryOperation(project.entry, optionsFor(project, opt, {}), {
      *work(_roots, _context, pass) {
        candidates = candidatesIn(project.entry, pass.filesOf(pass.settings));
        return undefined;
      },
      conclude: () => undefined,
    }),
  );

  // A file that a layer imports is a part of that layer, and its keys belong somewhere below the root.
  const imported = new Set<string | undefined>();
  const stages = [...new Set(candidates.map(({ stage }) => stage))];
  for (const stage of stages) {
    const check = checkOperation(project.entry, optionsFor(project, { ...opt, stage }, {}));
    workspace.run({
      ...check,
      mode: { isDry: true, onBind: (_, { scope }) => void (scope.importedAt && imported.add(scope.real)) },
    });
  }
  return stages.filter((stage) => candidates.some((one) => one.stage === stage && !imported.has(one.file.real)));
}

interface Candidate {
  readonly stage: string;
  readonly file: FileEntry;
}

/** The files of other tools, which often lie in a config folder too. */
const OF_OTHER_TOOLS = /^(?:package(?:-lock)?|[jt]sconfig(?:\..+)?|.+\.schema)$/;

function candidatesIn(folder: string, files: ConfinedFiles): Candidate[] {
  return files.matching(folder, /^[^.,][^,]*\.(?:ya?ml|json5?)$/).flatMap((file) => {
    const [fileName] = file.steps;
    const name = fileName.slice(0, -file.extension.length);
    const isInEveryStage = ['default', 'local', VARIABLE_MAP].includes(name) || fileName === RUNTIME_FILE;
    if (isInEveryStage || OF_OTHER_TOOLS.test(name) || isList(file, files)) return [];
    return [{ stage: name.replace(/^local-(?=.)/, ''), file }];
  });
}

/** A list is data that the program reads for itself, as it cannot be a layer. */
function isList(file: FileEntry, files: ConfinedFiles): boolean {
  try {
    const lines = files.text(file).split('\n');
    const first = lines.find((line) => !/^\s*(?:#|\/\/|---\s*$|$)/.test(line));
    return /^\s*(?:\[|-(?:\s|$))/.test(first ?? '');
  } catch (error) {
    // The check of that stage reports it.
    if (error instanceof Fault) return false;
    throw error;
  }
}
