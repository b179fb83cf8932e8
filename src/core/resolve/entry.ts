import { Fault, limitFault } from '../../../tags/vocabulary/fault.js';
import { Place, type Scope } from '../../../tags/vocabulary/place.js';
import { Deferred, type Term } from '../../../tags/vocabulary/term.js';
import { bytesIn, decode } from '../files/decode.js';
import { ConfinedFiles } from '../files/files.js';
import { fileEntry } from '../files/list.js';
import type { FileContent } from '../files/memory.js';
import type { FolderAccess } from '../folder/read-layer.js';
import { FolderRoot } from '../folder/root.js';
import type { MappedVariable } from '../folder/variable-map.js';
import { parseStream } from '../parse/yaml.js';
import type { Settings } from '../settings/settings.js';
import { bind } from './bind.js';
import { importFile, loaderOf, parseText, type TextFormat } from './imports.js';
import type { Pass } from './pass.js';

/** A root document, ready to be evaluated. */
export interface Entry {
  readonly term: Term;
  readonly place: Place;
}

/** Reads and binds the root documents of a load. It is called once for each pass. */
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

/** The root document: a source, or else the file or folder that the settings name. */
export function enterDocument(source: FileContent | undefined, pass: Pass): Entry {
  const deferred = source === undefined ? enterDeferred(pass) : undefined;
  if (deferred) return deferred;
  const { text, place, format } = open(source, pass);
  const { content, isTree } = parseText(text, format, place, pass);
  return enter(content, place.scope, pass, isTree);
}

/** Each document of a stream is a root of its own. With `writtenOnly`, empty documents are left out, unless all are empty. */
export function enterStream(source: FileContent | undefined, pass: Pass, writtenOnly = false): Entry[] {
  const deferred = source === undefined ? enterDeferred(pass) : undefined;
  if (deferred) return [deferred];
  const { text, place, format } = open(source, pass);
  const { scope } = place;
  if (format !== 'yaml') return [enter(parseText(text, format, place, pass).content, scope, pass, true)];
  const { documents, isTree, mayHaveChangedNumbers } = parseStream(text, place, pass.parsing(place), writtenOnly);
  if (writtenOnly && documents.length === 0) return [enter(null, scope, pass)];
  return documents.map(({ content, index }) => {
    const own = { ...scope, document: index, root: { ...scope.root }, serial: pass.nextSerial() };
    if (mayHaveChangedNumbers) pass.warnOfOddScalars(new Place(own));
    return enter(content, own, pass, isTree);
  });
}

/** A folder, or a file that has a loader. Reading either may have to wait, so it is left to the pass. */
function enterDeferred(pass: Pass): Entry | undefined {
  const { settings } = pass;
  const { file = '', real = file, isFolder } = settings.home;
  const entryFile = fileEntry(file, real, false, []);
  if (!isFolder && !loaderOf(entryFile, settings)) return undefined;

  const files = pass.filesOf(settings);
  const place = new Place(rootScope(pass));
  const load: FolderAccess['load'] = (one, request, context) =>
    importFile(one, { ...request, isEntry: true }, context, pass);
  if (isFolder) {
    const root = new FolderRoot(place, { settings, files, isDry: pass.isDry, load });
    folderRoots.set(pass, root);
    place.scope.root.term = root;
  } else {
    // This reports a missing file as it is reported for any entry.
    files.entryText();
    place.scope.root.term = new Deferred(place, 'structure', (context) => load(entryFile, {}, context));
  }
  return { term: place.scope.root.term, place };
}

const folderRoots = new WeakMap<Pass, FolderRoot>();

/** The root of a pass whose entry is a folder. */
export const folderRootOf = (pass: Pass): FolderRoot | undefined => folderRoots.get(pass);

/** The variables that a folder's custom-environment-variables names. They are known once the root has been opened. */
export const mappedVariablesOf = (pass: Pass): readonly MappedVariable[] => folderRootOf(pass)?.variables ?? [];

function open(source: FileContent | undefined, pass: Pass): { text: string; place: Place; format: TextFormat } {
  const { settings } = pass;
  const text = source === undefined ? pass.filesOf(settings).entryText() : textOf(source, settings);
  const isJson =
    source === undefined && settings.reading.formats.has('.json') && /\.json$/i.test(settings.home.file ?? '');
  return { text, place: new Place(rootScope(pass, () => text)), format: isJson ? 'json' : 'yaml' };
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
