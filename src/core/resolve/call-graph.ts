import { callIn } from '../../../tags/fill/call-in.js';
import { Layers } from '../../../tags/merge/layers.js';
import { Fault, SKIPPED } from '../../../tags/vocabulary/fault.js';
import { keyPathOf, type Place } from '../../../tags/vocabulary/place.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import {
  Control,
  Deferred,
  List,
  Mapping,
  Node,
  Supplied,
  Unfinished,
  type Term,
} from '../../../tags/vocabulary/term.js';
import { unlessUnknown, type Work } from '../../../tags/vocabulary/work.js';
import { writtenPathOf } from './journal.js';
import type { Mode, ReadKind } from './mode.js';

/** A vertex of the graph: a node's whole value, or only as much of it as shows its kind and its keys. */
interface Vertex {
  readonly node: Node;
  readonly isWhole: boolean;
}

/** Names a place in a way that is the same in every pass over the same files. */
export const idOf = (place: Place): string => `${writtenPathOf(place)}\0${keyPathOf(place)}`;

/**
 * Which values were read to compute which, as a dry pass finds it. A call uses each call that its arguments were read
 * from, whether it got that call's object, a part of it, or only a number. A real pass records none of this, and so
 * pays nothing for it.
 */
export class CallGraph {
  /** The data path of each node that is a call. It is filled by `complete`. */
  readonly calls = new Map<Node, string>();
  /** What each evaluated node has read, in the order in which the evaluations began. */
  private readonly reads = new Map<Deferred, { term: Term; kind: ReadKind }[]>();
  private readonly firstIds = new Map<Node, string>();
  private readonly structureAt = new Map<Place, Deferred>();
  private readonly wholes = new Map<Node, Vertex>();
  private readonly parts = new Map<Node, Vertex>();
  private leavesById: Map<string, Deferred[]> | undefined;
  private readers: Map<Vertex, Vertex[]> | undefined;

  /** What a pass needs in its mode to fill this graph. */
  get mode(): Mode {
    return {
      isDry: true,
      isTraced: true,
      onEvaluate: (node) => {
        this.reads.set(node, []);
        if (node.role === 'leaf') this.firstIds.set(node, idOf(node.place));
        // An import comes before the merge of its files, which has the same place.
        if (node.role === 'structure' && !this.structureAt.has(node.place)) this.structureAt.set(node.place, node);
      },
      onRead: (reader, term, kind) => void this.reads.get(reader)?.push({ term, kind }),
    };
  }

  /** The variables, tags and calls that were evaluated. */
  get leaves(): Deferred[] {
    return [...this.reads.keys()].filter(({ role }) => role === 'leaf');
  }

  /** A merge may give a node another key path after it has run, so it is known by its first id and by its last. */
  idsOf(node: Node): string[] {
    const id = idOf(node.place);
    return [...new Set([this.firstIds.get(node) ?? id, id])];
  }

  /** To be run after the pass has evaluated its roots. */
  *complete(context: Context): Work<void> {
    // A map is iterated as it grows, so this also meets the nodes that it evaluates.
    for (const node of this.reads.keys()) {
      if (node.role === 'leaf') {
        const path = yield* dataPathOf(node, context);
        if (path !== undefined) this.calls.set(node, path);
      } else if (node.step?.state === 'failed') {
        // A merge with an unknown source has no result, but a real load would evaluate its other parts.
        const parts = this.inputsOf({ node, isWhole: true }).filter(({ isWhole }) => isWhole);
        const evaluated = context.each(parts, (part, inner) => inner.value(part.node));
        yield* unlessUnknown(evaluated, undefined);
      }
    }
  }

  /** The nodes that a node's value was computed from. The search goes on only past those that `passes` accepts. */
  sourcesOf(node: Node, passes: (source: Node) => boolean): Set<Node> {
    const start = this.inputsOf({ node, isWhole: true });
    return nodesFrom(start, (vertex) => (passes(vertex.node) ? this.inputsOf(vertex) : []));
  }

  /** A test for the calls that the call at a place uses, directly or not. */
  usedBy(place: Place): (other: Place) => boolean {
    const users = this.leavesAt(place);
    if (!users) return () => true;
    return this.testFor(nodesFrom(this.verticesOf(users, true), (vertex) => this.inputsOf(vertex)));
  }

  /** A test for the calls that use one of the calls at some places, directly or not. */
  usersOf(places: readonly Place[]): (other: Place) => boolean {
    const readers = (this.readers ??= this.reversed());
    const used = places.flatMap((place) => this.leavesAt(place) ?? []);
    const start = [...this.verticesOf(used, true), ...this.verticesOf(used, false)];
    return this.testFor(nodesFrom(start, (vertex) => readers.get(vertex) ?? []));
  }

  /** A call that the dry pass did not reach passes the test, as that is the safe answer for the order of closing. */
  private testFor(nodes: Set<Node>): (place: Place) => boolean {
    return (place) => this.leavesAt(place)?.some((leaf) => nodes.has(leaf)) ?? true;
  }

  private leavesAt(place: Place): Deferred[] | undefined {
    this.leavesById ??= grouped(this.leaves.flatMap((leaf) => this.idsOf(leaf).map((id) => [id, leaf] as const)));
    return this.leavesById.get(idOf(place));
  }

  private reversed(): Map<Vertex, Vertex[]> {
    const edges: [Vertex, Vertex][] = [];
    const vertices = new Set(this.verticesOf(this.leaves, false));
    for (const vertex of vertices) {
      for (const input of this.inputsOf(vertex)) {
        edges.push([input, vertex]);
        vertices.add(input);
      }
    }
    return grouped(edges);
  }

  private inputsOf({ node, isWhole }: Vertex): Vertex[] {
    if (node instanceof Deferred) return this.inputsOfEvaluation(node, isWhole);
    if (node instanceof Supplied) return this.verticesOf([node.supplier], false);
    if (node instanceof Control) return this.verticesOf([node.content], isWhole);
    if (node instanceof Mapping && node.isPathObject) return this.verticesOf([node.call], isWhole);
    if (node instanceof Mapping && isWhole) return this.verticesOf(Object.values(node.entries), true);
    return node instanceof List && isWhole ? this.verticesOf(node.items, true) : [];
  }

  private inputsOfEvaluation(node: Deferred, isWhole: boolean): Vertex[] {
    const outcome = this.verticesOf([node.step?.value], isWhole);
    // Each part of a merge knows its own supplier, so reading one key does not depend on every source.
    if (node.role === 'structure' && outcome.length > 0) return outcome;

    const mayGiveWhatItOpened = isWhole && node.step?.state === 'failed' && !this.calls.has(node);
    const inputs = [...outcome, ...this.readsOf(node, mayGiveWhatItOpened), ...this.optionsOfImports(node)];
    if (!mayGiveWhatItOpened) return inputs;
    if (node instanceof Unfinished) return [...inputs, ...this.verticesOf(Object.values(node.own), true)];
    return node instanceof Layers ? [...inputs, ...this.verticesOf(node.layers, true)] : inputs;
  }

  private readsOf(node: Deferred, isOpenedWhole: boolean): Vertex[] {
    return (this.reads.get(node) ?? []).flatMap(({ term, kind }) =>
      this.verticesOf([term], kind === 'value' || (kind === 'open' && isOpenedWhole)),
    );
  }

  /** An `${opt:}` may give a value that an import passed to its file, and so depends on what that import read. */
  private optionsOfImports({ written, place }: Deferred): Vertex[] {
    if (typeof written !== 'string' || !written.includes('opt:')) return [];
    const imports: Deferred[] = [];
    for (let { scope } = place; scope.importedAt; scope = scope.importedAt.scope) {
      let at: Place | undefined = scope.opt === scope.importedAt.scope.opt ? undefined : scope.importedAt;
      while (at && !this.structureAt.has(at)) at = at.parent;
      if (at) imports.push(this.structureAt.get(at) as Deferred);
    }
    return imports.flatMap((node) => this.readsOf(node, false));
  }

  private verticesOf(terms: readonly Term[], isWhole: boolean): Vertex[] {
    const known = isWhole ? this.wholes : this.parts;
    return terms
      .filter((term) => term instanceof Node)
      .map((node) => {
        if (!known.has(node)) known.set(node, { node, isWhole });
        return known.get(node) as Vertex;
      });
  }
}

function* dataPathOf(node: Deferred, context: Context): Work<string | undefined> {
  const isPathObject = node.written === undefined && node.content instanceof Mapping;
  try {
    return (yield* callIn(isPathObject ? node.content : node, context))?.path;
  } catch (error) {
    // The node's own evaluation has reported this.
    if (error === SKIPPED || error instanceof Fault) return undefined;
    throw error;
  }
}

/** The nodes of all vertices that `next` leads to. A set is iterated as it grows, so a long chain needs no stack. */
function nodesFrom(start: readonly Vertex[], next: (vertex: Vertex) => readonly Vertex[]): Set<Node> {
  const vertices = new Set(start);
  for (const vertex of vertices) for (const other of next(vertex)) vertices.add(other);
  return new Set(Array.from(vertices, ({ node }) => node));
}

function grouped<K, V>(pairs: readonly (readonly [K, V])[]): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const [key, value] of pairs) if (!groups.get(key)?.push(value)) groups.set(key, [value]);
  return groups;
}
