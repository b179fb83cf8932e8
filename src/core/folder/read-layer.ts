import { isMapping, kindOf, type Entries } from '../../../tags/keys/mapping.js';
import { Fault, quote } from '../../../tags/vocabulary/fault.js';
import type { Context, FileEntry, LoadRequest } from '../../../tags/vocabulary/tag.js';
import { ABSENT, contentOf, Control, Node, type Term } from '../../../tags/vocabulary/term.js';
import type { Work } from '../../../tags/vocabulary/work.js';
import type { ConfinedFiles } from '../files/files.js';
import { display } from '../platform/paths.js';
import type { Settings } from '../settings/settings.js';
import { isModuleFile, READABLE } from './layer-files.js';
import { moduleContent } from './module-layer.js';

/** What reading a folder needs of the pass. */
export interface FolderAccess {
  readonly settings: Settings;
  readonly files: ConfinedFiles;
  readonly isDry: boolean;
  /** Loads a file as a part of the root document, where `context.load` would make it an import. */
  load(file: FileEntry, request: LoadRequest, context: Context): Work<Term>;
}

/** One file of a folder as a layer, or ABSENT if it adds nothing. `opt` goes over the option of that name. */
export function* readLayer(
  file: FileEntry,
  opt: Entries | undefined,
  access: FolderAccess,
  context: Context,
): Work<Term> {
  const { loaders, folderRules } = access.settings;
  if (folderRules.skips?.(file)) return ABSENT;
  const name = quote(display(file.path));
  const hasLoader = loaders.has(file.extension);
  if (!hasLoader && !READABLE.includes(file.extension)) {
    const advice = `Convert it to YAML or JSON, or call loadFile with a loader for ${file.extension} in the option loaders.`;
    throw new Fault('FILE_UNREADABLE', `The layer ${name} has a format that yaml-fill does not read. ${advice}`);
  }

  folderRules.onFile?.(file.path, context.files.text(file));

  // A module's strings often come from `process.env`, so they are never syntax.
  const asModule: LoadRequest = {
    as: 'module',
    isVerbatim: true,
    *from(exported) {
      return moduleContent(exported, context);
    },
  };
  const isModule = !hasLoader && isModuleFile(file.path);
  const term = yield* access.load(file, { opt, isLikelyOnce: true, ...(isModule && asModule) }, context);

  const content = contentOf(term);
  if (content === null || content === undefined || (term instanceof Control && term.effect === 'empty')) return ABSENT;
  if (isMapping(content) || content instanceof Node) return term;
  const place = term instanceof Node ? term.place : context.place;
  const advice = typeof content === 'string' ? ' A key needs a space after its colon.' : '';
  throw new Fault('BAD_MERGE', `The layer ${name} must be a mapping, not ${kindOf(content)}.${advice}`, { place });
}
