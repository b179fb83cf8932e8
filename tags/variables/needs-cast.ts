import type { Context } from '../vocabulary/tag.js';
import type { Literal, Variable } from '../vocabulary/template.js';
import type { Deferred } from '../vocabulary/term.js';

// The environment holds only text, and the text "false" is truthy. A fallback shows which type was meant.

/** The value of a whole-string variable that got text from outside: what the schema asks for, or else that text. */
export function textFromOutside(
  text: string,
  variable: Variable,
  heldBy: Deferred['heldBy'],
  context: Context,
): unknown {
  // The schema describes a call's result, and says nothing of its arguments.
  const converted = heldBy ? undefined : context.convertBySchema(text);
  if (converted !== undefined) return converted;
  if (typeof literalFallback(variable)?.value === 'boolean') warnIfCastIsMissing(variable, heldBy, context);
  return text;
}

/** Warns of a variable that gives text when it is set, and a boolean or a number when it is not. */
export function warnIfCastIsMissing(variable: Variable, heldBy: Deferred['heldBy'], context: Context): void {
  const { value, written = '' } = literalFallback(variable) ?? {};
  if (typeof value !== 'boolean' && typeof value !== 'number') return;
  context.warn('NEEDS_CAST', () => {
    if (!heldBy && context.convertBySchema(written) !== undefined) return undefined;
    const cast = typeof value === 'boolean' ? '!!bool' : /^[-+]?\d+$/.test(written) ? '!!int' : '!!float';
    const mismatch = typeof value === 'boolean' ? 'a boolean. The text "false" is truthy' : 'a number';
    const remedy = `Write ${cast} before it, or if text is meant, put the fallback in quotes.`;
    return {
      text: `This variable gives text when it is set, but its fallback is ${mismatch}. ${remedy}`,
      suggestion: cast,
    };
  });
}

function literalFallback({ choices }: Variable): Literal | undefined {
  const last = choices[choices.length - 1];
  return 'value' in last ? last : undefined;
}
