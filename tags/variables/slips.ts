import { distance, suggesting } from '../keys/suggest.js';
import { Fault, quote, type ProblemText } from '../vocabulary/fault.js';
import type { Context } from '../vocabulary/tag.js';
import type { Choice, Template, Variable } from '../vocabulary/template.js';

const NEAR_VARIABLE = /(\\*)\$\{(\s*)([A-Za-z][\w.-]{0,40})(\s*)([:(;])/g;

/** After a colon, these are the shell's operators and offsets, or CloudFormation's `::`. */
const OF_ANOTHER_TOOL = /^(?:[-=?+:\d$(]| -)/;

/** Warns of the first `${` in a text that stays text, though it was most likely meant for a variable. */
export function warnIfLeftAsText(text: string, context: Context): void {
  context.warn('VARIABLE_AS_TEXT', () => {
    for (const match of text.matchAll(NEAR_VARIABLE)) {
      const slip = match[1].length % 2 === 1 ? accidentalEscape(match, context) : misspeltSource(match, context);
      if (slip) return slip;
    }
    return undefined;
  });
}

function misspeltSource(match: RegExpExecArray, context: Context): ProblemText | undefined {
  const [whole, backslashes, before, name, after, mark] = match;
  const sources = sourcesBefore(mark, context);
  const isKnown = sources.includes(name);
  if (isKnown ? before + after === '' && mark !== ';' : mark === ';') return undefined;
  const end = match.index + whole.length;
  if (OF_ANOTHER_TOOL.test(match.input.slice(end, end + 2))) return undefined;

  const meant = isKnown ? name : sourceNear(name, sources);
  if (meant === undefined) return undefined;
  const { text, suggestion } = suggesting(`\${${meant}${mark === '(' ? '(' : ':'}`);
  const written = quote(whole.slice(backslashes.length));
  return {
    text: `${written} starts no variable, so it stays text.${text} To keep the text, write !!str or \\\${.`,
    suggestion,
  };
}

function sourceNear(name: string, sources: readonly string[]): string | undefined {
  const maxEdits = OTHER_SOURCES.has(name) ? 0 : 1;
  const isNear = (source: string): boolean =>
    Math.abs(source.length - name.length) <= 1 && distance(name.toLowerCase(), source.toLowerCase()) <= maxEdits;
  return sources.find(isNear);
}

/** The names that start a variable before this character. `${secret(path)}` is a variable, and `${secret:x}` is not. */
function sourcesBefore(mark: string, { rules }: Context): string[] {
  const sources = [...rules.sources.values()];
  return sources.filter(({ takesOnlyParameter }) => mark === '(' || !takesOnlyParameter).map(({ name }) => name);
}

/** Serverless's own sources. They are never taken for a misspelling of another source. */
const OTHER_SOURCES = new Set(['sls', 'ssm', 'aws', 'cf', 's3', 'param']);

/** In `C:\data\${env:X}`, the backslash is meant to separate folders, but it escapes the variable. */
function accidentalEscape(match: RegExpExecArray, context: Context): string | undefined {
  const { input: text, index, 3: name, 5: mark } = match;
  if (!sourcesBefore(mark, context).includes(name)) return undefined;
  const before = /\S*$/.exec(text.slice(Math.max(0, index - 100), index))?.[0] ?? '';
  const after = /\}(\S?\w?)/.exec(text.slice(index, index + 200))?.[1] ?? '';
  const followsName = /[\p{L}\p{N}_.}]$/u.test(before);
  const isPath = /^(?:optional:)?[A-Za-z]:$|\\[^\\$]+$/.test(before) || (followsName && /^(?:\\[^$]|\.\w)/.test(after));
  if (!isPath && (!followsName || /^(?:!\S+\s+)?["'|>]/.test(context.spelling(context.place) ?? '"'))) return undefined;
  const silence = isPath ? 'write !!str and no backslash' : 'put it in quotes';
  return `The backslash before "\${${name}" keeps it as text. To part folders, write / or \\\\. To keep the text, ${silence}.`;
}

/** Fails for a fallback such as `http://a` or `localhost:80`, which would pass for another tool's variable. */
export function refuseUnquotedAddress({ written }: Choice, context?: Context): void {
  if (!/^[\w.+:-]+:\/\/|^[\w.-]+:\d[\d.]*(?:$|[/?#])|^localhost:|^[\w-]+\.[\w.-]+:\$\{|^[A-Za-z]:[/\\]/.test(written))
    return;
  const complaint = `The fallback ${quote(written)} reads as a source`;
  const advice = 'Text as a fallback needs quotes.';
  // Serverless may write a region after the name of a source, as in `cf.us-east-1:stack.output`.
  const source = /^(\w+)(?:\.[a-z]+(?:-[a-z]+)+-\d+)?:/.exec(written)?.[1] ?? '';
  if (!OTHER_SOURCES.has(source)) throw new Fault('BAD_VARIABLE', `${complaint}. ${advice}`);
  if (written.startsWith('s3://'))
    context?.warn('VARIABLE_AS_TEXT', () => `${complaint} of Serverless, so the whole variable stays text. ${advice}`);
}

/** With `shellVariables`, a reader expects `${NAME-text}` and `${NAME:+text}` to work too. */
export function warnOfOtherShellForms(template: Template, context: Context): void {
  const form = template
    .map((part) => (typeof part !== 'string' ? undefined : /\$\{[A-Z_][A-Z\d_]*(?::[+=]|[-?+=])/.exec(part)?.[0]))
    .find(Boolean);
  const advice = 'The forms are ${NAME}, ${NAME:-text} and ${NAME:?message}. To keep the text, write !!str.';
  if (form) context.warn('VARIABLE_AS_TEXT', () => `${quote(form)} starts no variable, so it stays text. ${advice}`);
}

/** Warns of a slip inside a variable that its fallback would hide. */
export function warnOfOddChoices({ choices }: Variable, context: Context): void {
  for (const [index, choice] of choices.entries()) {
    if (!('source' in choice)) continue;
    const { source, written, address, skipsEmpty } = choice;
    const [name] = address?.length === 1 ? address : [];
    if (!source && index > 0) context.warn('VARIABLE_AS_TEXT', () => misspeltFallback(written, context));
    if (source?.takesDefault && typeof name === 'string' && /[\s;$?=]/.test(name)) {
      const advice = 'A comma comes before each fallback, and a name has no $.';
      context.warn('BAD_VARIABLE', () => `${quote(name)} is read as the name of one environment variable. ${advice}`);
    }
    if (skipsEmpty && /(?<!\$)\{(?!\{)[^}]*$/.test(choices[index + 1]?.written ?? '')) {
      const advice = "Write the default after a comma and in quotes, as in ${env:NAME, '{}'}.";
      context.warn('BAD_VARIABLE', () => `The default has a {, but the first } ends the variable. ${advice}`);
    }
  }
}

function misspeltFallback(written: string, context: Context): ProblemText | undefined {
  const [, name = '', mark = ''] = /^([\w.-]+)([:(])/.exec(written) ?? [];
  const meant = context.rules.sources.has(name) ? undefined : sourceNear(name, sourcesBefore(mark, context));
  if (meant === undefined) return undefined;
  const { text, suggestion } = suggesting(meant + mark);
  return {
    text: `The fallback ${quote(written)} has no known source, so it would leave the variable as text.${text}`,
    suggestion,
  };
}
