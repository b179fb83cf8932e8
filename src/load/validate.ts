import { Fault, SKIPPED } from '../../tags/vocabulary/fault.js';
import { Place } from '../../tags/vocabulary/place.js';
import type { Context } from '../../tags/vocabulary/tag.js';
import { ABSENT, keyAsWritten, Node } from '../../tags/vocabulary/term.js';
import type { Work } from '../../tags/vocabulary/work.js';
import { MASK } from '../problems/secrets.js';
import type { Entry } from '../resolve/entry.js';
import type { Pass } from '../resolve/pass.js';
import type { StandardSchema } from '../settings/options.js';
import { originsOf } from './origins.js';

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[];
}

/** A schema's output. Each issue is reported where the value was set, which a traced pass still knows. */
export function* validate(
  value: unknown,
  schema: StandardSchema<unknown>,
  entry: Entry,
  pass: Pass,
  context: Context,
): Work {
  const outcome = yield* context.call('The schema in validate', () => schema['~standard'].validate(value), 'borrowed');
  const { value: output, issues } = outcome as { value?: unknown; issues?: readonly Issue[] };
  if (!issues) return output;

  const redact = pass.secrets.redactor();
  for (const { message, path = [] } of issues.length > 0 ? issues : [{ message: 'The schema refuses it' }]) {
    if (pass.reporter.isFullOfFaults) break;
    const keys = Array.from(path, (step) => String(typeof step === 'object' ? step.key : step));
    const place = yield* placeOf(keys, entry, context, redact);
    pass.report(new Fault('INVALID', pass.reporter.describe(message, redact)), place);
  }
  throw SKIPPED;
}

/** The place of the deepest value on a key path that a file wrote, standing at the whole path. */
function* placeOf(keys: string[], entry: Entry, context: Context, redact: (text: string) => string): Work<Place> {
  let { term, place: source } = entry;
  let inResult = new Place(entry.place.scope);
  for (let index = 0; ; index++) {
    const setter = originsOf(term, 'kept').at(-1);
    if (setter) source = setter.place;
    if (index === keys.length)
      return new Place(source.scope, source.parent, source.key, source.index).standingAt(inResult);

    const holder = term instanceof Node ? yield* context.open(term) : ABSENT;
    term = holder instanceof Node ? yield* context.child(holder, keys[index]) : ABSENT;
    inResult = inResult.child(
      holder instanceof Node
        ? keyAsWritten(holder, keys[index])
        : context.maySuggest(keys[index])
          ? redact(keys[index])
          : MASK,
    );
  }
}
