import { problemWithoutFile, type Problem } from '../../core/problems/config-error.js';
import { ReadLog } from '../../live/read-log.js';
import { Watcher } from '../../live/watcher.js';
import { SettingsError, type Project } from '../project/settings.js';
import { workspaceOn } from '../project/workspace.js';
import { ProjectTypes } from '../types/project-types.js';
import { savedText } from './saved-text.js';

/** The compiler of one project. It is kept between checks, until the project's code changes. */
export class OpenTypes {
  private types: ProjectTypes | undefined;
  private readonly watcher: Watcher;

  constructor(
    private readonly project: Project,
    onChange: () => void,
    private readonly onError: (error: unknown) => void,
  ) {
    this.watcher = new Watcher(undefined, () => (this.close(), onChange()), onError);
  }

  /** Starts the compiler, if the project needs one and it is not running. Gives the problems that prevent that. */
  async open(): Promise<Problem[]> {
    const { project } = this;
    const modules = [project.data, project.schema?.file].filter((file) => file !== undefined);
    if (this.types || modules.length === 0) return [];
    const log = new ReadLog();
    const workspace = workspaceOn({}, (settings) => log.filesOf(settings));
    try {
      for (const file of [...modules, project.manifest]) workspace.read(file);
      this.types = await ProjectTypes.open(project, true);
      for (const file of this.types?.files ?? []) if (file !== project.types) workspace.read(file);
    } catch (error) {
      if (error instanceof SettingsError) return [settingsProblem(error, savedText(error.file))];
      this.onError(error);
    } finally {
      this.watcher.watch(log);
    }
    return [];
  }

  /** A compiler that fails is closed, and the next check starts another. */
  use<T>(use: (types: ProjectTypes) => T): T | undefined {
    try {
      return this.types && use(this.types);
    } catch (error) {
      this.onError(error);
      this.close();
      return undefined;
    }
  }

  close(): void {
    this.watcher.stop();
    this.types?.close();
    this.types = undefined;
  }
}

/** A wrong setting, at its name in the package.json. */
export function settingsProblem({ file, reason, setting }: SettingsError, text = ''): Problem {
  const section = Math.max(0, text.search(/"yaml-fill"\s*:\s*[[{]/));
  const lines = text.slice(0, Math.max(section, text.indexOf(`"${setting?.name}"`, section))).split(/\r\n?|\n/);
  return {
    ...problemWithoutFile('error', 'INVALID', reason),
    ...(setting?.suggestion !== undefined && { suggestion: setting.suggestion }),
    file,
    line: lines.length,
    column: (lines.at(-1)?.length ?? 0) + 1,
  };
}
