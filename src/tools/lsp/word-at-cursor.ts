import { isJson, linesOf, openersIn, withoutComment } from './syntax-repair.js';
import type { Text } from './text.js';

// Finds what is being typed at a cursor. The text may not parse, so this reads only the cursor's line and the lines
// above it. What the word means is left to the engine.

export interface WordAtCursor {
  readonly kind:
    | 'tag'
    | 'source'
    | 'self'
    | 'opt'
    | 'env'
    | 'data'
    | 'import'
    | 'file'
    | 'key of file'
    | 'alias'
    | 'key'
    | 'item'
    | 'value';
  /** Where the word starts, and the part of it that stands before the cursor. */
  readonly start: number;
  readonly typed: string;
}

/** A pattern for the line up to the cursor. Its last group that matches is the word. */
type Pattern = readonly [WordAtCursor['kind'], RegExp];

const DATA_PATH = '([\\p{L}\\p{N}_$@.-]*)$';
const KEY_PATH = `([^\\s,{}$'"]*)$`;
const FILE = `(?:["']([^"']*)|([^\\s"',[\\]{}]*))$`;
const SOURCE = '(?:\\$\\{|,\\s*)';
/** What stands before a value: the start of a line, a dash, a key or an opening bracket, and perhaps an anchor. */
const VALUE_START = '(?:^\\s*(?:--- +|(?:- +)*)|:\\s+|[[{,]\\s*)(?:&\\S+\\s+)?';

/** These are syntax in any text, also in quotes and in a `|` block. */
const IN_VARIABLE: readonly Pattern[] = [
  ['self', new RegExp(`${SOURCE}self:${KEY_PATH}`)],
  ['opt', new RegExp(`${SOURCE}opt:([\\w.-]*)$`)],
  ['env', new RegExp(`${SOURCE}env:(\\w*)$`)],
  ['key of file', new RegExp(`${SOURCE}file\\((?:[^()]|\\([^()]*\\))*\\):${KEY_PATH}`)],
  ['file', new RegExp(`${SOURCE}(?:file|fileFn|secret)\\(["']?([^)'"$]*)$`)],
  ['data', new RegExp(`\\$\\{fill:${DATA_PATH}`, 'u')],
  ['source', /\$\{(\w*)$/],
];

const CALL: Pattern = [
  'data',
  new RegExp(`(?:!fill:|!fill\\s+["']?|["']\\{|(?:\\$fill|!fill\\s*\\{[^}]*\\bpath):\\s+["']?)${DATA_PATH}`, 'u'),
];

const OUTSIDE_QUOTES: readonly Pattern[] = [
  ['tag', new RegExp(`${VALUE_START}(![\\w!/]*)$`)],
  ['alias', new RegExp(`${VALUE_START}\\*([^\\s,[\\]{}]*)$`)],
  ['item', /(?:^\s*(?:- +)+|[[,]\s*)([\w$-]*)$/],
  ['key', /(?:^\s*|\{\s*)([\w$-]*)$/],
];

const VALUE: Pattern = ['value', /(?::\s+|^\s*(?:- +)+|[[,]\s*)["']?([\w./+-]*)$/];

const IN_JSON: readonly Pattern[] = [
  ...IN_VARIABLE,
  ['value', /:\s*["']?([\w./+-]*)$/],
  ['key', /(?:^|[{,])\s*["']?([\w$-]*)$/],
];

const BLOCK_TEXT_START = /(?:^|:\s|-\s)\s*(?:[!&]\S+\s+)*[|>][-+\d]*\s*$/;

export function wordAt({ file, content }: Text, offset: number): WordAtCursor | undefined {
  const above = linesOf(content.slice(Math.max(0, offset - 20_000), offset));
  const line = (above.pop() ?? '').slice(-1000);
  for (const [kind, pattern] of isJson(file) ? IN_JSON : patternsFor(line, above)) {
    const typed = pattern.exec(line)?.findLast((group) => group !== undefined);
    if (typed !== undefined) return { kind, typed, start: offset - typed.length };
  }
  return undefined;
}

function patternsFor(line: string, above: readonly string[]): readonly Pattern[] {
  const holders = holdersOf(line, above);
  if (holders.some((holder) => BLOCK_TEXT_START.test(holder))) return IN_VARIABLE;
  if (withoutComment(line) !== line) return [];
  const [holder = ''] = holders;
  const patterns = [...IN_VARIABLE, CALL, ...importPatterns(line, holders, above)];
  if (/!fill\s*\{?\s*$/.test(holder)) patterns.push(['data', new RegExp(`^\\s*path:\\s+["']?${DATA_PATH}`, 'u')]);
  const isInQuotes = /["']/.test(line.charAt(openersIn(line).at(-1) ?? -1));
  return [...patterns, ...(isInQuotes ? [] : OUTSIDE_QUOTES), VALUE];
}

/** An import's paths follow its tag, or are the items of a list that may take several lines. */
function importPatterns(line: string, holders: readonly string[], above: readonly string[]): Pattern[] {
  const hasFields = [line, ...holders.slice(0, 2)].some((one) => /!import\/(?:payload|tree)/.test(one));
  const opening = `(?:!import/(?!payload|tree)\\w+${hasFields ? '|\\bpaths:' : ''})`;
  const recent = [...above.slice(-100), line].map(withoutComment).join('\n');
  if (new RegExp(`${opening}\\s+\\[[^\\]!]*$`).test(recent)) return [['import', new RegExp(`(?:^|[[,])\\s*${FILE}`)]];
  if (new RegExp(`${opening}\\s*$`).test(holders[0] ?? '')) return [['import', new RegExp(`^\\s*(?:- +)?${FILE}`)]];
  return [['import', new RegExp(`${opening}\\s+${FILE}`)]];
}

/** The lines that hold a line, by their indentation, nearest first and without their comments. */
function holdersOf(line: string, above: readonly string[]): string[] {
  const holders: string[] = [];
  let depth = depthOf(line);
  for (const one of above.toReversed()) {
    if (!/^\s*[^\s#]/.test(one)) continue;
    // After `- key: |`, the text is indented past the key. After `- |`, it need only be past the dash.
    const own = /^\s*- +[^\s|>!&]/.test(one) ? (/^\s*- +/.exec(one) as RegExpExecArray)[0].length : depthOf(one);
    if (own >= depth) continue;
    holders.push(withoutComment(one));
    depth = depthOf(one);
  }
  return holders;
}

/** A list may stand at the indentation of its key, so a dash counts as half a step further in. */
function depthOf(line: string): number {
  const [, indent, dash] = /^(\s*)(- )?/.exec(line) as RegExpExecArray;
  return indent.length + (dash ? 0.5 : 0);
}
