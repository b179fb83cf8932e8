import { fileParser } from '../../core/schema/file-schema.js';
import { DEFAULT_LIMITS } from '../../core/settings/accept-options.js';

// What is being typed at a cursor. The text may be half written, so this looks only at its line and those that hold it.
// It finds a word, and leaves all that the word means to the engine.

export interface WordAtCursor {
  readonly kind: 'tag' | 'source' | 'self' | 'data' | 'import' | 'file' | 'key';
  /** Where the word starts, and what of it stands before the cursor. */
  readonly start: number;
  readonly typed: string;
}

const PATH = '([\\p{L}\\p{N}_$@.-]*)$';
const FILE = `(?:["']([^"']*)|([^\\s"',[\\]{}]*))$`;
const IMPORT = '(?:!import/(?!payload|tree)\\w+|\\bpaths:)';

const WORD_PATTERNS: readonly (readonly [WordAtCursor['kind'], RegExp])[] = [
  ['self', /(?:\$\{|,\s*)self:([^\s,{}$'"]*)$/],
  ['file', /(?:\$\{|,\s*)file(?:Fn)?\(["']?([^)'"$]*)$/],
  [
    'data',
    new RegExp(
      `(?:!fill:|\\$\\{fill:|!fill\\s+["']?|["']\\{|(?:\\$fill|!fill\\s*\\{[^}]*\\bpath):\\s+["']?)${PATH}`,
      'u',
    ),
  ],
  ['source', /\$\{(\w*)$/],
  ['tag', /(?:^|[\s[{,])(![\w!/]*)$/],
  ['import', new RegExp(`${IMPORT}\\s+(?:\\[(?:[^\\]]*,)?\\s*)?${FILE}`)],
];

/** The same for a line whose meaning comes from the line that holds it. */
const NESTED_WORD_PATTERNS: readonly (readonly [WordAtCursor['kind'], holder: RegExp, line: RegExp])[] = [
  ['import', new RegExp(`${IMPORT}\\s*\\[?\\s*(?:#.*)?$`), new RegExp(`^\\s*(?:- +)?${FILE}`)],
  ['data', /!fill\s*\{?\s*(?:#.*)?$/, new RegExp(`^\\s*path:\\s+["']?${PATH}`, 'u')],
  ['key', /^/, /(?:^\s*(?:- +)*|[{,]\s*)([\w$-]*)$/],
];

export function wordAt(text: string, offset: number): WordAtCursor | undefined {
  const lines = text.slice(Math.max(0, offset - 20_000), offset).split(/\r\n?|\n/);
  const line = (lines.pop() ?? '').slice(-1000);
  if (/(?:^|\s)#/.test(line.replace(/"[^"]*"?|'[^']*'?/g, ''))) return undefined;
  const depthOf = (one: string): number => (/^\s*(?:- )?/.exec(one) as RegExpExecArray)[0].length;
  const holder = lines.findLast((one) => /^\s*[^\s#]/.test(one) && depthOf(one) < depthOf(line)) ?? '';
  const patterns = [
    ...WORD_PATTERNS,
    ...NESTED_WORD_PATTERNS.filter(([, above]) => above.test(holder)).map(([kind, , own]) => [kind, own] as const),
  ];
  for (const [kind, pattern] of patterns) {
    const match = pattern.exec(line);
    const typed = match?.[1] ?? match?.[2];
    if (typed !== undefined) return { kind, typed, start: offset - typed.length };
  }
  return undefined;
}

/** The text with a span replaced, and closed so that it parses, if it can be. */
export function repaired(text: string, start: number, end: number, word: string): string | undefined {
  const before = text.slice(0, start) + word;
  const after = text.slice(end);
  const nextLine = after.replace(/^[^\r\n]*/, '');
  const closers = closersOf(before.slice(before.lastIndexOf('\n') + 1));
  const attempts = [after, ...['', '}', ']', '}]', ']}', '}}'].map((more) => closers + more + nextLine)];
  return attempts.map((rest) => before + rest).find(parses);
}

function closersOf(line: string): string {
  const open: string[] = [];
  for (const [token] of line.matchAll(/(?<![^\s[{,])(?:"(?:[^"\\]|\\.)*"?|'[^']*'?)|\$\{[^}]*\}|[[\]{}]/g)) {
    if (token === '[' || token === '{') open.push(token === '[' ? ']' : '}');
    else if (token === ']' || token === '}') open.pop();
    else if (token[0] !== '$' && (token.length === 1 || !token.endsWith(token[0]))) open.push(token[0]);
  }
  return open.reverse().join('');
}

function parses(text: string): boolean {
  try {
    fileParser(text, { json: true, maxDepth: DEFAULT_LIMITS.depth, onWarning: undefined, respelt: new Map() });
    return true;
  } catch {
    return false;
  }
}
