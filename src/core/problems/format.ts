import type { Position } from '../parse/position.js';
import { display } from '../platform/paths.js';

const EXCERPT_WIDTH = 120;

/** Makes text from a file safe for a terminal: controls, and marks that reorder a line, are written as escapes. */
export function escapeControls(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202A-\u202E\u2066-\u2069\uFFFF]/gu, (char) => {
    return `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

/** `file:line:column`, or as much of it as is known. */
export function formatPosition({ file, line, column }: Position): string {
  const name = file === undefined ? undefined : escapeControls(display(file));
  return line === undefined ? (name ?? '') : `${name ?? '<source>'}:${line}:${column}`;
}

interface Parts extends Position {
  readonly label: string;
  readonly path: string;
  readonly text: string;
  readonly sourceLine: string | undefined;
  readonly importChain: readonly Position[];
}

export function formatMessage(parts: Parts): string {
  const { label, path, text, sourceLine, line, column, importChain } = parts;
  const heading = escapeControls(`${label}${path ? ` at ${path}` : ''}: ${text}`);
  const lines = [`${formatPosition(parts)} ${heading}`.trimStart()];
  if (sourceLine?.trim() && line && column) lines.push(...excerpt(sourceLine, line, column));

  const importers = importChain.map(formatPosition).filter(Boolean);
  lines.push(...importers.slice(0, 10).map((importer) => `  imported from ${importer}`));
  if (importers.length > 10) lines.push(`  and ${importers.length - 10} more imports`);
  return lines.join('\n');
}

function excerpt(source: string, line: number, column: number): string[] {
  const show = (text: string): string => escapeControls(text.replaceAll('\t', ' '));
  const start = column > EXCERPT_WIDTH ? column - EXCERPT_WIDTH / 2 : 0;
  const before = (start > 0 ? '…' : '') + show(source.slice(start, column - 1));
  const after =
    show(source.slice(column - 1, start + EXCERPT_WIDTH)) + (source.length > start + EXCERPT_WIDTH ? '…' : '');
  return [`  ${line} | ${before}${after}`, `  ${' '.repeat(String(line).length)} | ${' '.repeat(before.length)}^`];
}
