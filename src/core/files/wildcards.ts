/** What bash's named classes, such as `[[:digit:]]`, stand for. */
const CLASSES: Readonly<Record<string, string>> = {
  alnum: 'a-zA-Z0-9',
  alpha: 'a-zA-Z',
  ascii: '\\0-\\x7f',
  blank: ' \\t',
  cntrl: '\\0-\\x1f\\x7f',
  digit: '0-9',
  graph: '!-~',
  lower: 'a-z',
  print: ' -~',
  punct: '!-/:-@\\[-`{-~',
  space: ' \\t-\\r',
  upper: 'A-Z',
  word: '\\w',
  xdigit: '0-9a-fA-F',
};

/** A set in brackets, a run of stars, or any one character. A `]` that comes first in a set is a member of it. */
const PART = /\[([!^]?)(\]?(?:\[:\w+:\]|(?!\[:\w+:\])[^\]])*)\]|\*+|./gsu;

const literal = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`;

/** One name of a glob, with `*`, `?` and `[…]`, as a regular expression. Every other character stands for itself. */
export function wildcardPattern(name: string): RegExp {
  const source = name.replace(PART, (part, not: string, members?: string) => {
    if (members) return `[${not ? '^' : ''}${membersOf(members)}]`;
    if (part[0] === '*') return '.*';
    return part === '?' ? '.' : Array.from(part, literal).join('');
  });
  return new RegExp(`^${source}$`, 'su');
}

function membersOf(members: string): string {
  return members.replace(/\[:(\w+):\]|(.)-(.)|./gsu, (part, name?: string, from?: string, to?: string) => {
    if (name) return Object.hasOwn(CLASSES, name) ? CLASSES[name] : '';
    if (!from || !to) return literal(part);
    // As in bash, a range that runs backwards holds nothing.
    return Number(from.codePointAt(0)) > Number(to.codePointAt(0)) ? '' : `${literal(from)}-${literal(to)}`;
  });
}
