import type { CompletionItemKind } from 'vscode-languageserver/node';
import type { Buffers } from './buffers.js';
import type { Markup } from './markup.js';
import type { Stage } from './open-project.js';
import type { Cursor } from './query.js';
import type { WordAtCursor } from './word-at-cursor.js';

/** What completion is asked about. */
export interface CompletionRequest {
  readonly word: WordAtCursor;
  readonly cursor: Cursor;
  /** The stages that read the cursor's file. There is at least one. */
  readonly stages: readonly Stage[];
  readonly buffers: Buffers;
  readonly markup: Markup;
}

/** One choice in the list. */
export interface Offer {
  readonly label: string;
  readonly kind: CompletionItemKind;
  /** What is written. Default: the label. */
  readonly text?: string;
  /** Where the text that it replaces starts. Default: at the start of the word. */
  readonly start?: number;
  readonly detail?: string | undefined;
  readonly documentation?: string | undefined;
}

/** Stands for the word that is being typed, so that the engine can say where that is. */
export const PLACEHOLDER = 'yaml-fill-cursor';

/** The part of a word up to its last separator, and the offset at which the rest starts. */
export function splitWord({ start, typed }: WordAtCursor, separators: RegExp): [done: string, rest: number] {
  const done = separators.exec(typed)?.[0] ?? '';
  return [done, start + done.length];
}
