import { ChangedCall } from '../../../tags/fill/call-in.js';
import { Layers } from '../../../tags/merge/layers.js';
import { Control, Deferred, List, Mapping, Node, type Term } from '../../../tags/vocabulary/term.js';

// After a traced pass, these read from the nodes how a value was put together. They evaluate nothing.

/** What a thunk gave, if it was evaluated. */
export function outcomeOf(node: Deferred): { term: Term } | undefined {
  return node.step?.state === 'done' ? { term: node.step.value } : undefined;
}

/**
 * The written nodes behind a term, earliest first, through imports and merges but not through variables or calls.
 * `all` has those that were replaced too; `kept` has only those that are part of the value.
 */
export function originsOf(start: Term, which: 'all' | 'kept'): Node[] {
  const origins: Node[] = [];
  const seen = new Set<Node>();
  // The stack gives the latest layer first, so a layer that is merged twice is listed at its last use.
  for (const stack = [start]; stack.length > 0;) {
    const term = stack.pop();
    if (!(term instanceof Node) || seen.has(term)) continue;
    seen.add(term);
    const behind = termsBehind(term, which);
    if (behind) for (const inner of behind) stack.push(inner);
    else origins.push(term);
  }
  return origins.reverse();
}

function termsBehind(node: Node, which: 'all' | 'kept'): readonly Term[] | undefined {
  if (node instanceof Mapping || node instanceof List || node instanceof ChangedCall) return node.parts;
  if (node instanceof Control) {
    if (node.effect === 'empty') return which === 'all' ? [] : undefined;
    return node.content instanceof Node ? [node.content] : undefined;
  }
  if (!(node instanceof Deferred) || node.role === 'leaf') return undefined;
  const outcome = outcomeOf(node);
  if (node instanceof Layers && (which === 'all' || !outcome)) return node.layers;
  return outcome?.term instanceof Node ? [outcome.term] : undefined;
}
