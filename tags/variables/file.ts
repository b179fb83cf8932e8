import type { Callable } from '../fill/constructors.js';
import { requireFile, warnIfNotRead } from '../import/paths.js';
import { MissingKey } from '../keys/key-path.js';
import { quote } from '../vocabulary/fault.js';
import {
  Missing,
  type Context,
  type FileEntry,
  type LoadRequest,
  type Request,
  type Source,
} from '../vocabulary/tag.js';
import { Deferred, Scalar, type Term } from '../vocabulary/term.js';
import type { Work } from '../vocabulary/work.js';
import { keysOf, missing, parameterOf } from './request.js';

/**
 * `${file(path):a.b, k=v}` gives a file or one key of it, with `k` as an option inside it.
 *
 * @hover file( A file, or one key of it. The path starts at the entry file's folder.
 */
export const file: Source = {
  name: 'file',
  role: 'structure',
  takesOpt: true,
  *read(request, context) {
    const found = findFile(parameterOf(request, 'file(path):a.b'), context);
    return found instanceof Missing ? found : yield* loadKey(found, request, context, 'textUnlessKnown');
  },
};

/** A path starts at the entry file's folder, or after `^/` at the current file's. */
export function findFile(path: string, context: Context): FileEntry | Missing {
  const { scope } = context.place;
  const isLocal = /^\^[/\\]/.test(path);
  const name = isLocal ? path.slice(2) : path;
  const folder = isLocal ? scope.folder : scope.root.folder;
  const entry = context.files.find(name, folder);
  if (entry) return requireFile(entry, name, folder, context);
  return new Missing(
    () => context.files.missing(name, folder),
    () => warnIfNotRead(name, folder, context),
  );
}

/** The file's content, or the key that the variable names. If that is a function, it is called. */
export function* loadKey(entry: FileEntry, request: Request, context: Context, as: LoadRequest['as']): Work<Term> {
  const { address, inlineOpt } = request;
  const isLikelyOnce = address === undefined && inlineOpt === undefined;
  const found = yield* context.load(entry, {
    as,
    keys: keysOf(request, context),
    opt: inlineOpt,
    reenters: true,
    isLikelyOnce,
  });
  if (found instanceof MissingKey) return missing(request, found);
  const target = found instanceof Scalar ? found.value : found;
  if (typeof target !== 'function') return found;
  return new Deferred(
    context.place,
    'leaf',
    (inner) => inner.call(quote(request.written), target as Callable),
    request.written,
  );
}
