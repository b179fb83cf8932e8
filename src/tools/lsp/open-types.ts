import { problemWithoutFile, type Problem } from '../../core/problems/config-error.js';
import { ReadLog } from '../../live/read-log.js';
import { Watcher } from '../../live/watcher.js';
import { SettingsError, type Project } from '../project/settings.js';
import { workspaceOn } from '../project/workspace.js';
import { ProjectTypes } from '../types/project-types.js';
import { savedText } from './saved-text.js';

const keyOf = ({ data, types }: Project): string => `${data}\0${types}`;

/** The compiler of each project, kept warm until its code changes. */
export class OpenTypes {
  private readonly open = new Map<string, { types: ProjectTypes | undefined; watcher: Watcher }>();

  constructor(
    private readonly onChange: () => void,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** Opens those that some projects need, and closes the rest. What keeps one from opening is added to `problems`. */
  async keepFor(projects: readonly Project[], problems: Problem[]): Promise<void> {
    const typed = projects.filter(({ data }) => data);
    for (const key of this.open.keys()) if (!typed.some((project) => keyOf(project) === key)) this.drop(key);
    for (const project of typed) {
      const key = keyOf(project);
      if (this.open.get(key)?.types) continue;
      this.drop(key);
      const log = new ReadLog();
      const workspace = workspaceOn({}, (settings) => log.filesOf(settings));
      let types: ProjectTypes | undefined;
      try {
        for (const file of [project.data as string, project.manifest]) workspace.read(file);
        types = await ProjectTypes.open(project, true);
        for (const file of types?.files ?? []) if (file !== project.types) workspace.read(file);
      } catch (error) {
        if (error instanceof SettingsError) problems.push(settingsProblem(error, savedText(error.file)));
        else this.onError(error);
      }
      const watcher = new Watcher(undefined, () => (this.drop(key), this.onChange()), this.onError);
      watcher.watch(log);
      this.open.set(key, { types, watcher });
    }
  }

  /** A compiler that fails is dropped, and the next check starts another. */
  use<T>(project: Project, use: (types: ProjectTypes) => T): T | undefined {
    const types = this.open.get(keyOf(project))?.types;
    try {
      return types && use(types);
    } catch (error) {
      this.onError(error);
      this.drop(keyOf(project));
      return undefined;
    }
  }

  close(): void {
    for (const key of this.open.keys()) this.drop(key);
  }

  private drop(key: string): void {
    const { types, watcher } = this.open.get(key) ?? {};
    this.open.delete(key);
    watcher?.stop();
    types?.close();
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
