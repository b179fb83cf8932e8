import { Fault } from '../vocabulary/fault.js';
import { Missing, type Context, type Rules } from '../vocabulary/tag.js';
import { sourceOf, type Choice, type Variable } from '../vocabulary/template.js';
import { ABSENT, type Deferred, type Term } from '../vocabulary/term.js';
import type { Work } from '../vocabulary/work.js';
import { parseTemplate, variableAt } from './grammar.js';
import { readChoice } from './interpolate.js';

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
    'source' in choice ? choice.source?.gives !== undefined : !choice.written.includes('${');
  return wholeVariable(node)?.choices.every(isScalar) ?? true;
}

/** What a `${self:}` names, not yet evaluated. It is `ABSENT` if that is missing, and for any other variable. */
export function* referentOf(node: Deferred, context: Context): Work<Term> {
  const first = wholeVariable(node)?.choices[0];
  if (!first || !sourceOf(first)?.readsRoot) return ABSENT;
  const [term] = yield* context.each(
    [first],
    (choice, inner) => readChoice(choice, inner),
    () => node.place,
  );
  return term instanceof Missing ? ABSENT : term;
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
