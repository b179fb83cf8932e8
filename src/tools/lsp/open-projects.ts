import path from 'node:path';
import { isInside } from '../../core/platform/paths.js';
import { ReadLog } from '../../live/read-log.js';
import { Watcher } from '../../live/watcher.js';
import { hasEntry, projectsFrom, SettingsError, type ProjectWithEntry } from '../project/settings.js';
import { workspaceOn } from '../project/workspace.js';
import { Buffers } from './buffers.js';
import { findPackages } from './find-packages.js';
import { OpenProject, type FoundProblem, type Stage } from './open-project.js';
import { settingsProblem } from './open-types.js';

/** Every project of the editor's workspace, whichever files are open. */
export class OpenProjects {
  readonly buffers = new Buffers();
  /** The folders of the workspace. */
  folders: readonly string[] = [];
  /** The only packages to serve, if the client runs a server for each installed copy of yaml-fill. */
  onlyPackages: readonly string[] | undefined;
  private packages: string[] | undefined;
  private bySettings = new Map<string, OpenProject>();
  private readonly watcher: Watcher;

  /** `onChange` is called when the disk has changed since the last check. */
  constructor(
    private readonly onChange: () => void,
    private readonly onError: (error: unknown) => void,
  ) {
    this.watcher = new Watcher(undefined, onChange, onError);
  }

  get all(): OpenProject[] {
    return [...this.bySettings.values()];
  }

  stagesOf(file: string): Stage[] {
    return this.all.flatMap(({ stages }) => stages.filter(({ files }) => files.has(file)));
  }

  /** Takes an open file's new text. Without a text, the file is closed. */
  edit(file: string, text: string | undefined): void {
    const isNew = !this.buffers.typed.has(file);
    this.buffers.set(file, text);
    if (isNew && this.stagesOf(file).length === 0) this.lookAgain(file);
    for (const project of this.all) project.isDue ||= project.reads(file);
  }

  /** A file may have been made since the last check, which a glob matches or which belongs to a new package. */
  lookAgain(file: string): void {
    this.packages = undefined;
    for (const project of this.all) {
      project.isDue ||= project.reads(file) || isInside(file, path.dirname(project.settings.manifest));
    }
  }

  /** Checks each project that has changed, and gives the problems of all. */
  async checkAll(): Promise<FoundProblem[]> {
    const ofSettings = this.readSettings();
    const open = [...this.buffers.typed.keys()];
    for (const project of this.all) {
      const home = path.dirname(project.settings.manifest);
      const startTypesIf = (isInUse: boolean): void => {
        if (isInUse && !project.usesTypes) project.usesTypes = project.isDue = true;
      };
      startTypesIf([...this.folders, ...open].some((one) => isInside(one, home)));
      if (project.isDue) await project.check();
      const hadTypes = project.usesTypes;
      startTypesIf(open.some((file) => project.reads(file)));
      if (project.usesTypes !== hadTypes) await project.check();
    }
    return [...ofSettings, ...this.all.flatMap(({ problems }) => problems)];
  }

  /** Whether a message about a file must say which entry it is from. */
  isShared(file: string): boolean {
    const readers = this.all.filter((project) => project.reads(file));
    return readers.length > 1 || readers.some(({ settings }) => !isInside(file, path.dirname(settings.manifest)));
  }

  /** A path as the user knows it, which is from the workspace's folder. */
  nameOf(file: string): string {
    const folder = this.folders.find((one) => isInside(file, one));
    return folder === undefined ? file : path.relative(folder, file).replaceAll(path.sep, '/');
  }

  close(): void {
    this.watcher.stop();
    for (const project of this.all) project.close();
  }

  /** Opens the projects that the settings now name, and closes the rest. Gives the problems of the settings. */
  private readSettings(): FoundProblem[] {
    const log = new ReadLog();
    const view = this.buffers.view(this.buffers.typed);
    const workspace = workspaceOn({ files: view.unsaved }, (settings) => log.filesOf(settings));
    const found = new Map<string, ProjectWithEntry>();
    const errors = new Map<string, SettingsError>();
    for (const folder of this.foldersWithSettings()) {
      try {
        const projects = projectsFrom(folder, (file) => workspace.read(file));
        for (const project of projects.filter(hasEntry)) found.set(identityOf(project), project);
      } catch (error) {
        if (error instanceof SettingsError) errors.set(error.file, error);
        else this.onError(error);
      }
    }
    this.watcher.watch(log);

    const { bySettings, buffers, onChange, onError } = this;
    for (const [identity, project] of bySettings) if (!found.has(identity)) project.close();
    this.bySettings = new Map(
      [...found]
        .sort(([, a], [, b]) => a.entry.localeCompare(b.entry))
        .map(([key, settings]) => [key, bySettings.get(key) ?? new OpenProject(settings, buffers, onChange, onError)]),
    );
    return [...errors].map(([file, error]) => ({
      problem: { ...settingsProblem(error, workspace.read(file)), file },
      view,
    }));
  }

  private foldersWithSettings(): Iterable<string> {
    if (this.onlyPackages) return this.onlyPackages;
    this.packages ??= this.folders.flatMap(findPackages);
    const ofOpenFiles = [...this.buffers.typed.keys()].map((file) => path.dirname(file));
    return new Set([...this.folders, ...this.packages, ...ofOpenFiles]);
  }
}

/** The user's tags and sources are functions, of which only the names matter. */
const identityOf = (project: ProjectWithEntry): string =>
  JSON.stringify(project, (_, value: unknown) => (typeof value === 'function' ? null : value));
