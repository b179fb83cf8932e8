import { readJson5 } from './json5.js';
import { Children, type Outline } from './outline-node.js';

/** Blanks, a comment, a string, a word, or one mark. */
const TOKEN = /\s+|\/\/.*|\/\*[^]*?\*\/|"[^"\\]*(?:\\[^][^"\\]*)*"|'[^'\\]*(?:\\[^][^'\\]*)*'|[^\s{}[\],:/]+|[^]/g;

/** Where the nodes of JSON or JSON5 are written. Gives `undefined` if the text is neither. */
export function outlineJson(text: string): Outline | undefined {
  try {
    readJson5(text);
  } catch {
    return undefined;
  }

  // The text is valid, so commas and colons say nothing new: in a mapping, keys and values take turns.
  const open: { start: number; parts: Outline[] }[] = [{ start: 0, parts: [] }];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (/^[\s,:/]/.test(token)) continue;
    if (token === '{' || token === '[') {
      open.push({ start: index, parts: [] });
      continue;
    }
    const closed = token === '}' || token === ']' ? open.pop() : undefined;
    const { start, parts } = open[open.length - 1];
    const isKey = open.length > 1 && text[start] === '{' && parts.length % 2 === 0;
    parts.push({
      start: closed?.start ?? index,
      end: index + token.length,
      key: undefined,
      value: closed ? undefined : scalarOf(token, isKey),
      isEmpty: false,
      isBare: false,
      children: closed && (token === '}' ? entriesOf(closed.parts) : new Children(closed.parts)),
    });
  }
  return open[0].parts[0];
}

function scalarOf(token: string, isKey: boolean): unknown {
  return readJson5(isKey && !/^["']/.test(token) ? `"${token}"` : token);
}

function entriesOf(parts: Outline[]): Children {
  const values = parts.filter((_, index) => index % 2 === 1);
  for (const [index, value] of values.entries()) value.key = parts[index * 2];
  return new Children(
    values,
    values.map(({ key }) => String(key?.value)),
  );
}
