/** A quoted scalar, which may run on past the line. A quote in the middle of plain text, as in `it's`, starts none. */
const QUOTED = /((?:^|[:,[{?-]|[!&][^\s!&]*\s)\s*)(?:"(?:[^"\\]|\\.)*"?|'(?:[^']|'')*'?)/g;

/** `//` and `/*` start the comments of JSON. */
const IGNORE_COMMENT = /(?:^|\s)(?:#+|\/[/*])\s*yaml-fill-ignore(?![\w-])/;

/** Whether a line of a file has the comment `# yaml-fill-ignore`. The same words in quotes are only text. */
export function hasIgnoreComment(line: string): boolean {
  if (!line.includes('yaml-fill-ignore')) return false;
  let from = 0;
  for (const { 0: quoted, index } of line.matchAll(QUOTED)) {
    const before = line.slice(from, index);
    // Inside a comment, quotes mean nothing.
    if (/(?:^|\s)#/.test(before)) break;
    if (IGNORE_COMMENT.test(before)) return true;
    from = index + quoted.length;
  }
  return IGNORE_COMMENT.test(line.slice(from));
}
