import type { Place, SourceText } from '../../../tags/vocabulary/place.js';
import { bisect } from '../files/bisect.js';
import { outlineDocuments, type Outline } from './outline.js';
import type { Position } from './position.js';

interface Index {
  readonly text: string;
  readonly file: string | undefined;
  readonly lineStarts: number[];
  outlines?: Outline[];
  written?: Outline[];
}

/** Turns places into lines and columns. A file is parsed again only when one of its places is asked for. */
export class Locator {
  private readonly bySource = new Map<SourceText, Index | undefined>();
  private readonly byText = new Map<string, Index>();

  position(place: Place): Position {
    const { file, line, column } = this.find(place);
    return { file, line, column };
  }

  /** The position of a place, or of an offset in its file, with the text of that line. */
  find(place: Place, offset?: number): Position & { sourceLine: string | undefined } {
    const { file, line: onlyLine } = place.scope.source;
    if (onlyLine !== undefined) return { file, line: onlyLine, column: 1, sourceLine: undefined };
    const index = this.indexOf(place.scope.source);
    const start = index && (offset ?? this.startOf(place, index));
    if (!index || start === undefined) return { file, line: undefined, column: undefined, sourceLine: undefined };

    const { text, lineStarts } = index;
    const at = Math.min(start, text.length);
    const line = bisect(lineStarts.length - 1, (line) => lineStarts[line] <= at);
    let end = lineStarts[line + 1] ?? text.length;
    while (end > lineStarts[line] && '\r\n'.includes(text[end - 1])) end--;
    return { file, line: line + 1, column: at - lineStarts[line] + 1, sourceLine: text.slice(lineStarts[line], end) };
  }

  /** The YAML of the node at a place, if the text has one there. */
  spelling(place: Place): string | undefined {
    const found = this.outline(place);
    return found?.isExact ? found.text.slice(found.node.start, found.node.end) : undefined;
  }

  /** The node at a place. If the text lacks that node, this is its nearest ancestor, and `isExact` is false. */
  outline(place: Place): { text: string; node: Outline; isExact: boolean } | undefined {
    const index = this.indexOf(place.scope.source);
    if (!index) return undefined;
    const { document } = place.scope;
    const outlines = outlinesOf(index);
    const written =
      document === undefined ? (index.written ??= outlines.filter(({ isEmpty }) => !isEmpty)) : [outlines[document]];
    let [node] = written;
    if (written.length !== 1 || !node) return undefined;

    const keys: string[] = [];
    for (let inner = place; inner.parent; inner = inner.parent) keys.push(String(inner.key));
    for (const key of keys.reverse()) {
      const child = node.children?.get(key);
      if (!child) return { text: index.text, node, isExact: false };
      node = child;
    }
    return { text: index.text, node, isExact: true };
  }

  /** The documents of a source that have something written in them. */
  writtenDocuments(source: SourceText): { index: number; offset: number }[] {
    const index = this.indexOf(source);
    const outlines = index ? outlinesOf(index) : [];
    return outlines.flatMap(({ isEmpty, start }, index) => (isEmpty ? [] : [{ index, offset: start }]));
  }

  private indexOf(source: SourceText): Index | undefined {
    if (this.bySource.has(source)) return this.bySource.get(source);
    const text = source.text();
    let index = text === undefined ? undefined : this.byText.get(text);
    if (text !== undefined && !index) {
      index = { text, file: source.file, lineStarts: [0] };
      for (const match of text.matchAll(/\r\n?|\n/g)) index.lineStarts.push(match.index + match[0].length);
      this.byText.set(text, index);
    }
    this.bySource.set(source, index);
    return index;
  }

  private startOf(place: Place, index: Index): number | undefined {
    const node = this.outline(place)?.node;
    if (!node) return outlinesOf(index).length <= 1 ? 0 : undefined;
    return node.isBare || node.isEmpty ? (node.key ?? node).start : node.start;
  }
}

const outlinesOf = (index: Index): Outline[] => (index.outlines ??= outlineDocuments(index.text, index.file));
