import { Fault, limitFault } from '../../../tags/vocabulary/fault.js';
import { Place, type Scope } from '../../../tags/vocabulary/place.js';
import type { Term } from '../../../tags/vocabulary/term.js';
import { bytesIn, decode } from '../files/decode.js';
import { ConfinedFiles } from '../files/files.js';
import type { FileContent } from '../files/memory.js';
import { parseStream } from '../parse/yaml.js';
import type { Settings } from '../settings/settings.js';
import { bind } from './bind.js';
import { parseText } from './imports.js';
import type { Pass } from './pass.js';

/** A root document, ready to be evaluated. */
export interface Entry {
  readonly term: Term;
  readonly place: Place;
}

/** Enters the root documents of a load. It may be asked again for another pass. */
export type Opener = (pass: Pass) => Entry[];

/** The scope of a root document. `text` gives its source, if that is known. */
export function rootScope(
  pass: Pass,
  text: () => string | undefined = () => undefined,
  settings: Settings = pass.settings,
): Scope {
  pass.filesOf(settings);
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
export function enterDocument(source: FileContent | undefined, pass: Pass): Entry {
  const { text, place, isJson } = open(source, pass);
  const { content, isTree } = parseText(text, isJson, place, pass);
  return enter(content, place.scope, pass, isTree);
}

/** Each document of a stream is a root of its own. With `writtenOnly`, empty ones do not count, unless all are. */
export function enterStream(source: FileContent | undefined, pass: Pass, writtenOnly = false): Entry[] {
  const { text, place, isJson } = open(source, pass);
  const { scope } = place;
  if (isJson) return [enter(parseText(text, true, place, pass).content, scope, pass, true)];
  const { documents, isTree, mayHaveChangedNumbers } = parseStream(text, place, pass.parsing(place), writtenOnly);
  if (writtenOnly && documents.length === 0) return [enter(null, scope, pass)];
  return documents.map(({ content, index }) => {
    const own = { ...scope, document: index, root: { ...scope.root }, serial: pass.nextSerial() };
    if (mayHaveChangedNumbers) pass.warnOfOddScalars(new Place(own));
    return enter(content, own, pass, isTree);
  });
}

function open(source: FileContent | undefined, pass: Pass): { text: string; place: Place; isJson: boolean } {
  const { settings } = pass;
  const text = source === undefined ? pass.filesOf(settings).entryText() : textOf(source, settings);
  const isJson =
    source === undefined && settings.reading.formats.has('.json') && /\.json$/i.test(settings.home.file ?? '');
  return { text, place: new Place(rootScope(pass, () => text)), isJson };
}

/** A document that the caller parsed. Its lines are looked up in `filename`, if that can be read. */
export function parsedScope(pass: Pass, settings: Settings): Scope {
  const text = (): string | undefined => {
    try {
      return settings.home.file === undefined ? undefined : new ConfinedFiles(settings).entryText();
    } catch (error) {
      if (error instanceof Fault) return undefined;
      throw error;
    }
  };
  return rootScope(pass, text, settings);
}

function textOf(source: FileContent, { limits }: Settings): string {
  if (bytesIn(source, limits.fileBytes) > limits.fileBytes)
    throw limitFault('The source is too large', 'fileBytes', limits);
  return decode(typeof source === 'string' || ArrayBuffer.isView(source) ? source : new Uint8Array(source));
}

/** Each written document of the file that the settings name. */
export const openStream: Opener = (pass) => enterStream(undefined, pass, true);
