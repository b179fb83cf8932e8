import type { Outline } from '../../core/parse/outline-node.js';
import { dump } from '../../dump/dump.js';
import { isJson } from './syntax-repair.js';
import type { NodeAtOffset, Span, Text } from './text.js';

const INDENT = 2;

/**
 * The edit that moves a key of a block mapping, with its value, to a key path that starts at that mapping. The
 * sections on the way are used if the file has them, and are added if not.
 */
export function moveKey(
  text: Text,
  { node, keys: ownKeys, document }: NodeAtOffset,
  keys: readonly string[],
): { span: Span; newText: string } | undefined {
  const { content } = text;
  const { key } = node;
  if (!key || isJson(text.file) || !startsLine(key, text)) return undefined;
  let section = text.nodeAt(ownKeys.slice(0, -1), document) as Outline;
  let depth = 0;
  if (!isBlockMapping(section, text)) return undefined;
  for (let child; (child = section.children?.get(keys[depth])) && child !== node; section = child) {
    if (++depth === keys.length || !isBlockMapping(child, text)) return undefined;
  }

  const newline = content.includes('\r\n') ? '\r\n' : '\n';
  const [[, first]] = text.childrenOf(section);
  const margin = columnOf(first.key ?? first, text);
  const headings = keys.slice(depth).map((name, level) => ' '.repeat(margin + level * INDENT) + spelling(name));
  const shift = ' '.repeat(Math.max(0, margin + (headings.length - 1) * INDENT - columnOf(key, text)));
  const own = { start: key.start - columnOf(key, text), end: lineEnd(Math.max(key.end, node.end), text) };
  const value = content.slice(key.end, own.end).replace(/\n(?=[^\r\n])/g, `\n${shift}`);
  const moved = headings.join(`:${newline}`) + value;
  if (depth === 0) return { span: own, newText: moved };

  const target = lineEnd(section.end, text);
  if (target < own.start) {
    const between = content.slice(target, own.start - newline.length);
    return { span: { start: target, end: own.end }, newText: newline + moved + between };
  }
  const between = content.slice(own.end + newline.length, target);
  return { span: { start: own.start, end: target }, newText: between + newline + moved };
}

const spelling = (key: string): string => dump(key).trimEnd();

const columnOf = ({ start }: Span, { content }: Text): number => start - content.lastIndexOf('\n', start - 1) - 1;

const startsLine = (span: Span, text: Text): boolean =>
  text.content.slice(span.start - columnOf(span, text), span.start).trim() === '';

function lineEnd(offset: number, { content }: Text): number {
  const length = content.slice(offset).search(/[\r\n]/);
  return length < 0 ? content.length : offset + length;
}

function isBlockMapping(node: Outline, text: Text): boolean {
  const [first] = text.childrenOf(node);
  const key = first?.[1].key;
  return key !== undefined && !text.slice({ start: node.start, end: key.start }).includes('{');
}
