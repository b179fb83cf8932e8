import { Fault, limitFault } from '../../../tags/vocabulary/fault.js';
import type { Place } from '../../../tags/vocabulary/place.js';
import type { ParseContext, Parsed } from './reading.js';
import { mayChangeNumbers } from './slips.js';
import { sentence, syntaxFault } from './syntax-fault.js';

interface YamlException extends Error {
  readonly reason?: string;
  readonly mark?: { readonly position: number } | null;
}

/** The one document of a file. Empty documents, such as the one after a last `---`, do not count. */
export function parseDocument(text: string, place: Place, context: ParseContext): Parsed {
  const { documents, isTree, mayHaveChangedNumbers } = parseStream(text, place, context, true);
  if (documents.length > 1) {
    const advice = place.scope.importedAt
      ? 'Put each in a file of its own, and import them with !import/sequence or !import/merge.'
      : 'To resolve each, give the text to loadAll, or the file to the command yaml-fill.';
    const { offset } = context.locator.writtenDocuments(place.scope.source)[1];
    throw new Fault('SYNTAX', `A second document starts here, but one is expected. ${advice}`, { place, offset });
  }
  if (documents.length === 1) return { content: documents[0].content, isEmpty: false, isTree, mayHaveChangedNumbers };
  const content = context.reading.emptyFile(parse(text, place, { ...context, warn: undefined }).contents);
  return { content, isEmpty: true, isTree };
}

interface Stream extends Pick<Parsed, 'isTree' | 'mayHaveChangedNumbers'> {
  readonly documents: readonly { content: unknown; index: number }[];
}

/** The documents of a stream. Empty documents at its end are left out, and with `writtenOnly` all empty documents are. */
export function parseStream(text: string, place: Place, context: ParseContext, writtenOnly: boolean): Stream {
  const isTree = !context.reading.hasUserTypes && !(text.includes('&') && text.includes('*'));
  const { contents, mayHaveChangedNumbers } = parse(text, place, context);
  const documents = contents.map((content, index) => ({ content, index }));
  if (!contents.includes(null)) return { documents, isTree, mayHaveChangedNumbers };

  const written = context.locator.writtenDocuments(place.scope.source).map(({ index }) => index);
  const kept = writtenOnly ? written.map((index) => documents[index]) : documents.slice(0, (written.at(-1) ?? -1) + 1);
  return { documents: kept, isTree, mayHaveChangedNumbers };
}

function parse(
  text: string,
  place: Place,
  context: ParseContext,
): { contents: unknown[]; mayHaveChangedNumbers: boolean } {
  const { reading, json, limits, warn } = context;
  const onWarning = warn && (({ reason, mark }: YamlException): void => warn(sentence(reason), mark?.position));
  try {
    const respelt = new Map<string, number>();
    // js-yaml counts scalars as levels, and may enter a node twice; the exact depth is checked afterwards.
    const contents = reading.parser(text, { json, maxDepth: limits.depth + 3, onWarning, respelt });
    return { contents, mayHaveChangedNumbers: respelt.size > 0 && mayChangeNumbers(text, respelt) };
  } catch (error) {
    const { name, reason = '', mark } = error as YamlException;
    if (name !== 'YAMLException') throw error;
    const details = { place, offset: mark?.position };
    if (reason.includes('maxDepth')) throw limitFault('The document is nested too deeply', 'depth', limits, details);
    throw syntaxFault(reason, text, details);
  }
}
