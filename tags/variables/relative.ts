import { callIn } from '../fill/call-in.js';
import { MissingKey, select, splitPath } from '../keys/key-path.js';
import { isMarked } from '../keys/marks.js';
import { argumentsOf, reach } from '../merge/reach.js';
import { keysTo, type Place } from '../vocabulary/place.js';
import type { Context, Request } from '../vocabulary/tag.js';
import { ABSENT, List, Mapping, Unfinished, type Term } from '../vocabulary/term.js';
import type { Work } from '../vocabulary/work.js';
import { fromRoot, type PathStart } from './path-start.js';

/** `${self:.a}` starts at the mapping or list that holds it, in the merged result. Each further dot goes one up. */
export function* relativeStart(request: Request, context: Context): Work<PathStart> {
  const absolute = fromRoot(request, context);
  if (yield* startsAtRoot(absolute, context)) return absolute;

  const [, dots, path] = /^(\.+)(.*)$/s.exec(request.address ?? '') ?? [];
  const way = wayTo(context.place);
  const depth = way.length - dots.length;
  let holder = depth < 0 ? ABSENT : absolute.start;
  for (let index = 0; index <= depth; index++) {
    holder = yield* holderAsWritten(holder, way[index], context);
    if (index < depth) holder = yield* childAsWritten(holder, way[index], context);
  }
  return {
    start: holder,
    base: way.slice(0, Math.max(0, depth)),
    keys: path === '' ? [] : splitPath(path, context.rules.limits),
    dots,
  };
}

/** Whether the root has a key that is really spelt with those dots, as GitLab's `.defaults` is. */
function* startsAtRoot({ start, keys }: PathStart, context: Context): Work<boolean> {
  const root = yield* reach(start, context);
  if (root instanceof Mapping ? root.isPathObject : !(root instanceof Unfinished)) return false;
  for (let end = 1; end <= keys.length; end++) {
    const child = yield* context.child(root, keys.slice(0, end).join('.'), true);
    if (child !== ABSENT && (end > 1 || !((yield* select(child, keys, context, end)) instanceof MissingKey)))
      return true;
  }
  return false;
}

/**
 * The key path to a relative reference. One inside a merge key gets `<<` as a last step, so that `.` is the mapping
 * which holds the merge key.
 */
function wayTo(start: Place): (string | number)[] {
  const passed = new Set<Place>();
  for (let place = start; place.standsAt && !passed.has(place); place = place.standsAt) {
    if ([place, place.parent].some((one) => isMarked(String(one?.key)))) return [...keysTo(start), '<<'];
    passed.add(place);
  }
  return keysTo(start);
}

/** The collection in which a key was written. For a call, that is among its arguments and not in its result. */
export function* holderAsWritten(term: Term, key: string | number, context: Context): Work<Term> {
  const target = yield* reach(term, context);
  const call = yield* callIn(target, context);
  if (!call) return target;
  if (typeof key === 'number') return yield* reach(call.parameters, context);
  const { args, first } = yield* argumentsOf(call, context);
  const isField = key === 'parameters' && (first < 0 || (yield* context.child(args[first], key)) === ABSENT);
  return isField || first < 0 ? { parameters: call.parameters } : args[first];
}

export function* childAsWritten(holder: Term, key: string | number, context: Context): Work<Term> {
  if (holder instanceof List) return holder.items[Number(key)] ?? ABSENT;
  const mapping = String(key).includes('${') ? yield* context.open(holder) : undefined;
  const made =
    mapping instanceof Mapping ? [...(mapping.spellings ?? [])].find(([, written]) => written === key) : undefined;
  return yield* context.child(holder, made?.[0] ?? String(key));
}
