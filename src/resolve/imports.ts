import { Fault, limitFault, quote, THUNK_COST } from '../../tags/fault.js';
import { Miss, select } from '../../tags/key-path.js';
import { isMarked } from '../../tags/keys.js';
import { isMapping } from '../../tags/mapping.js';
import { importsOf, Place, type Scope } from '../../tags/place.js';
import { requireCode } from '../../tags/plain/js.js';
import type { Context, FileEntry, LoadRequest } from '../../tags/tag.js';
import { Control, Node, type Term } from '../../tags/term.js';
import type { Work } from '../../tags/work.js';
import { parseDocument, type Parsed } from '../files/parse.js';
import { parseJson } from '../files/json.js';
import { platform } from '../platform.js';
import { settingsOf, type Settings } from '../settings.js';
import { bind } from './bind.js';
import type { Run } from './run.js';

const MODULE_EXTENSIONS = ['.js', '.mjs', '.cjs'];

/** Loads a file for one place. It is read once a load, and each place gets a copy of its own. */
export function* importFile(file: FileEntry, request: LoadRequest, context: Context, run: Run): Work<Term> {
  const settings = settingsOf(context.place.scope);
  const format = formatOf(file, request, settings);
  const keys = request.from ? [] : (request.keys ?? []);
  if (format === 'text') return keys.length === 0 ? context.files.text(file) : new Miss(keys, 0, () => []);
  if (format === 'module') requireCode(moduleName(file), settings);
  const scope = enter(file, request, format, context, run);
  const at = request.at ?? context.place;
  const root = new Place(scope).standingAt(at);

  const parseOnce = (key: string): Work<Parsed & { isUsedUp?: boolean }> =>
    run.once(settings, key + file.real, context.place, () => parse(file, format, root, context, run));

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
  for (; found < keys.length && leadsPlainlyTo(content, keys, found, settings); found++) {
    content = content[keys[found]];
    place = place.child(keys[found]).standingAt(at);
  }
  const term = bind(content, place, run, { isImport: true, isTree: parsed.isTree, isLastUse });
  if (keys.length === 0) return term;
  const selected = yield* select(term, keys, context, found);
  if (selected instanceof Node && selected.place.scope === scope) selected.place.standsAt = at;
  return selected;
}

export function loadModule(file: FileEntry, context: Context): Work {
  requireCode(moduleName(file), context.rules);
  return context.call(moduleName(file), () => platform.loadModule(file.real), 'borrowed');
}

const moduleName = (file: FileEntry): string => `The module ${quote(platform.display(file.path))}`;

type Format = 'yaml' | 'json' | 'loader' | 'module' | 'text';

function formatOf({ extension }: FileEntry, { as }: LoadRequest, settings: Settings): Format {
  if (as === 'module') return 'module';
  if (settings.readsOnlyYaml) return 'yaml';
  if (settings.loaders.has(extension)) return 'loader';
  if (extension === '.json') return 'json';
  if (MODULE_EXTENSIONS.includes(extension)) return 'module';
  return as === 'textUnlessKnown' && !['.yml', '.yaml', ...settings.ext].includes(extension) ? 'text' : 'yaml';
}

function* parse(file: FileEntry, format: Format, place: Place, context: Context, run: Run): Work<Parsed> {
  const settings = settingsOf(place.scope);
  if (format === 'module') return { content: yield* loadModule(file, context), isEmpty: false, isTree: false };
  const text = context.files.text(file);
  if (format === 'json') return parseJson(text, place);
  if (format === 'yaml') return parseDocument(text, place, run);
  const loader = settings.loaders.get(file.extension);
  const content = yield* context.call(
    `The loader for ${quote(platform.display(file.path))}`,
    () => loader?.(text, file.path),
    'borrowed',
  );
  return { content, isEmpty: content === undefined, isTree: false };
}

function enter(file: FileEntry, request: LoadRequest, format: Format, context: Context, run: Run): Scope {
  const { place, rules, files } = context;
  const selection = request.keys?.join('.') ?? '';
  const sites = [place, ...importsOf(place)];
  const isReentry = ({ scope }: Place): boolean =>
    scope.real === file.real && (!request.reenters || selection === (scope.selection ?? ''));

  const loop = sites.findIndex(isReentry);
  if (loop >= 0) {
    const members = sites.slice(0, loop + 1).map(({ scope }) => scope.source.file ?? '');
    const names = [...members.reverse(), file.path].map(platform.display);
    throw new Fault('CYCLE', `These files import each other in a loop: ${names.join(' → ')}.`);
  }
  if (sites.length > rules.limits.depth) throw limitFault('Imports are nested too deeply', 'depth', rules.limits);
  context.spend(THUNK_COST);

  const hasLines = format === 'yaml' || format === 'json';
  return {
    rules,
    source: { file: file.path, text: () => (hasLines ? files.text(file) : undefined) },
    folder: platform.folderOf(file.path),
    opt: request.opt ? { ...place.scope.opt, ...request.opt } : place.scope.opt,
    root: place.scope.root,
    real: file.real,
    selection,
    importedAt: place,
    serial: run.nextSerial(),
  };
}

function leadsPlainlyTo(
  content: unknown,
  keys: readonly string[],
  index: number,
  settings: Settings,
): content is Record<string, unknown> {
  if (!isMapping(content) || !Object.hasOwn(content, keys[index]) || Object.hasOwn(content, settings.pathKey))
    return false;
  const dotted = `${keys[index]}.`;
  return !Object.keys(content).some((key) => isMarked(key) || key === settings.bareMergeKey || key.startsWith(dotted));
}
