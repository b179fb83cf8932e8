import type { Position as LinePosition, Range } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { variableAt } from '../../../tags/variables/grammar.js';
import type { Place } from '../../../tags/vocabulary/place.js';
import type { Rules } from '../../../tags/vocabulary/tag.js';
import type { Reference, Variable } from '../../../tags/vocabulary/template.js';
import { decode } from '../../core/files/decode.js';
import { outlineDocuments, type Outline } from '../../core/parse/outline.js';
import type { Position } from '../../core/parse/position.js';
import { LineMap } from './line-map.js';

/** A written value and the keys that lead to it in its file. */
export interface NodeAtOffset {
  readonly node: Outline;
  readonly document: number;
  readonly keys: readonly string[];
  readonly isOnKey: boolean;
}

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A file's text as the engine sees it, which is without a byte-order mark, and the editor's positions in it. */
export class Text {
  readonly content: string;
  private readonly document: TextDocument;
  private readonly shift: number;
  private readonly lines: LineMap | undefined;
  private known: Outline[] | undefined;

  /** `typed` is what the editor has, where `whole` is a repaired or an earlier version of that. */
  constructor(
    readonly file: string,
    whole: string,
    typed = whole,
  ) {
    this.content = decode(whole);
    this.shift = whole.length - this.content.length;
    this.document = TextDocument.create('', 'yaml', 0, whole);
    this.lines = typed === whole ? undefined : new LineMap(whole, typed);
  }

  get outlines(): Outline[] {
    return (this.known ??= outlineDocuments(this.content, this.file));
  }

  /** `undefined` if this version of the text lacks the editor's line. */
  offsetOf({ line, character }: LinePosition): number | undefined {
    const own = this.lines ? this.lines.toRead(line) : line;
    return own === undefined ? undefined : this.offsetAt(own, character);
  }

  range({ start, end }: Span): Range {
    return { start: this.positionOf(start), end: this.positionOf(end) };
  }

  /** The editor's number for a line of the engine's. Both count from 1. */
  lineInEditor(line: number): number {
    return this.lines ? this.lines.toTyped(line - 1) + 1 : line;
  }

  /** Whether the editor has a line of the engine's just as it is here. */
  isAsTyped(line: number): boolean {
    return !this.lines || this.lines.unchanged(line - 1) !== undefined;
  }

  /** The same for each line of a span. */
  hasAsTyped({ start, end }: Span): boolean {
    const [first, last] = [start, end].map((offset) => this.document.positionAt(offset + this.shift).line + 1);
    for (let line = first; line <= last; line++) if (!this.isAsTyped(line)) return false;
    return true;
  }

  private offsetAt(line: number, character: number): number {
    return Math.max(0, this.document.offsetAt({ line, character }) - this.shift);
  }

  private positionOf(offset: number): LinePosition {
    const { line, character } = this.document.positionAt(offset + this.shift);
    return { line: this.lines?.toTyped(line) ?? line, character };
  }

  /** What starts at a position of the engine's: a value, a key, or else the rest of the line. */
  spanAt({ line = 1, column = 1 }: Partial<Position>): Span {
    const start = Math.min(this.offsetAt(line - 1, 0) + column - 1, this.content.length);
    const { node, isOnKey } = this.locate(start, true) ?? {};
    const found = isOnKey ? node?.key : node;
    if (found?.start === start && found.end > start) return { start, end: found.end };
    const length = /[^\r\n]*/y.exec(this.content.slice(start))?.[0].trimEnd().length ?? 0;
    // At the end of a line there is nothing to mark, so the word before is.
    const before = length > 0 ? undefined : /\S+(?=\s*$)/.exec(this.content.slice(Math.max(0, start - 200), start));
    const from = before ? Math.max(0, start - 200) + before.index : start;
    return { start: from, end: from + (before?.[0].length ?? length) };
  }

  /** The innermost value or key at an offset. With `startsThere`, the outermost that starts there, unless that is a block without a tag. */
  locate(offset: number, startsThere = false): NodeAtOffset | undefined {
    const covers = ({ start, end }: Outline): boolean => start <= offset && offset <= end;
    const document = this.outlines.findIndex(covers);
    if (document < 0) return undefined;
    const keys: string[] = [];
    for (let node = this.outlines[document]; ;) {
      const isFinal = this.isAlias(node) || (startsThere && node.start === offset && !node.isBare);
      const next = isFinal
        ? undefined
        : [...(node.children ?? [])].findLast(([, child]) => covers(child) || (child.key && covers(child.key)));
      if (!next) return { node, document, keys, isOnKey: false };
      keys.push(next[0]);
      node = next[1];
      if (node.key && covers(node.key)) return { node, document, keys, isOnKey: true };
    }
  }

  /** The value at some keys, if the text has one there. */
  nodeAt(keys: readonly string[], document = this.outlines.findIndex(({ isEmpty }) => !isEmpty)): Outline | undefined {
    return keys.reduce<Outline | undefined>((node, key) => node?.children?.get(key), this.outlines[document]);
  }

  /** The value that is written at a place of this file. */
  nodeOf(place: Place): Outline | undefined {
    return this.nodeAt(writtenKeys(place), place.scope.document);
  }

  isAlias(node: Outline): boolean {
    return !node.isEmpty && !node.isBare && this.content[node.start] === '*';
  }

  /** What is written in a mapping or a list. The outline of an alias has the children of its anchor, which are not. */
  childrenOf(node: Outline): [key: string, node: Outline][] {
    return this.isAlias(node) ? [] : [...(node.children ?? [])];
  }

  slice({ start, end }: Span): string {
    return this.content.slice(start, end);
  }

  /** A scalar without its tag, its anchor and its quotes. */
  innerSpan(node: Span): Span {
    const [before, quote] = /^(?:[!&]\S*\s+)*(["']?)/.exec(this.slice(node)) as RegExpExecArray;
    return { start: node.start + before.length, end: node.end - quote.length };
  }
}

/** The keys that lead to a place in its own file. */
export const writtenKeys = (place: Place): string[] =>
  place.parent ? [...writtenKeys(place.parent), String(place.key)] : [];

/** Each variable that is written in a span, outermost first, with where it starts. */
function variablesAt({ content }: Text, { start, end }: Span, rules: Rules): { variable: Variable; at: number }[] {
  const written = content.slice(start, end);
  if (written.startsWith('!!str')) return [];
  // Inside single quotes, YAML doubles the quotes of a fallback. A space takes the place of each extra one, so that
  // the offsets stay right.
  const unquoted = /^(?:!\S+\s+)?'/.test(written)
    ? written.replace(/''([^']*)''/g, " '$1' ")
    : written.replace(/\\"([^"]*)\\"/g, ' "$1" ');
  return [...unquoted.matchAll(/(?<!\\)\$\{/g)].flatMap(({ index }) => {
    const variable = variableAt(unquoted, index, rules);
    return variable ? [{ variable, at: start + index }] : [];
  });
}

/** A source in a variable, such as `self:db.host`, with the offset at which it starts and the span of its variable. */
export interface WrittenReference {
  readonly reference: Reference;
  readonly start: number;
  readonly variable: Span;
}

/** Each source in the variables of a span. */
export function referencesIn(text: Text, span: Span, rules: Rules): WrittenReference[] {
  // A variable lists the sources of a nested fallback too. That comes later, and so replaces them here.
  const byStart = new Map<number, WrittenReference>();
  for (const { variable, at } of variablesAt(text, span, rules)) {
    let from = 0;
    for (const reference of variable.choices) {
      const index = variable.written.indexOf(reference.written, from);
      from = index + reference.written.length;
      const whole = { start: at, end: at + variable.written.length };
      if ('source' in reference) byStart.set(at + index, { reference, start: at + index, variable: whole });
    }
  }
  return [...byStart.values()];
}
