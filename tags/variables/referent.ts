import { MissingKey, select } from '../keys/key-path.js';
import { Fault, SKIPPED } from '../vocabulary/fault.js';
import { Missing, type Context, type Rules } from '../vocabulary/tag.js';
import { sourceOf, type Choice, type Reference, type Variable } from '../vocabulary/template.js';
import { ABSENT, type Deferred, type Term } from '../vocabulary/term.js';
import { unlessUnknown, type Work } from '../vocabulary/work.js';
import { parseTemplate, variableAt } from './grammar.js';
import { readChoice, requestOf } from './interpolate.js';
import { self, startOf } from './self.js';

/** The variable that is all of a node's text, if one is. */
export function wholeVariable({ written, place }: Deferred): Variable | undefined {
  if (typeof written !== 'string' || !written.startsWith('${')) return undefined;
  const variable = variableAt(written, 0, place.scope.rules);
  return variable?.written === written ? variable : undefined;
}

/** Whether a string with variables is sure to give no list or mapping. */
export function isAlwaysScalar(node: Deferred): boolean {
  if (typeof node.written !== 'string') return false;
  const isScalar = (choice: Choice): boolean =>
    'source' in choice ? ['env', 'strToBool'].includes(choice.source?.name ?? '') : !choice.written.includes('${');
  return wholeVariable(node)?.choices.every(isScalar) ?? true;
}

/** What a `${self:}` names, not yet evaluated. It is `ABSENT` if that is missing, and for any other variable. */
export function* referentOf(node: Deferred, context: Context): Work<Term> {
  const first = wholeVariable(node)?.choices[0];
  if (!first || sourceOf(first) !== self) return ABSENT;
  const [term] = yield* context.each(
    [first],
    (choice, inner) => readChoice(choice, inner),
    () => node.place,
  );
  return term instanceof Missing ? ABSENT : term;
}

/** How far the path of a `${self:}` can be followed without running code: the term there, and the keys that are left. */
export function* followSelf(reference: Reference, context: Context): Work<{ term: Term; rest: string[] }> {
  const { start, keys } = yield* startOf(yield* requestOf(reference, context), context);
  for (let length = keys.length; ; length--) {
    const term = yield* unlessUnknown(select(start, keys.slice(0, length), context), SKIPPED);
    if (term !== SKIPPED && (length === keys.length || !(term instanceof MissingKey)))
      return { term, rest: keys.slice(length) };
  }
}

/** Each variable of a text, with those that are nested in others. */
export function variablesIn(text: string, rules: Rules): Variable[] {
  const within = (variable: Variable): Variable[] => [
    variable,
    ...[...(variable.nested?.values() ?? [])].flatMap(within),
  ];
  try {
    return parseTemplate(text, rules).template.flatMap((part) => (typeof part === 'string' ? [] : within(part)));
  } catch (error) {
    if (error instanceof Fault) return [];
    throw error;
  }
}
