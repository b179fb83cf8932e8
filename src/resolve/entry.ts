import { Fault, limitFault } from '../../tags/vocabulary/fault.js';
import { Place, type Scope } from '../../tags/vocabulary/place.js';
import type { Term } from '../../tags/vocabulary/term.js';
import { decode } from '../files/decode.js';
import { parseJson } from '../parse/json.js';
import { parseDocument, parseStream } from '../parse/yaml.js';
import { platform } from '../platform/platform.js';
import type { Settings } from '../settings/settings.js';
import { bind } from './bind.js';
import type { Pass } from './pass.js';

export type SourceInput = string | Uint8Array | ArrayBuffer;

/** A root document, ready to be evaluated. */
export interface Entry {
  readonly term: Term;
  readonly place: Place;
}

/** The scope of a root document. `text` gives its source, if that is known. */
export function rootScope(
  pass: Pass,
  text: () => string | undefined = () => undefined,
  settings: Settings = pass.settings,
): Scope {
  const { file, real, folder } = settings.home;
  const root = { term: undefined, folder };
  return { rules: settings, source: { file, text }, folder, opt: settings.opt, root, real, serial: pass.nextSerial() };
}

export function enter(content: unknown, scope: Scope, pass: Pass, isTree = false): Entry {
  const place = new Place(scope);
  scope.root.term = bind(content, place, pass, { isTree, isLastUse: true });
  return { term: scope.root.term, place };
}

/** The root document: a source, or else the file that the settings name. */
export function enterDocument(source: SourceInput | undefined, pass: Pass): Entry {
  const { text, place, isJson } = open(source, pass);
  const { content, isTree } = isJson ? parseJson(text, place, pass) : parseDocument(text, place, pass);
  return enter(content, place.scope, pass, isTree);
}

/** Each document of a stream is a root of its own. With `writtenOnly`, empty ones do not count, unless all are. */
export function enterStream(source: SourceInput | undefined, pass: Pass, writtenOnly = false): Entry[] {
  const { text, place, isJson } = open(source, pass);
  const { scope } = place;
  if (isJson) return [enter(parseJson(text, place, pass).content, scope, pass, true)];
  const { documents, isTree, isDoubtful } = parseStream(text, place, pass, writtenOnly);
  if (writtenOnly && documents.length === 0) return [enter(null, scope, pass)];
  return documents.map(({ content, index }) => {
    const own = { ...scope, document: index, root: { ...scope.root }, serial: pass.nextSerial() };
    if (isDoubtful) pass.review(new Place(own));
    return enter(content, own, pass, isTree);
  });
}

function open(source: SourceInput | undefined, pass: Pass): { text: string; place: Place; isJson: boolean } {
  const { settings } = pass;
  const text = source === undefined ? pass.filesOf(settings).entryText() : textOf(source, settings);
  const isJson = source === undefined && !settings.readsOnlyYaml && /\.json$/i.test(settings.home.file ?? '');
  return { text, place: new Place(rootScope(pass, () => text)), isJson };
}

/** A document that the caller parsed. Its lines are looked up in `filename`, if that can be read. */
export function parsedScope(pass: Pass, settings: Settings): Scope {
  const text = (): string | undefined => {
    try {
      return settings.home.file === undefined ? undefined : platform.files(settings).entryText();
    } catch (error) {
      if (error instanceof Fault) return undefined;
      throw error;
    }
  };
  return rootScope(pass, text, settings);
}

function textOf(source: SourceInput, { limits }: Settings): string {
  const size = typeof source === 'string' ? bytesIn(source, limits.fileBytes) : source.byteLength;
  if (size > limits.fileBytes) throw limitFault('The source is too large', 'fileBytes', limits);
  if (typeof source === 'string') return source.replace(/^\uFEFF/, '');
  return decode(ArrayBuffer.isView(source) ? source : new Uint8Array(source));
}

/** The size of a text in UTF-8. It is worked out only where that could make it pass `most`. */
function bytesIn(text: string, most: number): number {
  return text.length > most || text.length * 3 <= most ? text.length : new TextEncoder().encode(text).length;
}
