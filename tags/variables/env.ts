import type { Entries } from '../keys/mapping.js';
import { readGiven } from '../keys/member.js';
import { suggest } from '../keys/suggest.js';
import { SKIPPED } from '../vocabulary/fault.js';
import type { Concealed, Context, Request, Source } from '../vocabulary/tag.js';
import { ABSENT, type Term } from '../vocabulary/term.js';
import { addressOf, missing } from './request.js';

/**
 * `${env:NAME}` gives a string from `env`.
 *
 * @hover env: A variable of the environment.
 */
export const env: Source = {
  name: 'env',
  isSecret: true,
  gives: 'string',
  takesDefault: true,
  *read(request, context) {
    const name = addressOf(request, 'env:NAME');
    if (context.rules.anyEnv) throw SKIPPED;
    return readNamed(context.env, name, 'secret', request, context);
  },
};

/** One of the caller's named values. What every object inherits, such as `toString`, is not among them. */
export function readNamed(
  values: Readonly<Entries>,
  name: string,
  kind: Concealed,
  request: Request,
  context: Context,
): Term {
  const value = readGiven(values, name, context);
  if (value !== ABSENT) return context.conceal(value, kind);
  return missing(request, {
    hint: () =>
      suggest(
        name,
        Object.keys(values).filter((key) => context.maySuggest(key)),
      ),
  });
}
