import { withoutLastLineEnd } from '../../tags/import/secret.js';
import { Fault, quote } from '../../tags/vocabulary/fault.js';
import { display } from '../core/platform/paths.js';
import { platform } from '../core/platform/platform.js';
import type { Pass } from '../core/resolve/pass.js';
import type { TextGuard } from './logged-files.js';
import type { ReadLog } from './read-log.js';

/**
 * Refuses an entry file or a secret file that had content in the last good load, and has none now. That is the work of
 * a failed deployment or a full disk, and a reload from it would close everything.
 */
export function refuseEmptied(lastLog: ReadLog, { settings: { home }, secrets }: Pass): TextGuard {
  const { paths } = platform;
  const isEntry = (path: string): boolean =>
    home.isFolder
      ? paths.dirname(path) === home.folder && /^default\.\w+$/.test(paths.basename(path))
      : path === home.file;

  const before = lastLog.fileTexts();
  const [entries, secretFiles] = [new Set<string>(), new Set<string>()];
  for (const [path, text] of before) {
    if (isEntry(path) && hasYaml(text)) entries.add(path);
    else if (text.trim() !== '' && secrets.hides(withoutLastLineEnd(text))) secretFiles.add(path);
  }
  return refusing(entries, secretFiles);
}

/** This is a function of its own so that the guard, which a log keeps, holds nothing of the load before. */
function refusing(entries: ReadonlySet<string>, secretFiles: ReadonlySet<string>): TextGuard {
  return (path, text) => {
    if (!(entries.has(path) && !hasYaml(text)) && !(secretFiles.has(path) && text.trim() === '')) return;
    const message = `${quote(display(path))} has become empty, so the last good configuration stays in use.`;
    throw new Fault('FILE_UNREADABLE', message);
  };
}

/** Whether a text has anything but blank lines, comments and `---`. */
const hasYaml = (text: string): boolean => /^(?!---[ \t]*$)[ \t]*[^\s#]/m.test(text);
