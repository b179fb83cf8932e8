import { Fault, quote } from '../fault.js';
import { kindOf } from '../mapping.js';
import type { Place } from '../place.js';
import type { Context, FileEntry, Lookalike } from '../tag.js';
import { itemsOf, Node, shapeOf, type Term } from '../term.js';
import type { Work } from '../work.js';

const OPTIONAL = 'optional:';

export interface ImportPath {
  readonly name: string;
  readonly isOptional: boolean;
}

export function* readPath(term: Term, context: Context): Work<ImportPath> {
  const value = yield* context.open(term);
  const text = typeof value === 'number' ? String(value) : value;
  if (typeof text !== 'string' || text === '' || text === OPTIONAL) {
    const found = typeof text === 'string' || text === null ? 'nothing' : kindOf(shapeOf(text));
    throw new Fault('BAD_TAG', `An import needs a path, but was given ${found}.`);
  }
  const isOptional = text.startsWith(OPTIONAL);
  return { name: isOptional ? text.slice(OPTIONAL.length).trimStart() : text, isOptional };
}

export function fileNotFound(name: string, folder: string, { files }: Context): Fault {
  return noSuchFile(name, () => files.lookalike(name, folder));
}

export function noSuchFile(name: string, lookalike: () => Lookalike | undefined): Fault {
  const hint = (): string => {
    const other = lookalike();
    if (!other) return '';
    return other.differsInCase ? ` ${caseAdvice(other.name)}` : ` Did you mean ${quote(other.name)}?`;
  };
  return new Fault('FILE_NOT_FOUND', `There is no file ${quote(name)}.`, { hint });
}

const caseAdvice = (name: string): string => `${quote(name)} differs from it only in letter case.`;

/** Fails for a missing file, unless it is optional. One that macOS or Windows would have found is worth a warning. */
export function allowMissing({ name, isOptional }: ImportPath, context: Context): void {
  const { folder } = context.place.scope;
  if (!isOptional) throw fileNotFound(name, folder, context);
  const other = context.files.lookalike(name, folder);
  if (other?.differsInCase) context.warn('LETTER_CASE', `There is no file ${quote(name)}. ${caseAdvice(other.name)}`);
}

export function requireFile(entry: FileEntry, name: string): FileEntry {
  if (!entry.isFolder) return entry;
  const advice = 'For the files in a folder, use !import/merge, !import/sequence or !import/tree.';
  throw new Fault('FILE_UNREADABLE', `${quote(name)} is a folder, where one file is expected. ${advice}`);
}

/** The files that one of an import's paths stands for. */
export interface Group {
  readonly place: Place;
  readonly files: readonly FileEntry[];
}

/**
 * Expands one path or a list of them into `groups`, leaving out what is optional and missing.
 * If a path fails, `groups` still holds the others, so that faults in their files can be found too.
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
      const files = expand(yield* readPath(term, inner), recursive, inner);
      if (files) groups[index] = { place, files };
    },
    (item) => item.place,
  );
}

function expand(path: ImportPath, recursive: boolean, context: Context): FileEntry[] | undefined {
  const { files, place } = context;
  const entry = files.find(path.name, place.scope.folder);
  if (entry && !entry.isFolder) return [entry];

  const found = entry ? files.list(entry, recursive) : files.glob(path.name, place.scope.folder);
  if (found && (entry || found.length > 0)) return found.filter(({ real }) => real !== place.scope.real);
  if (found && !path.isOptional) throw new Fault('FILE_NOT_FOUND', `No file is named or matches ${quote(path.name)}.`);
  allowMissing(path, context);
  return undefined;
}
