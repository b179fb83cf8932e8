import type { Entries } from '../mapping.js';
import { didYouMean } from '../suggest.js';
import type { Context, Request, Source } from '../tag.js';
import type { Term } from '../term.js';
import { addressOf, missing } from './request.js';

/** `${env:NAME}` gives a string from `env`. */
export const env: Source = {
  name: 'env',
  *read(request, context) {
    return readNamed(context.rules.env, addressOf(request, 'env:NAME'), request, context);
  },
};

/** One of the caller's named values. What every object inherits, such as `toString`, is not among them. */
export function readNamed(values: Readonly<Entries>, name: string, request: Request, context: Context): Term {
  if (Object.hasOwn(values, name)) return context.conceal(values[name]);
  return missing(request, { hint: () => didYouMean(name, Object.keys(values)) });
}
