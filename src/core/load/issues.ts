import { Fault } from '../../../tags/vocabulary/fault.js';
import { Place } from '../../../tags/vocabulary/place.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import { ABSENT, keyAsWritten, Node } from '../../../tags/vocabulary/term.js';
import { unlessUnknown, type Work } from '../../../tags/vocabulary/work.js';
import { MAX_PROBLEMS } from '../problems/reporter.js';
import { MASK } from '../problems/secrets.js';
import type { Entry } from '../resolve/entry.js';
import type { Mode } from '../resolve/mode.js';
import type { Pass } from '../resolve/pass.js';
import { runDryPass } from '../resolve/run.js';
import { originsOf } from './origins.js';
import { chosenPart } from './roots.js';

export interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[];
}

/** Enters the same root document in another pass. */
export type Reopen = (pass: Pass, context: Context) => Work<Entry>;

/**
 * Reports the issues that `validate` found, each at the line that set the value. A plain load does not record lines, so
 * the files are evaluated again in a traced pass, which replays the results of the user's code instead of running it.
 */
export function* reportIssues(
  issues: readonly Issue[],
  { entry, reopen }: { entry: Entry; reopen: Reopen },
  pass: Pass,
  context: Context,
): Work<void> {
  if (pass.reporter.isFullOfFaults) return;
  const listed = issues.slice(0, MAX_PROBLEMS + 1);
  const hide = (key: string): string => (context.maySuggest(key) ? pass.secrets.redact(key) : MASK);
  const places: Place[] = [];
  function* locate(root: Entry, inner: Context): Work<void> {
    const term = yield* chosenPart(root, pass.settings, inner);
    const start = (pass.settings.key?.split('.') ?? []).reduce(
      (place, key) => place.child(key),
      new Place(root.place.scope),
    );
    for (const { path = [] } of listed) {
      const keys = Array.from(path, (step) => String(typeof step === 'object' ? step.key : step));
      places.push(yield* placeOf(keys, { term, place: root.place }, start, hide, inner));
    }
  }

  if (pass.isTraced) yield* locate(entry, context);
  else {
    const mode: Mode = {
      isTraced: true,
      replay: pass.mode.journal?.replay(),
      files: (settings) => pass.filesOf(settings),
    };
    runDryPass(pass, mode, function* (again, inner) {
      yield* locate(yield* reopen(again, inner), inner);
    });
  }
  for (const [index, { message }] of listed.entries()) {
    const place = places[index] ?? entry.place;
    const { setBy } = place.scope.source;
    pass.report(
      new Fault('INVALID', pass.reporter.describe(message) + (setBy ? ` (set by ${setBy.name})` : '')),
      place,
    );
  }
}

/**
 * Where to report an issue at a key path: the deepest value on that path that a file wrote. The place has the whole
 * path as its key path.
 */
function* placeOf(
  keys: string[],
  { term, place: source }: Entry,
  inResult: Place,
  hide: (key: string) => string,
  context: Context,
): Work<Place> {
  for (let index = 0; ; index++) {
    const holder = term instanceof Node ? yield* unlessUnknown(context.open(term), ABSENT) : ABSENT;
    source = originsOf(term, 'kept').at(-1)?.place ?? source;
    if (index === keys.length) return source.movedTo(inResult);
    term = holder instanceof Node ? yield* unlessUnknown(context.child(holder, keys[index]), ABSENT) : ABSENT;
    inResult = inResult.child(holder instanceof Node ? keyAsWritten(holder, keys[index]) : hide(keys[index]));
  }
}
