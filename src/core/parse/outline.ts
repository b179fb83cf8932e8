import * as yaml from 'js-yaml-4';
import { keyText, nthMergeKey, readKey } from '../../../tags/keys/marks.js';
import { isThunk } from '../../../tags/vocabulary/thunk.js';
import { deferMerges, fileSchema } from '../schema/file-schema.js';
import { outlineJson } from './json-outline.js';
import { Children, type Outline } from './outline-node.js';

export type { Children, Outline };

/** A node as js-yaml's listener reports it. */
interface Span {
  readonly opened: number;
  readonly closed: number;
  readonly result: unknown;
  readonly outline: Outline;
}

/** Parses text again, to learn where its nodes are. Gives an outline for each document before the first malformed document. */
export function outlineDocuments(text: string, file = ''): Outline[] {
  const json = /\.json5?$/i.test(file) ? outlineJson(text) : undefined;
  return json ? [json] : outlineYaml(text);
}

function outlineYaml(text: string): Outline[] {
  const open: { opened: number; inner: Span[] }[] = [{ opened: 0, inner: [] }];
  const anchored = new Map<unknown, Outline>();

  const listener = (event: 'open' | 'close', state: yaml.State): void => {
    if (event === 'open') return void open.push({ opened: state.position, inner: [] });
    deferMerges(event, state);
    const { opened, inner } = open.pop() as (typeof open)[number];
    const outline = outlineNode(text, opened, state, inner, anchored);
    if (state.anchor !== null && outline.children) anchored.set(state.result, outline);
    open[open.length - 1].inner.push({ opened, closed: state.position, result: state.result, outline });
  };

  try {
    yaml.loadAll(text, { schema: fileSchema(), json: true, maxDepth: Infinity, listener });
  } catch {
    // The error was reported when the text was first parsed.
  }
  return open[0].inner.map((span) => span.outline);
}

function outlineNode(
  text: string,
  opened: number,
  state: yaml.State,
  inner: Span[],
  anchored: Map<unknown, Outline>,
): Outline {
  const { kind, result, tag, anchor } = state;
  const isEmpty = kind === null && result === null && tag === null && anchor === null;
  let start = isEmpty ? opened : skipBlank(text, opened);
  if (anchor !== null && text[start] === '&')
    start = Math.min(skipBlank(text, start + anchor.length + 1), state.position);

  const content = isThunk(result) ? result.content : result;
  let children: Outline['children'];
  if (kind === null) children = anchored.get(result)?.children;
  // js-yaml first tries each block node as a key, so the listener sees that node twice, one inside the other.
  else if (inner.length === 1 && (inner[0].result === content || inner[0].result === result))
    children = inner[0].outline.children;
  else if (kind === 'mapping') children = entries(text, inner);
  else if (kind === 'sequence') children = items(text, start, inner);

  const isCollection = kind !== null && kind !== 'scalar';
  // js-yaml has read on past the comments and blank lines after a block.
  let end =
    isCollection && inner.length > 0 && !/[\]}]/.test(text[state.position - 1])
      ? inner[inner.length - 1].outline.end
      : state.position;
  while (end > start && ' \t\r\n'.includes(text[end - 1])) end--;
  const isBare = isCollection && !'![{'.includes(text[start]);
  return {
    start,
    end: isEmpty ? start : end,
    key: undefined,
    value: isCollection ? undefined : result,
    isEmpty,
    isBare,
    children,
  };
}

function entries(text: string, spans: Span[]): Children {
  const [nodes, names]: [Outline[], string[]] = [[], []];
  let merges = 0;
  for (let index = 0; index < spans.length; index++) {
    const key = spans[index];
    if (key.outline.isEmpty) continue;
    const value = hasValue(text, spans, index) ? spans[++index] : key;
    const { kind, text: name } = readKey(keyText(key.result) ?? '[object Object]');
    value.outline.key = key.outline;
    nodes.push(value.outline);
    names.push(kind === 'merge' ? nthMergeKey(merges++) : name);
  }
  // slice() saves memory: V8 leaves room for sixteen more items in an array that was pushed to.
  return new Children(nodes.slice(), names.slice());
}

function items(text: string, start: number, spans: Span[]): Children {
  const nodes: Outline[] = [];
  let from = text[start] === '!' ? skip(/\S*(?:\s+&\S+)?/y, text, start) : start;
  let position = 0;
  for (let index = 0; index < spans.length; index++) {
    const { opened, outline } = spans[index];
    // A dash with nothing after it is an item that js-yaml does not report.
    position += Math.max(0, between(text, from, opened).split('-').length - 2);
    const isPair = hasValue(text, spans, index);
    const item = isPair ? { ...outline, children: entries(text, spans.slice(index, ++index + 1)) } : outline;
    nodes[position++] = item;
    from = spans[index].closed;
  }
  return new Children(nodes.slice());
}

function hasValue(text: string, spans: Span[], index: number): boolean {
  return index + 1 < spans.length && between(text, spans[index].closed, spans[index + 1].opened).includes(':');
}

/** The punctuation between two nodes. */
function between(text: string, from: number, to: number): string {
  return text.slice(from, to).replace(/#.*/g, '');
}

function skipBlank(text: string, from: number): number {
  let at = skip(/[ \t\r\n]*/y, text, from);
  while (text[at] === '#') at = skip(/[^\r\n]*[ \t\r\n]*/y, text, at);
  return at;
}

function skip(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : from;
}
