import type { Entries } from '../keys/mapping.js';
import { readGiven } from '../keys/member.js';
import { suggest } from '../keys/suggest.js';
import { SKIPPED, type ProblemText } from '../vocabulary/fault.js';
import type { Concealed, Context, Request, Source } from '../vocabulary/tag.js';
import { ABSENT, type Term } from '../vocabulary/term.js';
import { NUMBER } from './grammar.js';
import { addressOf, missing } from './request.js';

/**
 * `${env:NAME}` gives a string from `env`.
 *
 * @hover env: A variable of the environment.
 */
export const env: Source = {
  name: 'env',
  isSecret: true,
  isOutside: true,
  gives: 'string',
  takesDefault: true,
  *read(request, context) {
    const name = addressOf(request, 'env:NAME');
    context.noteEnvRead(name);
    const advice = request.isComputed ? undefined : adviceOnColon(name);
    // With a default after one colon, the variable is missing wherever the program runs.
    if (context.rules.anyEnv && !advice) throw SKIPPED;
    if (advice && !Object.hasOwn(context.env, name)) return missing(request, { hint: () => advice });
    return readNamed(context.env, name, 'secret', request, context);
  },
};

/** For Spring's form, `${env:PORT:8080}`. Names with colons, such as .NET's `Logging:Level`, are in use too. */
function adviceOnColon(address: string): ProblemText | undefined {
  const [, name, text] = /^([A-Z_][A-Z\d_]*|\w+(?=:\d+$)):(?![A-Z_][A-Z\d_:]*$)(.*)$/s.exec(address) ?? [];
  if (name === undefined) return undefined;
  const fallback = NUMBER.test(text) || text === 'true' || text === 'false' ? text : `'${text}'`;
  return {
    text: ` A fallback follows a comma, as in \${env:${name}, ${fallback}}, or :- as in \${env:${name}:-${text}}.`,
  };
}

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
