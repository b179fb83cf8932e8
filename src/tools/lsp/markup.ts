import type { MarkupKind } from 'vscode-languageserver';
import { escapeControls } from '../../core/problems/format.js';

/** Writes the parts of a hover or of a completion's documentation, in a format that the client takes. */
export interface Markup {
  readonly kind: MarkupKind;
  block(language: string, text: string): string;
  code(text: string): string;
  /** The user's text, in which nothing is markup. */
  text(text: string): string;
  /** Text that is written in Markdown, such as a doc comment. */
  markdown(text: string): string;
}

/** More backticks than the text has in a row, so that nothing in it is taken for Markdown. */
const ticksFor = (text: string, least: number): string =>
  '`'.repeat(Math.max(least, ...(text.match(/`+/g) ?? []).map(({ length }) => length + 1)));

const MARKDOWN: Markup = {
  kind: 'markdown',
  block: (language, text) => `${ticksFor(text, 3)}${language}\n${text}\n${ticksFor(text, 3)}`,
  code: (text) => ticksFor(text, 1) + escapeControls(text.includes('`') ? ` ${text} ` : text) + ticksFor(text, 1),
  text: (text) => text.replace(/[\\`*_[\]<>#|~&]|^[-+=]/gm, '\\$&'),
  markdown: (text) => text,
};

const PLAIN_TEXT: Markup = {
  kind: 'plaintext',
  block: (_, text) => text,
  code: escapeControls,
  text: (text) => text,
  markdown: (text) => text.replace(/^```.*\n?|`/gm, ''),
};

/** `formats` are the client's, with the one that it prefers first. */
export function markupFor(formats: readonly MarkupKind[] = []): Markup {
  return formats[0] === 'plaintext' ? PLAIN_TEXT : MARKDOWN;
}

export const paragraphs = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join('\n\n');
