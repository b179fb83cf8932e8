import path from 'node:path';
import type { Entries } from '../../../tags/keys/mapping.js';
import { decode } from '../../core/files/decode.js';
import { disk } from '../../core/platform/disk.js';
import type { Problem } from '../../core/problems/config-error.js';
import type { Operation } from '../../core/resolve/run.js';
import type { DryOptions } from '../../core/settings/options.js';
import { ParseCache } from '../../live/parse-cache.js';
import { ReadLog } from '../../live/read-log.js';
import { Watcher } from '../../live/watcher.js';
import { checkProject, type ProjectReport } from '../check/check-project.js';
import { hasEntry, projectsFrom, SettingsError, type Project, type ProjectWithEntry } from '../project/settings.js';
import { optionsFor } from '../project/stages.js';
import { workspaceOn, type Workspace } from '../project/workspace.js';
import type { ProjectTypes } from '../types/project-types.js';
import { OpenTypes, settingsProblem } from './open-types.js';
import { savedText } from './saved-text.js';
import { Text } from './text.js';

/** One stage of one entry. */
export interface Stage {
  readonly project: ProjectWithEntry;
  readonly opt: Entries;
  /** The real path of each file that it reads. */
  readonly files: ReadonlySet<string>;
}

/** The projects that an editor has open, with its unsaved text over the disk. */
export class OpenProjects {
  /** The editor's text of each open file, by real path. */
  readonly buffers = new Map<string, string>();
  /** Where to look for settings, beside the folders of the open files. */
  readonly folders = new Set<string>();
  stages: Stage[] = [];
  private readonly parseCache = new ParseCache();
  private readonly types: OpenTypes;
  private readonly watcher: Watcher;
  private readonly texts = new Map<string, Text>();
  private reports: ProjectReport[] = [];

  /** `onChange` is called when the disk has changed since the last check. */
  constructor(
    onChange: () => void,
    private readonly onError: (error: unknown) => void,
  ) {
    this.watcher = new Watcher(undefined, onChange, onError);
    this.types = new OpenTypes(onChange, onError);
  }

  /** Checks every stage of every project. */
  async checkAll(): Promise<Problem[]> {
    const log = new ReadLog();
    const problems: Problem[] = [];
    const stages: Stage[] = [];
    const workspace = workspaceOn({ files: this.unsaved() }, (settings) => log.filesOf(settings), this.parseCache);
    const projects = this.projects(workspace, problems);
    await this.types.keepFor(projects, problems);
    const options = editorOptions(this.unsaved());
    this.reports = projects.map((project) => {
      const report = checkProject(project, { options, workspace, withTypes: (use) => this.types.use(project, use) });
      for (const { opt, files } of report.stages) {
        stages.push({ project, opt, files: new Set([project.entry, ...files].map((file) => disk.realPath(file))) });
      }
      problems.push(...report.problems.map((problem) => ({ ...problem, file: problem.file ?? project.entry })));
      // Reading the file of types has it watched.
      if (project.types) workspace.read(project.types);
      return report;
    });
    this.stages = stages;
    this.parseCache.sweep();
    this.texts.clear();
    this.watcher.watch(log);
    return problems;
  }

  /** The files of types that are out of date by the last check. This takes the compiler another round. */
  staleTypes(): Problem[] {
    return this.reports.flatMap((report) => report.staleTypes());
  }

  stagesOf(file: string): Stage[] {
    return this.stages.filter(({ files }) => files.has(file));
  }

  withTypes<T>({ project }: Stage, use: (types: ProjectTypes) => T): T | undefined {
    return this.types.use(project, use);
  }

  /** `edits` takes the place of some files, as when half-typed text has been made to parse. */
  optionsOf({ project, opt }: Pick<Stage, 'project' | 'opt'>, edits = this.unsaved()): DryOptions {
    return optionsFor(project, opt, editorOptions(edits));
  }

  run<T>(operation: Operation<T>): T {
    return workspaceOn({}, undefined, this.parseCache).run(operation);
  }

  /** A file from memory counts as inside `root`, so one that the disk has too is left to the disk. */
  unsaved(): Record<string, string> {
    return Object.fromEntries([...this.buffers].filter(([file, text]) => savedText(file) !== decode(text)));
  }

  textOf(file: string): Text {
    const real = disk.realPath(file);
    const known = this.texts.get(real);
    const whole = this.buffers.get(real) ?? savedText(real) ?? '';
    if (known?.whole === whole) return known;
    return this.texts.set(real, new Text(whole)).get(real) as Text;
  }

  close(): void {
    this.watcher.stop();
    this.types.close();
  }

  private projects(workspace: Workspace, problems: Problem[]): ProjectWithEntry[] {
    const byManifest = new Map<string, Project[]>();
    for (const folder of new Set([...this.folders, ...[...this.buffers.keys()].map((file) => path.dirname(file))])) {
      try {
        const found = projectsFrom(folder, (file) => workspace.read(file));
        if (found.length > 0) byManifest.set(found[0].manifest, found);
      } catch (error) {
        if (!(error instanceof SettingsError)) this.onError(error);
        else if (!problems.some(({ file }) => file === error.file))
          problems.push(settingsProblem(error, workspace.read(error.file)));
      }
    }
    return [...byManifest.values()].flat().filter(hasEntry);
  }
}

/** The editor's own environment says nothing of where the program will run. */
function editorOptions(unsaved: Record<string, string>): DryOptions {
  return { anyEnv: true, env: {}, ...(Object.keys(unsaved).length > 0 && { files: unsaved }) };
}
