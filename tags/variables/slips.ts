import { distance, suggesting } from '../keys/suggest.js';
import { Fault, quote, type ProblemText } from '../vocabulary/fault.js';
import type { Context } from '../vocabulary/tag.js';
import type { Choice } from '../vocabulary/template.js';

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

  const isNear = (source: string): boolean =>
    Math.abs(source.length - name.length) <= 1 &&
    distance(name.toLowerCase(), source.toLowerCase()) <= (OTHER_SOURCES.has(name) ? 0 : 1);
  const meant = isKnown ? name : sources.find(isNear);
  if (meant === undefined) return undefined;
  const { text, suggestion } = suggesting(`\${${meant}${mark === '(' ? '(' : ':'}`);
  const written = quote(whole.slice(backslashes.length));
  return {
    text: `${written} starts no variable, so it stays text.${text} To keep the text, write !!str or \\\${.`,
    suggestion,
  };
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
