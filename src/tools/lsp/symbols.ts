import { SymbolKind, type DocumentSymbol, type SymbolInformation } from 'vscode-languageserver/node';
import type { Outline } from '../../core/parse/outline.js';
import type { Text } from './text.js';

const SCALAR_KINDS: Readonly<Record<string, SymbolKind>> = { number: SymbolKind.Number, boolean: SymbolKind.Boolean };

/** The keys and list items of a file, for the editor's outline and breadcrumbs. */
export function symbolsOf(text: Text): DocumentSymbol[] {
  const inside = (holder: Outline): DocumentSymbol[] =>
    text.childrenOf(holder).map(([index, node]) => {
      const { key = node } = node;
      const name = node.key ? text.slice(text.innerSpan(key)) : index;
      return {
        // The protocol forbids an empty name.
        name: name.trim() === '' ? JSON.stringify(name) : name,
        detail: node.isBare || node === node.key ? '' : detailOf(node, text),
        kind: kindOf(node, text),
        range: text.range({ start: key.start, end: Math.max(key.end, node.end) }),
        selectionRange: text.range(key),
        children: inside(node),
      };
    });
  return text.outlines.flatMap(inside);
}

/** The same for a client that takes no tree. */
export function flatSymbols(symbols: DocumentSymbol[], uri: string, containerName = ''): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flatSymbols(children, uri, name),
  ]);
}

/** The first line of a scalar, or the tag of a mapping or a list. */
function detailOf(node: Outline, text: Text): string {
  const pattern = text.childrenOf(node).length > 0 ? /^(?:!\S*)?/ : /^.{0,60}/u;
  return pattern.exec(text.slice({ start: node.start, end: Math.min(node.end, node.start + 200) }))?.[0] ?? '';
}

function kindOf(node: Outline, text: Text): SymbolKind {
  if (text.content.startsWith('!fill', node.start)) return SymbolKind.Function;
  if (text.isAlias(node)) return SymbolKind.Variable;
  if (!node.children)
    return node.value === null ? SymbolKind.Null : (SCALAR_KINDS[typeof node.value] ?? SymbolKind.String);
  const [first] = node.children;
  const isMapping = first ? first[1].key !== undefined : text.content[node.end - 1] === '}';
  return isMapping ? SymbolKind.Object : SymbolKind.Array;
}
