import type { Position } from 'vscode-languageserver';
import type { Outline } from '../../core/parse/outline.js';
import type { Span, Text } from './text.js';

/** An `&anchor`, with the value that it names and each `*alias` of it. A span is the name without its sign. */
export interface Anchor extends Span {
  readonly name: string;
  readonly document: number;
  readonly node: Outline;
  readonly aliases: Span[];
}

/** The anchors of a text, in order. An alias belongs to the last anchor of its name in the same document. */
export function anchorsIn(text: Text): Anchor[] {
  const anchors: Anchor[] = [];
  for (const [document, root] of text.outlines.entries()) {
    const byName = new Map<string, Anchor>();
    const visit = (node: Outline, from: number): void => {
      const span = anchorOf(node, from, text);
      if (span) {
        const anchor = { ...span, name: text.slice(span), document, node, aliases: [] };
        anchors.push(anchor);
        byName.set(anchor.name, anchor);
      }
      if (text.isAlias(node)) {
        const name = { start: node.start + 1, end: node.end };
        byName.get(text.slice(name))?.aliases.push(name);
      }
      let next = Math.max(node.start, span?.end ?? 0);
      for (const [, child] of text.childrenOf(node)) {
        if (child.key && child.key !== child) visit(child.key, next);
        visit(child, child.key?.end ?? next);
        next = child.end;
      }
    };
    visit(root, text.outlines[document - 1]?.end ?? 0);
  }
  return anchors;
}

/** An anchor stands before a value, or between its tag and its content. Nothing else is written after `from`. */
function anchorOf(node: Outline, from: number, text: Text): Span | undefined {
  const tagged = /!\S*\s+&[^\s,[\]{}]+/y;
  tagged.lastIndex = node.start;
  const end = !node.isBare && tagged.test(text.content) ? tagged.lastIndex : node.start;
  const before = text.slice({ start: from, end }).replace(/(?<!\S)#.*/g, (comment) => ' '.repeat(comment.length));
  const found = /&([^\s,[\]{}]+)/.exec(before);
  return found ? { start: from + found.index + 1, end: from + found.index + found[0].length } : undefined;
}

/** The anchor whose name is at a position, there or in an alias, and the span of that name. */
export function anchorAt(text: Text, position: Position): { anchor: Anchor; span: Span } | undefined {
  const offset = text.offsetOf(position);
  if (offset === undefined || !text.content.includes('&')) return undefined;
  for (const anchor of anchorsIn(text)) {
    const span = [anchor, ...anchor.aliases].find(({ start, end }) => start - 1 <= offset && offset <= end);
    if (span) return { anchor, span };
  }
  return undefined;
}

/** The start of what an anchor names, as it is written, with its first line at the margin. */
export function sourceOfAnchor({ node }: Anchor, text: Text): string {
  const lineStart = text.content.lastIndexOf('\n', node.start - 1) + 1;
  const margin = new RegExp(`^ {0,${node.isBare ? node.start - lineStart : 0}}`);
  const lines = text.slice(node).split(/\r?\n/);
  const shown = lines.slice(0, 20).map((line) => line.replace(margin, '').slice(0, 200));
  return [...shown, ...(lines.length > shown.length ? ['…'] : [])].join('\n');
}
