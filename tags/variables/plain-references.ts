import { isMapping } from '../keys/mapping.js';
import { THUNK_COST } from '../vocabulary/fault.js';
import type { Context } from '../vocabulary/tag.js';
import { Deferred, Mapping, type Term } from '../vocabulary/term.js';

const OPENING = '${self:';
const PLAIN_PATH = /^[\w-][\w.-]*$/;

/**
 * The value of a text whose variables are all a bare `${self:a.b}` of a scalar that is known already. Most are, and then
 * need no parsing and no waiting. For any other text it is `undefined`, and the full rules apply.
 * This halves the time of a file with 15,000 references. A property test holds it to the full reader's results.
 */
export function withPlainReferences(text: string, context: Context): string | number | boolean | undefined {
  const { place, rules } = context;
  let at = text.indexOf('${');
  if (
    !text.startsWith(OPENING, at) ||
    context.isTraced ||
    rules.claims ||
    !rules.sources.get('self')?.readsRoot ||
    text.includes('\\')
  )
    return undefined;

  let [result, from, count] = ['', 0, 0];
  for (; at >= 0; at = text.indexOf('${', from), count++) {
    const end = text.indexOf('}', at);
    const path = end > 0 && text.startsWith(OPENING, at) ? text.slice(at + OPENING.length, end) : '';
    const value =
      path.length < rules.limits.depth && PLAIN_PATH.test(path) ? scalarAt(place.scope.root.term, path) : undefined;
    if (value === undefined || end - at === text.length - 1) return value;
    result += text.slice(from, at) + String(value);
    from = end + 1;
    if (result.length > rules.limits.textLength) return undefined;
  }
  context.spend((count - 1) * THUNK_COST);
  context.spendText(result.length + text.length - from);
  return result + text.slice(from);
}

function scalarAt(root: Term, path: string): string | number | boolean | undefined {
  let term = settled(root);
  for (let from = 0, end = 0; end < path.length; from = end + 1) {
    end = path.indexOf('.', from);
    if (end < 0) end = path.length;
    const key = path.slice(from, end);
    if (term instanceof Mapping && !term.isPathObject) term = settled(term.latest(key));
    else if (isMapping(term)) term = settled(Object.getOwnPropertyDescriptor(term, key)?.value);
    else return undefined;
  }
  return typeof term === 'string' || typeof term === 'number' || typeof term === 'boolean' ? term : undefined;
}

function settled(term: Term): Term {
  while (term instanceof Deferred && term.step?.state === 'done') {
    term = term.step.value;
  }
  return term;
}
