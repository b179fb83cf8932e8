// Reads a .env file as the package dotenv does, since other tools read the same file, and also says on which line each
// variable is and what is odd about it. A property test holds the values to dotenv's.

export interface DotenvVariable {
  readonly name: string;
  readonly value: string;
  readonly line: number;
  /** Why the value is probably not what was meant. It does not quote the value. */
  readonly oddity: string | undefined;
}

export interface DotenvFile {
  readonly variables: DotenvVariable[];
  /** The lines that are neither blank, a comment nor part of a variable. */
  readonly skippedLines: number[];
}

const SPACE = /\s*/y;
const NAME = /(?:export\s+)?([\w.-]+)(?:\s*=|:\s)/y;
const UNQUOTED = /[^#\n]*/y;
const REST_OF_LINE = /.*/y;
const NOTHING_MORE = /[^\S\n]*(?:#|$)/my;

/** Where a sticky pattern's match ends, or -1. */
function endOf(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

export function parseDotenv(source: string): DotenvFile {
  const text = source.replace(/\r\n?/g, '\n');
  const file: DotenvFile = { variables: [], skippedLines: [] };
  let line = 1;
  let counted = 0;
  for (let at = endOf(SPACE, text, 0); at < text.length; at = endOf(SPACE, text, endOf(REST_OF_LINE, text, at))) {
    for (; counted < at; counted++) if (text[counted] === '\n') line++;
    NAME.lastIndex = at;
    const name = NAME.exec(text)?.[1];
    if (name === undefined) {
      if (text[at] !== '#') file.skippedLines.push(line);
      continue;
    }
    const start = NAME.lastIndex;
    const quotedEnd = endOfQuoted(text, start);
    at = quotedEnd ?? endOf(UNQUOTED, text, start);
    const written = text.slice(start, at).trim();
    const isCut = quotedEnd === undefined && text[at] === '#' && /\S/.test(text[at - 1]);
    file.variables.push({ name, value: valueOf(written), line, oddity: oddityOf(written, isCut) });
  }
  return file;
}

/** A quoted value may span lines. It ends at the last quote that it can reach and that only a comment follows. */
function endOfQuoted(text: string, from: number): number | undefined {
  const opening = endOf(SPACE, text, from);
  const mark = text[opening];
  if (mark !== '"' && mark !== "'" && mark !== '`') return undefined;
  let end: number | undefined;
  for (let at = text.indexOf(mark, opening + 1); at >= 0; at = text.indexOf(mark, at + 1)) {
    if (endOf(NOTHING_MORE, text, at + 1) >= 0) end = at + 1;
    if (text[at - 1] !== '\\') break;
  }
  return end;
}

function valueOf(written: string): string {
  const [mark] = written;
  const isQuoted = written.length > 1 && '"\'`'.includes(mark) && written.endsWith(mark);
  const value = isQuoted ? written.slice(1, -1) : written;
  return mark === '"' ? value.replaceAll('\\n', '\n').replaceAll('\\r', '\r') : value;
}

function oddityOf(written: string, isCut: boolean): string | undefined {
  if (isCut)
    return 'is cut at a #, which starts a comment. Put the value in single quotes, or a space before the comment.';
  if (written[0] !== "'" && /\$\{[A-Za-z_]\w*[-:?+}]/.test(written)) {
    return 'has a ${…}, which a .env file does not expand. Build the value in the YAML, or if the text is meant, use single quotes.';
  }
  const isWindowsPath = /(?:^"|[ ;=])(?:[A-Za-z]:|\\|\.\.?|%\w+%)\\/.test(written);
  if (written[0] === '"' && isWindowsPath && /\\[nr]/.test(written)) {
    return 'is a Windows path in double quotes, where \\n and \\r become line ends. Use single quotes.';
  }
  return undefined;
}
