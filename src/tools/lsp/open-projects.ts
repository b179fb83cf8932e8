import path from 'node:path';
import type { Entries } from '../../../tags/keys/mapping.js';
import { decode } from '../../core/files/decode.js';
import { disk } from '../../core/platform/disk.js';
import type { Problem } from '../../core/problems/config-error.js';
import type { Operation } from '../../core/resolve/run.js';
import { DEFAULT_LIMITS } from '../../core/settings/accept-options.js';
import type { DryOptions } from '../../core/settings/options.js';
import { checkOperation } from '../../inspect/check.js';
import { ParseCache } from '../../live/parse-cache.js';
import { ReadLog } from '../../live/read-log.js';
import { Watcher } from '../../live/watcher.js';
import { hasEntry, projectsFrom, SettingsError, type Project, type ProjectWithEntry } from '../project/settings.js';
import { acrossStages, joinProblems, optionsFor } from '../project/stages.js';
import { workspaceOn, type Workspace } from '../project/workspace.js';
import { describeOperation, type Described } from '../types/describe.js';
import { staleTypes, type ProjectTypes } from '../types/project-types.js';
import { OpenTypes, settingsProblem } from './open-types.js';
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
  private latest: { project: ProjectWithEntry; described: Described[] }[] = [];
  private workspace: Workspace = workspaceOn();

  /** `onChange` is called when the disk has changed under the last survey. */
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
    const latest: OpenProjects['latest'] = [];
    const workspace = workspaceOn({ files: this.unsaved() }, (settings) => log.filesOf(settings));
    const projects = this.projects(workspace, problems);
    await this.types.keepFor(projects, problems);
    const files = this.unsaved();
    for (const project of projects) {
      const run = <T>(operationOf: (file: string, options: DryOptions) => Operation<T>, opt: Entries): T =>
        this.run(operationOf(project.entry, this.optionsOf({ project, opt }, files)), workspace);
      const results = project.stages.map((opt) => {
        const found = run(checkOperation, opt);
        stages.push({
          project,
          opt,
          files: new Set([project.entry, ...found.files].map((file) => disk.realPath(file))),
        });
        return {
          opt,
          problems: found.problems.map((problem) => (problem.file ? problem : { ...problem, file: project.entry })),
        };
      });
      this.types.use(project, (types) => {
        const described = project.stages.map((opt) => run(describeOperation, opt));
        for (const [index, found] of types.problemsOf(described).entries())
          results[index].problems = joinProblems(results[index].problems, found);
        latest.push({ project, described });
        if (project.types) workspace.read(project.types);
      });
      problems.push(...acrossStages(results));
    }
    Object.assign(this, { stages, latest, workspace });
    this.parseCache.sweep();
    this.texts.clear();
    this.watcher.watch(log);
    return problems;
  }

  /** The files of types that are out of date by the last survey. This takes the compiler another round. */
  staleTypes(): Problem[] {
    return this.latest.flatMap(({ project, described }) => {
      const { types: file } = project;
      if (!file || described.some(({ pass }) => pass.reporter.hasFaults)) return [];
      return (
        this.types.use(project, (types) =>
          staleTypes(file, this.workspace.read(file), types.declarationOf(described)),
        ) ?? []
      );
    });
  }

  stagesOf(file: string): Stage[] {
    return this.stages.filter(({ files }) => files.has(file));
  }

  withTypes<T>({ project }: Stage, use: (types: ProjectTypes) => T): T | undefined {
    return this.types.use(project, use);
  }

  /** `edits` takes the place of some files, as when half-typed text has been made to parse. */
  optionsOf({ project, opt }: Pick<Stage, 'project' | 'opt'>, edits = this.unsaved()): DryOptions {
    return optionsFor(project, opt, { anyEnv: true, env: {}, ...(Object.keys(edits).length > 0 && { files: edits }) });
  }

  run<T>(operation: Operation<T>, workspace = workspaceOn()): T {
    return workspace.run({ ...operation, mode: { ...operation.mode, parseCache: this.parseCache } });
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

export function savedText(file: string): string | undefined {
  try {
    return disk.kindOf(file, true) === 'file' ? decode(disk.read(file, DEFAULT_LIMITS.fileBytes)) : undefined;
  } catch {
    return undefined;
  }
}
