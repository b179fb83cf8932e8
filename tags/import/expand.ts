import { Fault, quote } from '../vocabulary/fault.js';
import type { Place } from '../vocabulary/place.js';
import type { Context, FileEntry } from '../vocabulary/tag.js';
import { itemsOf, Node, type Term } from '../vocabulary/term.js';
import type { Work } from '../vocabulary/work.js';
import {
  allowMissing,
  findTarget,
  isLeftOut,
  mainFileOf,
  readPath,
  refusalOfHome,
  type ImportPath,
  type Target,
} from './paths.js';

/** The files that one of an import's paths stands for. */
export interface Group {
  readonly place: Place;
  readonly files: readonly Target<FileEntry>[];
}

/**
 * Expands one path or a list of them into `groups`, leaving out what is optional and missing.
 * If a path fails, `groups` still holds the others, so that the errors in their files are reported too.
 */
export function* expandPaths(
  paths: Term,
  at: Place,
  recursive: boolean,
  groups: Group[],
  context: Context,
): Work<void> {
  if (paths instanceof Node && paths.place !== context.place) paths.place.standsAt = context.place;
  const list = itemsOf(yield* context.open(paths));
  if (list?.length === 0) throw new Fault('BAD_TAG', 'An import needs at least one path.');

  const items = (list ?? [paths]).map((term, index) => {
    const place = list ? at.child(index, index).standingAt(context.place) : at;
    if (term instanceof Node && term.place.parent === at) term.place.standsAt = context.place;
    return { term, place };
  });
  yield* context.each(
    items,
    function* ({ term, place }, inner, index) {
      if (yield* isLeftOut(term, inner)) return;
      const files = expandPath(yield* readPath(term, inner), recursive, inner);
      if (files) groups[index] = { place, files };
    },
    (item) => item.place,
  );
}

export function expandPath(path: ImportPath, recursive: boolean, context: Context): Target<FileEntry>[] | undefined {
  const { files, place } = context;
  let isGlob = false;
  const target = findTarget(path, (name) => {
    const entry = files.find(name, place.scope.folder);
    if (entry && !entry.isFolder) return [entry];
    const found = entry ? files.list(entry, recursive) : files.glob(name, place.scope.folder, (n) => context.spend(n));
    isGlob = !entry && found !== undefined;
    if (!entry && !found?.length) return undefined;
    const others = found?.filter(({ real }) => real !== place.scope.real);
    const main = entry && found?.length === 0 && mainFileOf(name, place.scope.folder, context);
    if (main) return [main];
    if (entry && others?.length === 0 && !path.isOptional) context.warn('EMPTY_FOLDER', () => emptyFolder(name));
    return others;
  });

  const { name, isOptional, key, found } = target;
  if (found) return found.map((file) => ({ name, isOptional, found: file, key }));
  if (isGlob && !isOptional) {
    const noMatch = `No file is named or matches ${quote(name)}.`;
    throw refusalOfHome(name, place.scope.folder, context) ?? new Fault('FILE_NOT_FOUND', noMatch);
  }
  allowMissing(target, context);
  return undefined;
}

function emptyFolder(name: string): string {
  const cause = 'is a folder with no file to import, so it adds nothing. Only the extensions in ext are taken.';
  return `${quote(name)} ${cause} If it may be empty, write optional: before it.`;
}
