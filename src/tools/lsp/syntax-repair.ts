import { readJson5 } from '../../core/parse/json5.js';
import { fileParser } from '../../core/schema/file-schema.js';
import { DEFAULT_LIMITS } from '../../core/settings/accept-options.js';

// YAML that is being typed often does not parse. These functions find the unfinished line, and make the text parse
// without moving any other line.

/** Each attempt parses the whole file again. */
const MAX_ATTEMPTS = 12;

/** A line that was left unfinished. js-yaml notices that only on a later line. */
export interface UnfinishedLine {
  /** The line and the columns of the unfinished part, from 0. */
  readonly line: number;
  readonly start: number;
  readonly end: number;
  readonly message: string;
  /** The line, changed as little as lets it parse. */
  readonly repaired: string;
}

export const linesOf = (text: string): string[] => text.split(/\r\n?|\n/);

/** The line, from 0, at which js-yaml gives up. It is `undefined` if the text parses. */
function failingLine(text: string): number | undefined {
  try {
    fileParser(text, { json: false, maxDepth: DEFAULT_LIMITS.depth, onWarning: undefined, respelt: new Map() });
    return undefined;
  } catch (error) {
    return (error as { mark?: { line: number } }).mark?.line ?? 0;
  }
}

export const isJson = (file: string): boolean => /\.json5?$/i.test(file);

export function parses(file: string, text: string): boolean {
  if (!isJson(file)) return failingLine(text) === undefined;
  try {
    readJson5(text);
    return true;
  } catch {
    return text.trim() === '';
  }
}

/** The line that causes the first syntax error, if it has a half-typed key or an open quote or bracket. */
export function unfinishedLine(lines: readonly string[]): UnfinishedLine | undefined {
  const failing = failingLine(lines.join('\n'));
  if (failing === undefined) return undefined;
  let getsFurther: UnfinishedLine | undefined;
  let attempts = MAX_ATTEMPTS;
  for (let line = Math.min(failing, lines.length - 1); line >= 0 && attempts > 0; line--) {
    const suspect = unclosed(lines, line) ?? halfTypedKey(lines, line);
    if (!suspect) continue;
    attempts--;
    const next = failingLine(lines.with(line, suspect.repaired).join('\n'));
    if (next === undefined) return suspect;
    if (next > failing) getsFurther ??= suspect;
  }
  return getsFurther;
}

function unclosed(lines: readonly string[], line: number): UnfinishedLine | undefined {
  const text = withoutComment(lines[line]).trimEnd();
  const last = openersIn(text).at(-1);
  if (last === undefined) return undefined;
  const message = `This ${'[{'.includes(text[last]) ? 'bracket' : 'quote'} is never closed.`;
  return { line, start: last, end: text.length, message, repaired: text + closersOf(text) };
}

function halfTypedKey(lines: readonly string[], line: number): UnfinishedLine | undefined {
  const text = withoutComment(lines[line]).trimEnd();
  const [, indent, word] = /^( *(?:- +)*)([\p{L}\p{N}_$"'<.+][^\t\u00A0]*)$/u.exec(text) ?? [];
  if (word === undefined || /:(?: |$)/.test(word)) return undefined;
  const next = lines.find((one, index) => index > line && /^\s*[^\s#]/.test(one)) ?? '';
  // Without its key, a nested block would join the key above. Without a block, the key would set null.
  const repaired = next.search(/\S/) > indent.length ? `${text}:` : indent;
  const message = 'This key needs a colon and a space after it.';
  return { line, start: indent.length, end: text.length, message, repaired };
}

/** The text with each unfinished line repaired, if it then parses. */
export function withLinesFinished(text: string): string | undefined {
  return repairEach(text, (lines) => unfinishedLine(lines));
}

/** As `withLinesFinished`, where any other line that does not parse is emptied. */
export function withoutBrokenLines(text: string): string | undefined {
  return repairEach(text, (lines, failing) => {
    const line = lines.findLastIndex((one, index) => index <= failing && one.trim() !== '');
    return unfinishedLine(lines) ?? { line, repaired: '' };
  });
}

function repairEach(
  text: string,
  find: (lines: string[], failing: number) => Pick<UnfinishedLine, 'line' | 'repaired'> | undefined,
): string | undefined {
  const lines = linesOf(text);
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const failing = failingLine(lines.join('\n'));
    if (failing === undefined) return lines.join('\n');
    const found = find(lines, failing);
    if (!found) break;
    lines[found.line] = found.repaired;
  }
  return undefined;
}

/** The text with a span replaced by a word, and with what is open around the word closed, if it then parses. */
export function withWord(file: string, text: string, start: number, end: number, word: string): string | undefined {
  const before = text.slice(0, start) + word;
  const after = text.slice(end);
  const nextLines = after.replace(/^[^\r\n]*/, '');
  const closers = closersOf(before.slice(before.lastIndexOf('\n') + 1));
  const endings = [after, ...['', '}', ']', '}]', ']}', '}}'].map((more) => closers + more + nextLines)];
  if (isJson(file)) endings.push(`,${after}`, `${closers},${nextLines}`);
  const attempts = endings.map((ending) => before + ending);
  return attempts.find((one) => parses(file, one)) ?? (isJson(file) ? undefined : withoutBrokenLines(attempts[0]));
}

/** A quoted string with its closing quote as a group, a whole variable, a bracket, or the start of a comment. */
const TOKEN = /(?<![^\s[{,:])(?:"(?:[^"\\]|\\.)*(")?|'(?:[^']|'')*(')?)|\$\{[^}]*\}|[[\]{}]|(?<!\S)#/g;

export function withoutComment(line: string): string {
  return line.slice(0, [...line.matchAll(TOKEN)].find(([token]) => token === '#')?.index);
}

/** The column of each quote and bracket that a line leaves open. */
export function openersIn(line: string): number[] {
  const open: number[] = [];
  for (const { 0: token, 1: double, 2: single, index } of line.matchAll(TOKEN)) {
    if (token === ']' || token === '}') open.pop();
    else if (/^["'[{]/.test(token) && !double && !single) open.push(index);
  }
  return open;
}

function closersOf(line: string): string {
  const closers = openersIn(line).map((column) => ({ '[': ']', '{': '}' })[line[column]] ?? line[column]);
  return closers.reverse().join('');
}
