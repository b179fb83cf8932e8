import { isAtOrBelow, MissingKey, select, splitPath } from '../../tags/keys/key-path.js';
import { isMapping } from '../../tags/keys/mapping.js';
import { childAsWritten, holderAsWritten } from '../../tags/variables/relative.js';
import { keyPathOf, type Place } from '../../tags/vocabulary/place.js';
import type { Context } from '../../tags/vocabulary/tag.js';
import { ABSENT, Deferred, Node, type Term } from '../../tags/vocabulary/term.js';
import { unlessUnknown, type Work } from '../../tags/vocabulary/work.js';
import { idOf, type CallGraph } from '../core/resolve/call-graph.js';
import type { Mode } from '../core/resolve/mode.js';
import { traceCalls, type Operation } from '../core/resolve/run.js';

/** The calls that `reload({ refresh })` runs again: those written at or below its keys, and those that supply them. */
export class Refresh {
  /** The key paths whose value some call supplies. */
  readonly supplied = new Set<string>();
  private readonly ids = new Set<string>();

  /** `mode` has the files of the reload, and replays the results of the last good load. */
  constructor(
    private readonly paths: readonly string[],
    operation: Operation<unknown>,
    mode: Mode,
  ) {
    if (!paths.includes('')) traceCalls(operation, mode, (graph, context) => this.findSuppliers(graph, context));
  }

  includes(place: Place): boolean {
    const path = keyPathOf(place);
    return this.paths.some((key) => key === '' || isAtOrBelow(path, key)) || this.ids.has(idOf(place));
  }

  private *findSuppliers(graph: CallGraph, context: Context): Work<void> {
    const root = graph.leaves.at(0)?.place.scope.root.term;
    const search = (path: string, inner: Context): Work<Node[]> =>
      suppliersAt(root, splitPath(path, context.rules.limits), graph, inner);
    const { ids, supplied } = this;
    function* note(path: string, inner: Context): Work<void> {
      for (const supplier of yield* search(path, inner)) {
        if (graph.calls.has(supplier)) supplied.add(path);
        for (const node of [supplier, ...writtenInside(supplier, graph)]) ids.add(idOf(node.place));
      }
    }
    if (root !== undefined) yield* context.each(this.paths, note);
  }
}

/** The variables and calls that supply the value at a key path. The path may lead into a call's arguments or its result. */
function* suppliersAt(root: Term, keys: readonly string[], graph: CallGraph, context: Context): Work<Node[]> {
  const written = yield* unlessUnknown(writtenAt(root, keys, context), ABSENT);
  const ofWritten = yield* suppliersOf(graph, context, (inner) => inner.value(written));
  if (ofWritten.some((node) => graph.calls.has(node))) return ofWritten;

  let isMissing = false;
  const ofResult = yield* suppliersOf(graph, context, function* (inner) {
    const found = yield* select(root, keys, inner);
    isMissing = found instanceof MissingKey;
    return yield* inner.value(found);
  });
  if (isMissing) return ofWritten;
  // A pool shows the password that it was given, but does not supply it.
  const givesData = ({ step }: Deferred): boolean => isMapping(step?.value) || Array.isArray(step?.value);
  return [...ofWritten, ...(written === ABSENT ? ofResult : ofResult.filter(givesData))];
}

/** Follows a key path as an override does, into the arguments of each call on the way. */
function* writtenAt(root: Term, keys: readonly string[], context: Context): Work<Term> {
  let term = root;
  for (const key of keys) {
    const holder = yield* holderAsWritten(term, /^\d+$/.test(key) ? Number(key) : key, context);
    term = yield* childAsWritten(holder, key, context);
  }
  return term;
}

/** The nearest calls behind what `read` reads, and the variables on the way to them. */
function* suppliersOf(graph: CallGraph, context: Context, read: (context: Context) => Work): Work<Deferred[]> {
  const reader = new Deferred(context.place, 'leaf', read);
  yield* unlessUnknown(context.value(reader), undefined);
  return [...graph.sourcesOf(reader, (node) => !graph.calls.has(node))].filter(isLeaf);
}

/** What is written in a call's own arguments. An object that it only refers to, such as a logger, is not refreshed. */
function writtenInside(call: Node, graph: CallGraph): Node[] {
  if (!graph.calls.has(call)) return [];
  const path = keyPathOf(call.place);
  const isInside = ({ place }: Node): boolean => isAtOrBelow(keyPathOf(place), path);
  return [...graph.sourcesOf(call, isInside)].filter((node) => isLeaf(node) && isInside(node));
}

const isLeaf = (node: Node): node is Deferred => node instanceof Deferred && node.role === 'leaf';
