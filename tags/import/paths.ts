import { MissingKey, splitPath } from '../keys/key-path.js';
import { kindOf } from '../keys/mapping.js';
import { suggesting } from '../keys/suggest.js';
import { Fault, quote, type ProblemText } from '../vocabulary/fault.js';
import type { Context, FileEntry, LoadRequest, Lookalike } from '../vocabulary/tag.js';
import { ABSENT, contentOf, Control, Deferred, entriesOf, type Term } from '../vocabulary/term.js';
import type { Work } from '../vocabulary/work.js';

const OPTIONAL = 'optional:';

export interface ImportPath {
  readonly name: string;
  readonly isOptional: boolean;
}

/** A path may be left out, as by `${env:EXTRA, undefined}`. It then counts as a missing optional file. */
export function* isLeftOut(path: Term, context: Context): Work<boolean> {
  return (yield* context.open(path)) === ABSENT;
}

export function* readPath(term: Term, context: Context): Work<ImportPath> {
  const value = yield* context.open(term);
  const text = typeof value === 'number' ? digitsOf(value, term, context) : value;
  if (typeof text !== 'string' || text === '' || text === OPTIONAL) {
    const found = typeof text === 'string' || text === null ? 'nothing' : kindOf(contentOf(text));
    const advice = Object.hasOwn(entriesOf(text) ?? {}, 'optional') ? ' Remove the space after "optional:".' : '';
    throw new Fault('BAD_TAG', `An import needs a path, but was given ${found}.${advice}`);
  }
  const isOptional = text.startsWith(OPTIONAL);
  return { name: isOptional ? text.slice(OPTIONAL.length).trimStart() : text, isOptional };
}

/** A path that YAML read as a number keeps its digits: the folder `1.10` is not the folder `1.1`. */
function digitsOf(value: number, term: Term, context: Context): string {
  const written = term instanceof Deferred ? term.traces?.at(-1)?.choice.written : context.spelling(context.place);
  return written && Number(written) === value ? written : String(value);
}

export function noSuchFile(name: string, lookalike: () => Lookalike | undefined): Fault {
  const hint = (): ProblemText | undefined => {
    const other = lookalike();
    if (!other) return undefined;
    return other.differsInCase
      ? { text: ` ${caseAdvice(other.name)}`, suggestion: other.name }
      : suggesting(other.name);
  };
  return new Fault('FILE_NOT_FOUND', `There is no file ${quote(name)}.`, { hint });
}

const caseAdvice = (name: string): string => `${quote(name)} differs from it only in letter case.`;

/** Fails for a missing file, unless it is optional. It warns if macOS or Windows would have found the file. */
export function allowMissing({ name, isOptional }: ImportPath, context: Context): void {
  const { folder } = context.place.scope;
  if (!isOptional) throw context.files.missing(name, folder);
  warnIfNotRead(name, folder, context);
  const other = context.files.lookalike(name, folder);
  if (other?.differsInCase)
    context.warn('LETTER_CASE', () => ({
      text: `There is no file ${quote(name)}. ${caseAdvice(other.name)}`,
      suggestion: other.name,
    }));
}

/** The OUTSIDE_ROOT fault for a path in the home folder that `root` forbids. `find` treats such a path as missing. */
export function refusalOfHome(name: string, folder: string, { files }: Context): Fault | undefined {
  const fault = /^~[/\\]/.test(name) ? files.missing(name, folder) : undefined;
  return fault?.code === 'OUTSIDE_ROOT' ? fault : undefined;
}

/** A file in the home folder may well exist, so a load that goes on without it says so. */
export function warnIfNotRead(name: string, folder: string, context: Context): void {
  const refusal = refusalOfHome(name, folder, context);
  if (refusal) context.warn('OUTSIDE_ROOT', () => `This path was not read, and counts as missing. ${refusal.message}`);
}

/** If `pkg:` names a folder, the file that Node loads for it: its `main`, or its index. */
export function mainFileOf(name: string, folder: string, { files }: Context): FileEntry | undefined {
  const main = name.startsWith('pkg:') ? files.findPackage(name, folder) : undefined;
  return main?.isFolder ? undefined : main;
}

/** The file for a name that `find` has found from `folder`, where a folder will not do. */
export function requireFile(entry: FileEntry, name: string, folder: string, context: Context): FileEntry {
  const file = entry.isFolder ? mainFileOf(name, folder, context) : entry;
  if (file) return file;
  const advice = 'For the files in a folder, use !import/merge, !import/sequence or !import/tree.';
  throw new Fault('FILE_UNREADABLE', `${quote(name)} is a folder, where one file is expected. ${advice}`);
}

/** What a path leads to, and the key path after its `#`. A name that exists is never split. */
export interface Target<T> extends ImportPath {
  readonly found: T;
  readonly key: string | undefined;
}

export function findTarget<T>(path: ImportPath, find: (name: string) => T | undefined): Target<T | undefined> {
  const { isOptional } = path;
  const found = find(path.name);
  const hash = found ? -1 : path.name.lastIndexOf('#');
  if (hash <= 0) return { name: path.name, isOptional, found, key: undefined };
  const name = path.name.slice(0, hash);
  return { name, isOptional, found: find(name), key: path.name.slice(hash + 1) };
}

/** The one file that a tag's content names, or nothing if it is optional and missing. */
export function* findOneFile(content: Term, context: Context): Work<Target<FileEntry> | undefined> {
  const { folder } = context.place.scope;
  if (yield* isLeftOut(content, context)) return undefined;
  const path = yield* readPath(content, context);
  const target = findTarget(path, (name) => context.files.find(name, folder));
  const { name, isOptional, found, key } = target;
  if (found) return { name, isOptional, found: requireFile(found, name, folder, context), key };
  allowMissing(target, context);
  return undefined;
}

/** A file's content, or the key that its path names. `ABSENT` if that key is optional and missing. */
export function loadTarget(target: Target<FileEntry>, request: LoadRequest, context: Context): Work<Term> {
  return target.key === undefined ? context.load(target.found, request) : loadKey(target, target.key, request, context);
}

function* loadKey(target: Target<FileEntry>, key: string, request: LoadRequest, context: Context): Work<Term> {
  const keys = splitPath(key, context.rules.limits);
  const term = yield* context.load(target.found, { ...request, keys, isLikelyOnce: false });
  if (!(term instanceof MissingKey)) return term;
  if (target.isOptional) return ABSENT;
  const name = target.found.steps.join('/');
  throw new Fault('KEY_NOT_FOUND', `${quote(name)} has no key ${quote(key)}.`, { hint: () => term.hint() });
}

/** What a missing optional import gives: it adds nothing to a merge, and alone it is `null`. */
export const nothing = ({ place }: Context): Control => new Control(place, 'empty', null);
