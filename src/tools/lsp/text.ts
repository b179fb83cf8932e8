import type { Position as LinePosition, Range } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { variableAt } from '../../../tags/variables/grammar.js';
import type { Rules } from '../../../tags/vocabulary/tag.js';
import type { Variable } from '../../../tags/vocabulary/template.js';
import { decode } from '../../core/files/decode.js';
import { outlineDocuments, type Outline } from '../../core/parse/outline.js';
import type { Position } from '../../core/parse/position.js';

/** A written value and the keys that lead to it in its file. */
export interface NodeAtOffset {
  readonly node: Outline;
  readonly document: number;
  readonly keys: readonly string[];
  readonly isOnKey: boolean;
}

/** A file's text as the engine sees it, which is without a byte-order mark, and the editor's positions in it. */
export class Text {
  readonly content: string;
  private readonly document: TextDocument;
  private readonly shift: number;
  private known: Outline[] | undefined;

  constructor(readonly whole: string) {
    this.content = decode(whole);
    this.shift = whole.length - this.content.length;
    this.document = TextDocument.create('', 'yaml', 0, whole);
  }

  get outlines(): Outline[] {
    return (this.known ??= outlineDocuments(this.content));
  }

  offsetOf(position: LinePosition): number {
    return Math.max(0, this.document.offsetAt(position) - this.shift);
  }

  range(start: number, end: number): Range {
    return { start: this.document.positionAt(start + this.shift), end: this.document.positionAt(end + this.shift) };
  }

  /** What starts at a position of the engine's: a value, a key, or else the rest of the line. */
  spanAt({ line = 1, column = 1 }: Partial<Position>): [start: number, end: number] {
    const start = Math.min(this.offsetOf({ line: line - 1, character: 0 }) + column - 1, this.content.length);
    const { node, isOnKey } = this.locate(start, true) ?? {};
    const found = isOnKey ? node?.key : node;
    if (found?.start === start && found.end > start) return [start, found.end];
    const length = /[^\r\n]*/y.exec(this.content.slice(start))?.[0].trimEnd().length ?? 0;
    // At the end of a line there is nothing to mark, so the word before is.
    const before = length > 0 ? undefined : /\S+(?=\s*$)/.exec(this.content.slice(Math.max(0, start - 200), start));
    const from = before ? Math.max(0, start - 200) + before.index : start;
    return [from, from + (before?.[0].length ?? length)];
  }

  /** The innermost value or key at an offset. With `startsThere`, the outermost that starts at it and has a mark of its own. */
  locate(offset: number, startsThere = false): NodeAtOffset | undefined {
    const covers = ({ start, end }: Outline): boolean => start <= offset && offset <= end;
    const document = this.outlines.findIndex(covers);
    if (document < 0) return undefined;
    const keys: string[] = [];
    for (let node = this.outlines[document]; ;) {
      const isFinal = this.content[node.start] === '*' || (startsThere && node.start === offset && !node.isBare);
      const next = isFinal
        ? undefined
        : [...(node.children ?? [])].findLast(([, child]) => covers(child) || (child.key && covers(child.key)));
      if (!next) return { node, document, keys, isOnKey: false };
      keys.push(next[0]);
      node = next[1];
      if (node.key && covers(node.key)) return { node, document, keys, isOnKey: true };
    }
  }

  /** The value at some keys, or the last on the way to it. */
  nodeAt(keys: readonly string[], document = this.outlines.findIndex(({ isEmpty }) => !isEmpty)): Outline | undefined {
    let node: Outline | undefined = this.outlines[document];
    for (const key of keys) {
      const child: Outline | undefined = node?.children?.get(key);
      if (!child) break;
      node = child;
    }
    return node;
  }
}

/** Each variable that is written in a span, outermost first, with where it starts. */
export function variablesAt(
  { content }: Text,
  { start, end }: Outline,
  rules: Rules,
): { variable: Variable; at: number }[] {
  const written = content.slice(start, end);
  if (written.startsWith('!!str')) return [];
  // Inside single quotes, YAML doubles those of a fallback. A space for one keeps the offsets.
  const unquoted = /^(?:!\S+\s+)?'/.test(written)
    ? written.replace(/''([^']*)''/g, " '$1' ")
    : written.replace(/\\"([^"]*)\\"/g, ' "$1" ');
  return [...unquoted.matchAll(/(?<!\\)\$\{/g)].flatMap(({ index }) => {
    const variable = variableAt(unquoted, index, rules);
    return variable ? [{ variable, at: start + index }] : [];
  });
}
