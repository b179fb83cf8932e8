import { Fault, quote } from '../../../tags/vocabulary/fault.js';
import { projectAround, rootOfTools } from './default-root.js';
import type { FileSettings } from './file-settings.js';

export function outsideRoot(name: string, roots: readonly string[], settings: FileSettings): Fault {
  const list = roots.map(quote).join(', ') || '(which is empty)';
  return new Fault(
    'OUTSIDE_ROOT',
    `${quote(name)} leads outside the root ${list}. ${howRootWasChosen(settings, roots.length)}`,
  );
}

/** A deployed folder may lack the package.json that the repository had, and so get another root without any edit. */
function howRootWasChosen({ root, home, storage }: FileSettings, count: number): string {
  // An entry that is a folder is added to every root.
  const ofTools = [...rootOfTools(home.folder, storage), ...(home.isFolder ? [home.folder] : [])];
  const isOfTools = root && root.join('\0') === ofTools.join('\0');
  if (root && !isOfTools) return 'The option root, or --root, chose it. Add a folder there to allow more.';

  const ofEntry = home.isFolder ? 'the entry folder' : "the entry file's folder";
  const start = home.file === undefined ? 'the working folder' : ofEntry;
  const isInProject = [home.folder, storage.realPath(home.folder)].some((one) => projectAround(one, storage));
  const rule = isInProject
    ? `the outermost folder with a package.json or .git, at or above ${start}`
    : `${start}, as no package.json or .git is in it or above it`;
  const addition = isOfTools && count > 1 ? ' The command adds the working folder.' : '';
  return `By default the root is ${rule}.${addition} The option root, or --root, says where files may be.`;
}
