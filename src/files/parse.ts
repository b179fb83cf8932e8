import { Fault, limitFault } from '../../tags/fault.js';
import type { Place } from '../../tags/place.js';
import type { Run } from '../resolve/run.js';
import { settingsOf } from '../settings.js';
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
export function parseDocument(text: string, place: Place, run: Run): Parsed {
  const { emptyAsParsed, hasUserTypes } = settingsOf(place.scope);
  const isTree = !hasUserTypes && !(text.includes('&') && text.includes('*'));
  const documents = parse(text, place, run);
  if (documents.length === 1 && documents[0] !== null) return { content: documents[0], isEmpty: false, isTree };

  const written = run.locator.writtenDocuments(place.scope.source);
  if (written.length > 1) {
    const message = 'A second document starts here, but one is expected. To read several, use loadAll.';
    throw new Fault('SYNTAX', message, { place, offset: written[1].offset });
  }
  if (written.length === 1) return { content: documents[written[0].index], isEmpty: false, isTree };
  return { content: emptyAsParsed ? documents[0] : null, isEmpty: true, isTree };
}

/** Every document of a stream, without empty ones at its end. */
export function parseStream(text: string, place: Place, run: Run): unknown[] {
  const documents = parse(text, place, run);
  if (documents.at(-1) !== null) return documents;
  return documents.slice(0, (run.locator.writtenDocuments(place.scope.source).at(-1)?.index ?? -1) + 1);
}

function parse(text: string, place: Place, run: Run): unknown[] {
  const { parser, json, limits, onWarning } = settingsOf(place.scope);
  const warn = ({ reason, mark }: YamlException): void =>
    run.warn('YAML_WARNING', sentence(reason), place, mark?.position);
  try {
    // js-yaml counts scalars as levels, and may enter a node twice; the exact depth is checked afterwards.
    return parser(text, { json, maxDepth: limits.depth + 3, onWarning: onWarning && warn });
  } catch (error) {
    const { name, reason = '', mark } = error as YamlException;
    if (name !== 'YAMLException') throw error;
    const details = { place, offset: mark?.position };
    if (reason.includes('maxDepth')) throw limitFault('The document is nested too deeply', 'depth', limits, details);
    throw syntaxFault(reason, text, details);
  }
}
