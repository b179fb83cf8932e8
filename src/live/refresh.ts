import { isAtOrBelow, MissingKey, select, splitPath } from '../../tags/keys/key-path.js';
import { classOf, everythingIn, fitsInText, isMapping } from '../../tags/keys/mapping.js';
import { childAsWritten, holderAsWritten } from '../../tags/variables/relative.js';
import { keyPathOf, type Place } from '../../tags/vocabulary/place.js';
import type { Context } from '../../tags/vocabulary/tag.js';
import { ABSENT, Deferred, type Node, type Term } from '../../tags/vocabulary/term.js';
import { unlessUnknown, type Work } from '../../tags/vocabulary/work.js';
import { idOf, type CallGraph } from '../core/resolve/call-graph.js';
import type { Closable } from '../core/resolve/disposer.js';
import type { Mode } from '../core/resolve/mode.js';
import { traceCalls, type Operation } from '../core/resolve/run.js';

/** The calls that `reload({ refresh })` runs again: those written at or below its keys, and those that supply them. */
export class Refresh {
  /** The key paths that were found, and whose value a variable or a call supplies. */
  readonly supplied = new Set<string>();
  private readonly ids = new Set<string>();
  private readonly closables: ReadonlySet<string>;

  /** `mode` has the files of the reload, and replays the results of `earlier`, the calls of the last good load. */
  constructor(
    private readonly paths: readonly string[],
    earlier: readonly Closable[],
    operation: Operation<unknown>,
    mode: Mode,
  ) {
    this.closables = new Set(earlier.filter(({ closing }) => closing).map(({ place }) => idOf(place)));
    if (!paths.includes('')) traceCalls(operation, mode, (graph, context) => this.findSuppliers(graph, context));
  }

  includes(place: Place): boolean {
    const path = keyPathOf(place);
    return this.paths.some((key) => key === '' || isAtOrBelow(path, key)) || this.ids.has(idOf(place));
  }

  private *findSuppliers(graph: CallGraph, context: Context): Work<void> {
    const root = graph.leaves.at(0)?.place.scope.root.term;
    if (root === undefined) return;
    for (const path of this.paths) {
      const search = suppliersAt(root, splitPath(path, context.rules.limits), graph, context);
      for (const supplier of yield* search) {
        this.supplied.add(path);
        const behind = graph.calls.has(supplier)
          ? [...writtenInside(supplier, graph), ...this.dataBehind(supplier, graph)]
          : [];
        for (const id of [supplier, ...behind].flatMap((node) => graph.idsOf(node))) this.ids.add(id);
      }
    }
  }

  /** In a chain such as fetch, decrypt, pick, each call supplies the value. An object, such as a client, ends the chain. */
  private dataBehind(call: Deferred, graph: CallGraph): Node[] {
    const givesData = (node: Node): boolean =>
      isLeaf(node) && isData(node.step?.value) && !this.closables.has(idOf(node.place));
    if (!givesData(call)) return [];
    return [...graph.sourcesOf(call, (node) => !graph.calls.has(node) || givesData(node))].filter(givesData);
  }
}

/** Whether a result is only text, numbers and the like. An empty mapping is more likely a registry than a value. */
function isData(result: unknown): boolean {
  const isScalar = (part: unknown): boolean =>
    fitsInText(part) || part === null || ['Date', 'Uint8Array'].includes(classOf(part));
  const parts = [...everythingIn(result)];
  return (
    parts.some(isScalar) &&
    parts.every((part) => isScalar(part) || part === undefined || isMapping(part) || Array.isArray(part))
  );
}

/** The variables and calls that supply the value at a key path. The path may lead into a call's arguments or its result. */
function* suppliersAt(root: Term, keys: readonly string[], graph: CallGraph, context: Context): Work<Deferred[]> {
  const [written] = yield* unlessUnknown(
    context.each([keys], (_, inner) => writtenAt(root, keys, inner)),
    [ABSENT],
  );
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
  const givesCollection = ({ step }: Deferred): boolean => isMapping(step?.value) || Array.isArray(step?.value);
  return [...ofWritten, ...(written === ABSENT ? ofResult : ofResult.filter(givesCollection))];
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
  const path = keyPathOf(call.place);
  const isInside = ({ place }: Node): boolean => isAtOrBelow(keyPathOf(place), path);
  return [...graph.sourcesOf(call, isInside)].filter((node) => isLeaf(node) && isInside(node));
}

const isLeaf = (node: Node): node is Deferred => node instanceof Deferred && node.role === 'leaf';
