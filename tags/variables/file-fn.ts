import type { Callable } from '../fill/constructors.js';
import { MissingKey, select } from '../keys/key-path.js';
import { kindOf } from '../keys/mapping.js';
import { copyGiven } from '../keys/member.js';
import { Fault, quote } from '../vocabulary/fault.js';
import { Missing, type Context, type Request, type Source } from '../vocabulary/tag.js';
import type { Work } from '../vocabulary/work.js';
import { findFile } from './file.js';
import { keysOf, missing, parameterOf } from './request.js';

/**
 * `${fileFn(path)}` calls a module's default export with `opt`. What it returns is a value, not searched for syntax.
 *
 * @hover fileFn( A module's default export, called with `opt`. Needs `allowCode`.
 */
export const fileFn: Source = {
  name: 'fileFn',
  takesOpt: true,
  *read(request, context) {
    const entry = findFile(parameterOf(request, 'fileFn(path)'), context);
    if (entry instanceof Missing) return entry;
    const result = yield* callWithOptions(yield* context.exported(entry), request, context);
    const found = yield* select(result, keysOf(request, context), context);
    return found instanceof MissingKey ? missing(request, found) : found;
  },
};

export function callWithOptions(exported: unknown, request: Request, context: Context): Work {
  const name = quote(request.written);
  if (typeof exported !== 'function') {
    throw new Fault('NOT_CALLABLE', `The module of ${name} exports ${kindOf(exported)}, not a function.`);
  }
  const options = context.conceal({ ...copyGiven(context.place.scope.opt, context), ...request.inlineOpt });
  return context.call(name, () => (exported as Callable)(options));
}
