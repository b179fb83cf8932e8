import { Fault, limitFault } from '../../tags/fault.js';
import type { Place } from '../../tags/place.js';
import type { Run } from '../resolve/run.js';
import { settingsOf } from '../settings.js';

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

function syntaxFault(reason: string, text: string, details: { place: Place; offset: number | undefined }): Fault {
  const { offset = 0 } = details;
  const lineStart =
    offset === 0 ? 0 : Math.max(text.lastIndexOf('\n', offset - 1), text.lastIndexOf('\r', offset - 1)) + 1;
  const line = text.slice(lineStart, offset + 1);
  const tab = /^ *\t/.exec(line);
  if (tab && /indent|document separator|implicit/.test(reason)) {
    const message = 'A tab is used as indentation here, and YAML takes only spaces.';
    return new Fault('SYNTAX', message, { ...details, offset: lineStart + tab[0].length - 1 });
  }
  const isInFlow = reason.includes('flow collection') && line.includes('${');
  return new Fault(
    'SYNTAX',
    sentence(reason) + (isInFlow ? ' Inside [ ] or { }, put a variable in quotes.' : ''),
    details,
  );
}

function sentence(reason = ''): string {
  return `${reason.charAt(0).toUpperCase()}${reason.slice(1)}.`;
}
