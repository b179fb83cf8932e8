import { Fault, limitFault } from '../../tags/vocabulary/fault.js';
import type { Place } from '../../tags/vocabulary/place.js';
import type { Pass } from '../resolve/pass.js';
import { settingsOf } from '../settings/settings.js';
import { mayChangeNumbers } from './slips.js';
import { sentence, syntaxFault } from './syntax-fault.js';

export interface Parsed {
  readonly content: unknown;
  /** Nothing was written, which in a merge is not the same as `null`. */
  readonly isEmpty: boolean;
  /** Nothing in it is shared, with another part of it or with anyone else. */
  readonly isTree: boolean;
}

interface YamlException extends Error {
  readonly reason?: string;
  readonly mark?: { readonly position: number } | null;
}

/** The one document of a file. Empty ones beside it, as after a last `---`, do not count. */
export function parseDocument(text: string, place: Place, pass: Pass): Parsed {
  const { documents, isTree, isDoubtful } = parseStream(text, place, pass, true);
  if (documents.length > 1) {
    const advice = place.scope.importedAt
      ? 'Put each in a file of its own, and import them with !import/sequence or !import/merge.'
      : 'To resolve each, give the text to loadAll, or the file to the command yaml-fill.';
    const { offset } = pass.locator.writtenDocuments(place.scope.source)[1];
    throw new Fault('SYNTAX', `A second document starts here, but one is expected. ${advice}`, { place, offset });
  }
  if (isDoubtful) pass.review(place);
  if (documents.length === 1) return { content: documents[0].content, isEmpty: false, isTree };
  const content = settingsOf(place.scope).emptyAsParsed ? parse(text, place, pass).contents[0] : null;
  return { content, isEmpty: true, isTree };
}

interface Stream extends Pick<Parsed, 'isTree'> {
  readonly documents: readonly { content: unknown; index: number }[];
  /** It may have a number that is not what it seems. */
  readonly isDoubtful: boolean;
}

/** The documents of a stream, without empty ones at its end, or with `writtenOnly` anywhere. */
export function parseStream(text: string, place: Place, pass: Pass, writtenOnly: boolean): Stream {
  const isTree = !settingsOf(place.scope).hasUserTypes && !(text.includes('&') && text.includes('*'));
  const { contents, isDoubtful } = parse(text, place, pass);
  const documents = contents.map((content, index) => ({ content, index }));
  if (!contents.includes(null)) return { documents, isTree, isDoubtful };

  const written = pass.locator.writtenDocuments(place.scope.source).map(({ index }) => index);
  const kept = writtenOnly ? written.map((index) => documents[index]) : documents.slice(0, (written.at(-1) ?? -1) + 1);
  return { documents: kept, isTree, isDoubtful };
}

function parse(text: string, place: Place, pass: Pass): { contents: unknown[]; isDoubtful: boolean } {
  const { parser, json, limits, onWarning } = settingsOf(place.scope);
  const warn = ({ reason, mark }: YamlException): void =>
    pass.warn('YAML_WARNING', sentence(reason), place, mark?.position);
  try {
    const respelt = new Map<string, number>();
    // js-yaml counts scalars as levels, and may enter a node twice; the exact depth is checked afterwards.
    const contents = parser(text, { json, maxDepth: limits.depth + 3, onWarning: onWarning && warn, respelt });
    return { contents, isDoubtful: respelt.size > 0 && mayChangeNumbers(text, respelt) };
  } catch (error) {
    const { name, reason = '', mark } = error as YamlException;
    if (name !== 'YAMLException') throw error;
    const details = { place, offset: mark?.position };
    if (reason.includes('maxDepth')) throw limitFault('The document is nested too deeply', 'depth', limits, details);
    throw syntaxFault(reason, text, details);
  }
}
