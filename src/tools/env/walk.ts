import { callIn } from '../../../tags/fill/call-in.js';
import { OptionalLayer } from '../../../tags/merge/layers.js';
import { argumentsOf } from '../../../tags/merge/reach.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import {
  Control,
  isReset,
  List,
  Mapping,
  Node,
  Pointer,
  Scalar,
  tagOf,
  type Deferred,
  type Term,
} from '../../../tags/vocabulary/term.js';
import { unlessUnknown, type Work } from '../../../tags/vocabulary/work.js';
import { outcomeOf } from '../../core/load/origins.js';
import { UnmergedParts, type KnownLayers } from './known-layers.js';

/** A `!required` that no layer replaces, and the keys by which an override reaches it. */
export interface RequiredKey {
  readonly keys: readonly string[];
  readonly node: Deferred;
}

/** Evaluates each value that is part of the result, and none that a later layer replaces. */
export class Walk {
  private readonly visited = new Map<Node, RequiredKey[]>();

  constructor(private readonly known: KnownLayers) {}

  /** Returns the required keys in a term. One `!required` may be at several, through an alias or a merge key. */
  *visit(term: Term, context: Context): Work<RequiredKey[]> {
    const node = yield* this.known.layer(term, context);
    if (!(node instanceof Node) || node instanceof Scalar) return [];
    if (!this.visited.has(node)) {
      this.visited.set(node, []);
      this.visited.set(node, yield* this.visitOnce(node, context));
    }
    return this.visited.get(node) ?? [];
  }

  private *visitOnce(node: Node, context: Context): Work<RequiredKey[]> {
    if (node instanceof Control) return yield* this.visit(node.content, context);
    if (node instanceof UnmergedParts) {
      yield* this.visitAll(node.items, context);
      return [];
    }
    if (node instanceof List) return yield* this.visitAll({ ...node.items.filter((item) => !isReset(item)) }, context);
    if (node instanceof Mapping && !node.isPathObject) return yield* this.visitAll(node.entries, context);

    yield* unlessUnknown(context.open(node), undefined);
    const leaf = node as Deferred;
    if (tagOf(leaf) === '!required') return [{ keys: [], node: leaf }];
    if (leaf instanceof OptionalLayer) return yield* this.visit(leaf.earlier, context);
    // An override of the value that a reference points at changes both, so the reference has no required keys itself.
    const inner = leaf instanceof Pointer ? outcomeOf(leaf)?.term : leaf.content;
    yield* this.visitAll(node instanceof Mapping ? node.entries : { inner }, context);
    const [required] = yield* unlessUnknown(
      context.each([node], (call, within) => this.visitCall(call, within)),
      [[]],
    );
    return required;
  }

  /** An override goes into a call's first mapping argument. If there is none, an index names an argument. */
  private *visitCall(node: Node, context: Context): Work<RequiredKey[]> {
    const call = yield* callIn(node, context);
    if (!call) return [];
    const byIndex = yield* this.visit(call.parameters, context);
    const { args, first } = yield* unlessUnknown(argumentsOf(call, context), { args: [], first: -1 });
    return first < 0 ? byIndex : yield* this.visit(args[first], context);
  }

  private *visitAll(children: object, context: Context): Work<RequiredKey[]> {
    const entries = Object.entries(children);
    // Each child is visited as work of its own, so that a long chain of references does not fill the stack.
    const found = yield* context.each(entries, ([, child], inner) => this.visit(child, inner));
    const required = entries.flatMap(([key], index) =>
      found[index].map(({ keys, node }) => ({ keys: [key, ...keys], node })),
    );
    for (const { keys } of required) context.spend(keys.length);
    return required;
  }
}
