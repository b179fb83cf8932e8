import { Fault, limitFault } from '../../tags/fault.js';
import { Place, type Scope } from '../../tags/place.js';
import type { Term } from '../../tags/term.js';
import { decode } from '../files/decode.js';
import { parseJson } from '../files/json.js';
import { parseDocument, parseStream } from '../files/parse.js';
import { platform } from '../platform.js';
import type { Settings } from '../settings.js';
import { bind } from './bind.js';
import type { Run } from './run.js';

export type SourceInput = string | Uint8Array | ArrayBuffer;

/** A root document, ready to be evaluated. */
export interface Entry {
  readonly term: Term;
  readonly place: Place;
}

/** The scope of a root document. `text` gives its source, if that is known. */
export function rootScope(
  run: Run,
  text: () => string | undefined = () => undefined,
  settings: Settings = run.settings,
): Scope {
  const { file, real, folder } = settings.home;
  const root = { term: undefined, folder };
  return { rules: settings, source: { file, text }, folder, opt: settings.opt, root, real, serial: run.nextSerial() };
}

export function enter(content: unknown, scope: Scope, run: Run, isTree = false): Entry {
  const place = new Place(scope);
  scope.root.term = bind(content, place, run, { isTree, isLastUse: true });
  return { term: scope.root.term, place };
}

/** The file that the settings name. */
export function enterFile(run: Run): Entry {
  const text = run.filesOf(run.settings).entryText();
  const scope = rootScope(run, () => text);
  const isJson = !run.settings.readsOnlyYaml && /\.json$/i.test(scope.source.file ?? '');
  const { content, isTree } = isJson ? parseJson(text, new Place(scope)) : parseDocument(text, new Place(scope), run);
  return enter(content, scope, run, isTree);
}

export function enterSource(source: SourceInput, run: Run): Entry {
  const text = textOf(source, run.settings);
  const scope = rootScope(run, () => text);
  const { content, isTree } = parseDocument(text, new Place(scope), run);
  return enter(content, scope, run, isTree);
}

/** Each document of a stream is a root of its own. */
export function enterStream(source: SourceInput, run: Run): Entry[] {
  const text = textOf(source, run.settings);
  const scope = rootScope(run, () => text);
  return parseStream(text, new Place(scope), run).map((content, document) =>
    enter(content, { ...scope, document, root: { ...scope.root }, serial: run.nextSerial() }, run),
  );
}

/** A document that the caller parsed. Its lines are looked up in `filename`, if that can be read. */
export function parsedScope(run: Run, settings: Settings): Scope {
  const text = (): string | undefined => {
    try {
      return settings.home.file === undefined ? undefined : platform.files(settings).entryText();
    } catch (error) {
      if (error instanceof Fault) return undefined;
      throw error;
    }
  };
  return rootScope(run, text, settings);
}

function textOf(source: SourceInput, { limits }: Settings): string {
  const size = typeof source === 'string' ? source.length : source.byteLength;
  if (size > limits.fileBytes) throw limitFault('The source is too large', 'fileBytes', limits);
  if (typeof source === 'string') return source.replace(/^\uFEFF/, '');
  return decode(ArrayBuffer.isView(source) ? source : new Uint8Array(source));
}
