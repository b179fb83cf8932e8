import { missIn, MissingKey, select } from '../../../tags/keys/key-path.js';
import { fitsInText, type Entries } from '../../../tags/keys/mapping.js';
import { readGiven } from '../../../tags/keys/member.js';
import { requireCode } from '../../../tags/plain/js.js';
import { Fault, limitFault, quote, THUNK_COST } from '../../../tags/vocabulary/fault.js';
import { importsOf, Place, type Scope, type SourceText } from '../../../tags/vocabulary/place.js';
import type { Context, FileEntry, LoadRequest, Rules } from '../../../tags/vocabulary/tag.js';
import { Control, isReset, List, Node, placed, Scalar, type Term } from '../../../tags/vocabulary/term.js';
import type { Work } from '../../../tags/vocabulary/work.js';
import { moduleExport } from '../files/modules.js';
import { parseJson, parseJson5 } from '../parse/json.js';
import type { Parsed } from '../parse/reading.js';
import { parseDocument } from '../parse/yaml.js';
import { display } from '../platform/paths.js';
import { platform } from '../platform/platform.js';
import type { Loader, Settings } from '../settings/settings.js';
import { bind, type BindOptions } from './bind.js';
import type { Pass } from './pass.js';
import { isPlain, summaryOfKeys } from './plain-keys.js';

export interface FileRequest extends LoadRequest {
  /** The file is the entry or one of its layers, so no line imports it. */
  readonly isEntry?: boolean;
}

/** Loads a file for one place. It is read once a load, and each place gets a copy of its own. */
export function* importFile(file: FileEntry, request: FileRequest, context: Context, pass: Pass): Work<Term> {
  const settings = pass.settingsOf(context.place.scope);
  const format = formatOf(file, request, settings, context);
  const keys = request.from ? [] : (request.keys ?? []);
  if (format === 'text') return keys.length === 0 ? context.files.text(file) : new MissingKey(keys, 0, () => []);
  if (format === 'module') requireCode(moduleName(file), settings);
  const scope = enter(file, request, format, context, pass);
  const at = request.at ?? context.place;
  const root = new Place(scope).standingAt(at);

  const parseOnce = (key: string): Work<Parsed> =>
    pass.once(settings, key + file.real, context.place, () => parse(file, format, root, context, pass));

  // A file that is likely to be needed once is not copied. If that proves wrong, it is parsed a second time, to keep.
  let parsed = yield* parseOnce(format);
  const isLastUse = parsed.isUsedUp === undefined && parsed.isTree && request.isLikelyOnce === true;
  if (parsed.isUsedUp) parsed = yield* parseOnce('again');
  else parsed.isUsedUp = isLastUse;

  let content = request.from ? yield* request.from(parsed.content) : parsed.content;
  if (parsed.isEmpty && keys.length === 0) return new Control(root, 'empty', content);

  // Only the part that is asked for is copied, as far as plain keys lead to it.
  let place = root;
  let found = 0;
  for (
    ;
    found < keys.length && isPlain(content, keys[found], settings) && Object.hasOwn(content, keys[found]);
    found++
  ) {
    content = readGiven(content, keys[found], context);
    place = place.child(keys[found]).standingAt(at);
  }
  if (
    found < keys.length &&
    isPlain(content, keys[found], settings) &&
    !summaryOfKeys(content, settings).hasVariables
  ) {
    return missIn(content, keys, found, context);
  }

  const how = { isImport: true, isTree: parsed.isTree, isLastUse, isVerbatim: request.isVerbatim };
  const term =
    format === 'module' || format === 'loader' ? bindGiven(content, place, how, pass) : bind(content, place, pass, how);
  const selected = yield* select(term, keys, context, found);
  if (keys.length > 0 && isReset(selected)) return new MissingKey(keys, keys.length - 1, () => []);
  if (!(selected instanceof Node)) return found === keys.length ? asLayer(selected, place) : selected;
  if (selected.place.scope === scope) selected.place.standsAt = at;
  return selected;
}

/** Wraps a file's plain content in a node, so that a warning from a merge can name the file. */
function asLayer(value: unknown, place: Place): Term {
  if (Array.isArray(value)) return new List(place, value);
  return fitsInText(value) ? new Scalar(place, value) : placed(value, place);
}

/** What a module or a loader gave may have getters, and binding reads them. */
function bindGiven(content: unknown, place: Place, how: BindOptions, pass: Pass): Term {
  try {
    return bind(content, place, pass, how);
  } catch (cause) {
    if (cause instanceof Fault || cause instanceof RangeError) throw cause;
    throw new Fault('CALL_FAILED', 'A getter failed', { cause });
  }
}

export function loadModule(file: FileEntry, context: Context, pass: Pass): Work {
  requireCode(moduleName(file), context.rules);
  return context.call(
    moduleName(file),
    () => moduleExport(file.real, pass.settingsOf(context.place.scope)),
    'configuration',
  );
}

const moduleName = (file: FileEntry): string => `The module ${quote(display(file.path))}`;

export type TextFormat = 'yaml' | 'json' | 'json5';
type Format = TextFormat | 'loader' | 'module' | 'text';

function formatOf(file: FileEntry, { as }: LoadRequest, settings: Settings, context: Context): Format {
  const { extension } = file;
  if (as === 'module') return 'module';
  if (loaderOf(file, settings)) return 'loader';
  const format = settings.reading.formats.get(extension);
  if (format) return format;
  if (as === undefined && isTypeScript(file, settings, context)) return 'module';
  return as === 'textUnlessKnown' && !['.yml', '.yaml', ...settings.ext].includes(extension) ? 'text' : 'yaml';
}

/** Other kinds of file end in .ts too. Where no code may run, only a file that looks like a module is refused. */
function isTypeScript(file: FileEntry, { reading, allowCode }: Settings, context: Context): boolean {
  if (!/^\.[cm]?ts$/.test(file.extension) || !reading.formats.has('.js')) return false;
  return allowCode || /^(?:export|import) |^module\.exports\b/m.test(context.files.text(file));
}

/** The loader for a file's extension. Names such as `.env` and `.env.prod` get the loader for `.env`. */
export function loaderOf({ path, extension }: FileEntry, { loaders, ext, reading }: Settings): Loader | undefined {
  if (loaders.size === 0 || loaders.has(extension)) return loaders.get(extension);
  if (reading.formats.has(extension) || (extension && ['.yml', '.yaml', ...ext].includes(extension))) return undefined;
  return loaders.get(/[/\\](\.[^./\\]+)[^/\\]*$/.exec(path)?.[1].toLowerCase() ?? '');
}

function* parse(file: FileEntry, format: Format, place: Place, context: Context, pass: Pass): Work<Parsed> {
  const settings = pass.settingsOf(place.scope);
  if (format === 'module') return { content: yield* loadModule(file, context, pass), isEmpty: false, isTree: false };
  const text = context.files.text(file);
  if (format !== 'loader') return parseText(text, format as TextFormat, place, pass, file.path);
  const loader = loaderOf(file, settings);
  const content = yield* context.call(
    `The loader for ${quote(display(file.path))}`,
    () => loader?.(text, file.path),
    'configuration',
  );
  return { content, isEmpty: content === undefined, isTree: false };
}

export function parseText(text: string, format: TextFormat, place: Place, pass: Pass, imported?: string): Parsed {
  const { parseCache } = pass.mode;
  const parse = (): Parsed => {
    if (format === 'yaml') return parseDocument(text, place, pass.parsing(place));
    return format === 'json' ? parseJson(text, place) : parseJson5(text, place);
  };
  const parsed = parseCache && imported ? parseCache.of(imported, text, parse) : parse();
  if (parsed.mayHaveChangedNumbers) pass.warnOfOddScalars(place);
  return parsed;
}

function enter(file: FileEntry, request: FileRequest, format: Format, context: Context, pass: Pass): Scope {
  const { place, rules } = context;
  const selection = request.keys?.join('.') ?? '';
  const importers = request.isEntry ? [] : [place, ...importsOf(place)];
  const isReentry = ({ scope }: Place): boolean =>
    scope.real === file.real && (!request.reenters || selection === (scope.selection ?? ''));

  const loop = importers.findIndex(isReentry);
  if (loop >= 0) {
    const members = importers.slice(0, loop + 1).map(({ scope }) => scope.source.file ?? '');
    const names = [...members.reverse(), file.path].map(display);
    throw new Fault('CYCLE', `These files import each other in a loop: ${names.join(' → ')}.`);
  }
  if (importers.length > rules.limits.depth) throw limitFault('Imports are nested too deeply', 'depth', rules.limits);
  context.spend(THUNK_COST);

  return new ImportScope(file, format !== 'module' && format !== 'loader', request, context, pass.nextSerial());
}

class ImportScope implements Scope, SourceText {
  readonly rules: Rules;
  readonly source: SourceText = this;
  readonly file: string;
  readonly folder: string;
  readonly opt: Readonly<Entries>;
  readonly root: Scope['root'];
  readonly real: string;
  readonly selection: string;
  readonly importedAt: Place | undefined;

  constructor(
    private readonly entry: FileEntry,
    private readonly hasLines: boolean,
    { opt, keys, isEntry }: FileRequest,
    private readonly context: Context,
    readonly serial: number,
  ) {
    const { scope } = context.place;
    this.importedAt = isEntry ? undefined : context.place;
    this.rules = scope.rules;
    this.file = entry.path;
    this.folder = platform.paths.dirname(entry.path);
    this.opt = opt ? overlay(scope.opt, opt) : scope.opt;
    this.root = scope.root;
    this.real = entry.real;
    this.selection = keys?.join('.') ?? '';
  }

  text(): string | undefined {
    return this.hasLines ? this.context.files.text(this.entry) : undefined;
  }
}

/** Merges two sets of `opt` values, without running a getter. */
function overlay(under: object, over: object): Entries {
  const own = (values: object): PropertyDescriptorMap => Object.getOwnPropertyDescriptors(values);
  return Object.defineProperties({}, { ...own(under), ...own(over) });
}
