import type { Place, SourceText } from '../../tags/place.js';
import type { Position } from '../problems/config-error.js';
import { lastThatHolds } from './bisect.js';
import { outlineDocuments, type Outline } from './outline.js';

interface Index {
  readonly text: string;
  readonly lineStarts: number[];
  outlines?: Outline[];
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
    const { file } = place.scope.source;
    const index = this.indexOf(place.scope.source);
    const start = index && (offset ?? this.startOf(place, index));
    if (!index || start === undefined) return { file, line: undefined, column: undefined, sourceLine: undefined };

    const { text, lineStarts } = index;
    const at = Math.min(start, text.length);
    const line = lastThatHolds(lineStarts.length - 1, (line) => lineStarts[line] <= at);
    let end = lineStarts[line + 1] ?? text.length;
    while (end > lineStarts[line] && '\r\n'.includes(text[end - 1])) end--;
    return { file, line: line + 1, column: at - lineStarts[line] + 1, sourceLine: text.slice(lineStarts[line], end) };
  }

  /** The rest of the line from where a place starts. */
  textAt(place: Place): string | undefined {
    const { sourceLine, column = 1 } = this.find(place);
    return sourceLine?.slice(column - 1);
  }

  /** The documents of a source that have something written in them. */
  writtenDocuments(source: SourceText): { index: number; offset: number }[] {
    const index = this.indexOf(source);
    const outlines = index ? (index.outlines ??= outlineDocuments(index.text)) : [];
    return outlines.flatMap(({ isEmpty, start }, index) => (isEmpty ? [] : [{ index, offset: start }]));
  }

  private indexOf(source: SourceText): Index | undefined {
    if (this.bySource.has(source)) return this.bySource.get(source);
    const text = source.text();
    let index = text === undefined ? undefined : this.byText.get(text);
    if (text !== undefined && !index) {
      index = { text, lineStarts: [0] };
      for (const match of text.matchAll(/\r\n?|\n/g)) index.lineStarts.push(match.index + match[0].length);
      this.byText.set(text, index);
    }
    this.bySource.set(source, index);
    return index;
  }

  /** Follows a place's keys as far as the text has them. */
  private startOf(place: Place, index: Index): number | undefined {
    const outlines = (index.outlines ??= outlineDocuments(index.text));
    const { document } = place.scope;
    const written = document === undefined ? outlines.filter(({ isEmpty }) => !isEmpty) : [outlines[document]];
    if (written.length !== 1) return outlines.length <= 1 && written.length === 0 ? 0 : undefined;

    const keys: string[] = [];
    for (let inner = place; inner.parent; inner = inner.parent) keys.push(String(inner.key));
    let [outline] = written;
    for (const key of keys.reverse()) {
      const child = outline.children?.get(key);
      if (!child) break;
      outline = child;
    }
    const pointsAtKey = outline.isBare || outline.isEmpty;
    return pointsAtKey ? (outline.keyStart ?? outline.start) : outline.start;
  }
}
