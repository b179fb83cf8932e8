import { isMapping } from '../../tags/keys/mapping.js';
import { isKept } from '../../tags/plain/kept.js';
import { limitFault, type LimitValues } from '../../tags/vocabulary/fault.js';
import { isThunk } from '../../tags/vocabulary/thunk.js';

interface Size {
  nodes: number;
  characters: number;
  depth: number;
}

const TOO_DEEP = 'The result is nested too deeply to write out';

/** Throws LIMIT for a value that is too large to print. Shared parts are printed in full, so a small value may be. */
export function refuseTooLarge(value: unknown, limits: LimitValues): void {
  const { nodes, characters, depth } = sizeOf(value, 0, new Map(), limits);
  if (nodes > limits.nodes) throw limitFault(`Written out in full, the result has ${nodes} nodes`, 'nodes', limits);
  if (characters > limits.textLength * 4)
    throw limitFault('The result is four times too long to write out', 'textLength', limits);
  if (depth > limits.depth) throw limitFault(TOO_DEEP, 'depth', limits);
}

function sizeOf(value: unknown, level: number, known: Map<unknown, Size>, limits: LimitValues): Size {
  if (isThunk(value)) return sizeOf(value.content, level, known, limits);
  if (isKept(value)) return sizeOf(value.value, level, known, limits);
  if (typeof value === 'string') return { nodes: 1, characters: value.length, depth: 0 };
  if (ArrayBuffer.isView(value)) return { nodes: 1, characters: value.byteLength, depth: 0 };
  const scalar = { nodes: 1, characters: 8, depth: 0 };
  if (!Array.isArray(value) && !isMapping(value)) return scalar;
  const earlier = known.get(value);
  if (earlier) return earlier;
  if (level > limits.depth) throw limitFault(TOO_DEEP, 'depth', limits);

  // Where a collection holds itself, a short note is printed in its place.
  known.set(value, scalar);
  const size = { nodes: 1, characters: 0, depth: 1 };
  for (const [key, item] of Object.entries(value)) {
    const inner = sizeOf(item, level + 1, known, limits);
    size.nodes += inner.nodes;
    // Each line inside is indented by two more spaces.
    size.characters += key.length + inner.characters + 2 * inner.nodes;
    size.depth = Math.max(size.depth, inner.depth + 1);
  }
  known.set(value, size);
  return size;
}
