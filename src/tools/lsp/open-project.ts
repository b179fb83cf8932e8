import type { Entries } from '../../../tags/keys/mapping.js';
import { disk } from '../../core/platform/disk.js';
import type { Problem } from '../../core/problems/config-error.js';
import type { Operation } from '../../core/resolve/run.js';
import type { DryOptions } from '../../core/settings/options.js';
import { checkOperation } from '../../inspect/check.js';
import { ParseCache } from '../../live/parse-cache.js';
import { ReadLog } from '../../live/read-log.js';
import { Watcher } from '../../live/watcher.js';
import { checkProject, type ProjectReport } from '../check/check-project.js';
import { withFolderStages } from '../project/folder.js';
import type { ProjectWithEntry } from '../project/settings.js';
import { optionsFor, stageName, type StagedProblem } from '../project/stages.js';
import { workspaceOn, type Workspace } from '../project/workspace.js';
import type { Buffers, Contents, FileView } from './buffers.js';
import { OpenTypes } from './open-types.js';

/** One stage of one entry. */
export interface Stage {
  readonly project: OpenProject;
  readonly opt: Entries;
  /** The real path of each file that it reads. While there are errors, it keeps those that it read without them. */
  readonly files: ReadonlySet<string>;
}

/** A problem, with the version of the files that its line counts in. */
export interface FoundProblem {
  readonly problem: StagedProblem & { readonly file: string };
  readonly view: FileView;
  readonly project?: OpenProject;
}

/** These errors never keep an import or a merge from being followed. */
const ERRORS_OF_A_VALUE: readonly string[] = ['WRONG_TYPE', 'VALUE_REQUIRED', 'PATH_NOT_FOUND', 'BAD_CAST'];

/** One entry and its settings, checked again whenever one of its files changes. */
export class OpenProject {
  stages: Stage[] = [];
  problems: FoundProblem[] = [];
  /** That of the last check. */
  report: ProjectReport | undefined;
  /** Something has changed since the last check. */
  isDue = true;
  /** The compiler is started only for a project that the user works in. */
  usesTypes = false;
  readonly types: OpenTypes;
  /** The settings with the stages that a folder has now. */
  private staged: ProjectWithEntry;
  private readonly parseCache = new ParseCache();
  private readonly watcher: Watcher;
  /** The open files at the last check that found no new error. At first there are none, which means the disk. */
  private lastGood: { contents: Contents; errors?: Set<string>; stages?: Stage[] } = { contents: new Map() };

  constructor(
    readonly settings: ProjectWithEntry,
    private readonly buffers: Buffers,
    onChange: () => void,
    onError: (error: unknown) => void,
  ) {
    this.staged = settings;
    const changed = (): void => ((this.isDue = true), onChange());
    this.watcher = new Watcher(undefined, changed, onError);
    this.types = new OpenTypes(settings, changed, onError);
  }

  reads(file: string): boolean {
    return this.stages.some(({ files }) => files.has(file));
  }

  async check(): Promise<void> {
    const ofTypes = this.usesTypes ? await this.types.open() : [];
    this.isDue = false;
    const log = new ReadLog();
    const workspace = workspaceOn({}, (settings) => log.filesOf(settings), this.parseCache);
    const view = this.buffers.view();
    this.staged = withFolderStages(this.settings, workspace);
    const { report, stages, problems } = this.checkWith(view, workspace);
    [this.report, this.stages, this.problems] = [report, stages, problems];
    const isRepaired = [...this.buffers.typed].some(
      ([file, typed]) => this.reads(file) && view.contents.get(file) !== typed,
    );
    if (isRepaired || !this.keepIfGood(view)) this.addLostFiles(workspace);
    this.problems.push(...this.syntaxErrors(view, workspace), ...this.found(ofTypes, view));
    // Reading the file of types has it watched.
    if (this.settings.types) workspace.read(this.settings.types);
    this.parseCache.sweep();
    this.watcher.watch(log);
  }

  /** STALE_TYPES, if it is due. Types that were worked out from a repaired text say nothing of the real one. */
  staleTypes(): Problem[] {
    if (!this.usesTypes || this.problems.some(({ problem }) => problem.code === 'SYNTAX')) return [];
    return this.report?.staleTypes() ?? [];
  }

  /** The versions of the open files in which to look for an answer about one file. The present one comes first. */
  viewsFor(file: string): FileView[] {
    const now = this.buffers.view();
    const good = this.buffers.view(this.lastGood.contents);
    const own = now.contents.get(file);
    const all = [now, own === undefined ? good : good.with(file, own), good];
    const changed = [...now.contents].filter(([name, text]) => good.contents.get(name) !== text);
    return changed.length === 0 ? [now] : all;
  }

  /** The present and the last good version of the other files, each with the given text for one file. */
  viewsWith(file: string, text: string): FileView[] {
    return this.viewsFor(file)
      .slice(0, 2)
      .map((view) => view.with(file, text));
  }

  optionsOf(opt: Entries, view: FileView): DryOptions {
    return optionsFor(this.settings, opt, editorOptions(view));
  }

  run<T>(operation: Operation<T>): T {
    return workspaceOn({}, undefined, this.parseCache).run(operation);
  }

  close(): void {
    this.watcher.stop();
    this.types.close();
  }

  private checkWith(
    view: FileView,
    workspace: Workspace,
  ): { report: ProjectReport; stages: Stage[]; problems: FoundProblem[] } {
    const options = editorOptions(view);
    const report = checkProject(this.staged, { options, workspace, withTypes: (use) => this.types.use(use) });
    const stages = report.stages.map(({ opt, files }) => ({
      project: this,
      opt,
      files: new Set([this.settings.entry, ...files].map((file) => disk.realPath(file))),
    }));
    return { report, stages, problems: this.found(report.problems, view) };
  }

  private found(problems: readonly StagedProblem[], view: FileView): FoundProblem[] {
    return problems.map((problem) => ({
      problem: { ...problem, file: disk.realPath(problem.file ?? this.settings.entry) },
      view,
      project: this,
    }));
  }

  /** Remembers the present files, unless they have a new error. One that was on the disk at the start is not new. */
  private keepIfGood(view: FileView): boolean {
    const errors = this.problems
      .filter(({ problem }) => problem.severity === 'error' && !ERRORS_OF_A_VALUE.includes(problem.code))
      .map(({ problem }) => `${problem.file}\0${problem.text}`);
    const known = (this.lastGood.errors ??= new Set(Object.keys(view.unsaved).length === 0 ? errors : []));
    if (!errors.every((error) => known.has(error))) return false;
    this.lastGood = { contents: view.contents, errors: new Set(errors), stages: this.stages };
    return true;
  }

  /** A half-typed import reaches no file. The files that it did reach are checked as part of the last good version. */
  private addLostFiles(workspace: Workspace): void {
    const { lastGood, buffers } = this;
    let view = buffers.view(lastGood.contents);
    const earlier = (lastGood.stages ??= this.checkWith(view, workspace).stages);
    const lost = new Set(earlier.flatMap(({ files }) => [...files]).filter((file) => !this.reads(file)));
    this.stages = this.stages.map((stage) => {
      const same = earlier.find(({ opt }) => stageName(opt) === stageName(stage.opt));
      return { ...stage, files: new Set([...stage.files, ...(same?.files ?? [])]) };
    });
    if (lost.size === 0) return;
    for (const [file, text] of buffers.readable) if (lost.has(file)) view = view.with(file, text);
    this.problems.push(...this.checkWith(view, workspace).problems.filter(({ problem }) => lost.has(problem.file)));
  }

  /** The syntax error of each file that was checked in a repaired or an earlier version. */
  private syntaxErrors(readable: FileView, workspace: Workspace): FoundProblem[] {
    return [...this.buffers.typed].flatMap(([file, typed]) => {
      const stage = this.stages.find(({ files }) => files.has(file));
      if (!stage || readable.contents.get(file) === typed) return [];
      const view = readable.with(file, typed);
      const { problems } = workspace.run(checkOperation(this.settings.entry, this.optionsOf(stage.opt, view)));
      return this.found(problems, view).filter(({ problem }) => problem.code === 'SYNTAX' && problem.file === file);
    });
  }
}

/** The editor's own environment says nothing of where the program will run. */
function editorOptions({ unsaved }: FileView): DryOptions {
  return { anyEnv: true, env: {}, ...(Object.keys(unsaved).length > 0 && { files: unsaved }) };
}
