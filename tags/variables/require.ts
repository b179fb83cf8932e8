import { requireCode } from '../plain/js.js';
import { Fault, quote } from '../vocabulary/fault.js';
import { Missing, type Context, type FileEntry, type Request, type Source } from '../vocabulary/tag.js';
import { loadKey } from './file.js';
import { parameterOf } from './request.js';

/**
 * `${require(package):a.b}` gives an export of a package, found as Node would from the current file.
 *
 * @hover require( A package's export. Needs `allowCode`.
 */
export const requirePackage: Source = {
  name: 'require',
  takesOpt: true,
  *read(request, context) {
    const entry = findPackage(request, context);
    return entry instanceof Missing ? entry : yield* loadKey(entry, request, context, 'module');
  },
};

export function findPackage(request: Request, context: Context): FileEntry | Missing {
  const name = parameterOf(request, 'require(package):a.b');
  requireCode(quote(request.written), context.rules);
  const entry = context.files.findPackage(name, context.place.scope.folder);
  return entry ?? new Missing(() => new Fault('FILE_NOT_FOUND', `There is no package ${quote(name)}.`));
}
