import { isMapping, kindOf } from '../../../tags/keys/mapping.js';
import { Fault } from '../../../tags/vocabulary/fault.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import { ABSENT } from '../../../tags/vocabulary/term.js';
import type { Work } from '../../../tags/vocabulary/work.js';
import type { FileContent } from '../files/memory.js';
import { enterDocument, enterStream, type Entry, type Opener } from '../resolve/entry.js';
import { Journal } from '../resolve/journal.js';
import type { Mode } from '../resolve/mode.js';
import type { Pass } from '../resolve/pass.js';
import type { Operation } from '../resolve/run.js';
import { isContent } from '../settings/accept-options.js';
import type { Dialect } from '../settings/dialect.js';
import type { Options, Path } from '../settings/options.js';
import { createSettings, fileSettings, type Settings } from '../settings/settings.js';
import type { Reopen } from './issues.js';
import { chosenPart, rootsOf } from './roots.js';
import { validate } from './validate.js';

/** The operation of evaluating one root document. */
export function documentOperation<T>(settings: Settings, open: (pass: Pass) => Entry): Operation<T> {
  const opener: Opener = (pass) => [open(pass)];
  return {
    settings,
    mode: modeOf(settings),
    *work(pass, context) {
      const [entry] = yield* rootsOf(opener, pass, context);
      const result = yield* resultOf(entry, (again, inner) => rootAt(0, opener, again, inner), pass, context);
      if (pass.isSync || !isMapping(result) || typeof result.then !== 'function') return result as T;
      const message = 'A function under the key "then" makes the result look like a promise. Rename the key.';
      throw new Fault('BAD_TAG', message, { place: entry.place.child('then') });
    },
  };
}

/**
 * If `validate` refuses, a second pass replays a journal to find the lines. The user's own js-yaml types would run
 * again in that pass, so with such types the first pass is traced instead.
 */
function modeOf({ validate, reading }: Settings): Mode {
  return !validate ? {} : reading.hasUserTypes ? { isTraced: true } : { journal: new Journal() };
}

function* rootAt(index: number, open: Opener, pass: Pass, context: Context): Work<Entry> {
  return (yield* rootsOf(open, pass, context))[index];
}

function* resultOf(entry: Entry, reopen: Reopen, pass: Pass, context: Context): Work {
  const value = yield* context.value(yield* chosenPart(entry, pass.settings, context));
  const result = value === ABSENT ? null : value;
  return pass.settings.validate
    ? yield* validate(result, pass.settings.validate, { entry, reopen }, pass, context)
    : result;
}

function checkSource(source: FileContent): void {
  if (!isContent(source)) throw new TypeError(`The source must be a string or bytes, not ${kindOf(source)}.`);
}

export function sourceOperation<T>(source: FileContent, options: Options, dialect?: Dialect): Operation<T> {
  checkSource(source);
  return documentOperation(createSettings(options, dialect), (pass) => enterDocument(source, pass));
}

export function fileOperation<T>(file: Path, options: Options, dialect?: Dialect): Operation<T> {
  return documentOperation(fileSettings(file, options, dialect), (pass) => enterDocument(undefined, pass));
}

export function streamOperation<T>(source: FileContent, options: Options): Operation<T[]> {
  checkSource(source);
  return documentsOperation(createSettings(options), (pass) => enterStream(source, pass));
}

/** The operation of evaluating several root documents, each on its own. */
export function documentsOperation<T>(settings: Settings, open: Opener): Operation<T[]> {
  return {
    settings,
    mode: modeOf(settings),
    *work(pass, context) {
      const work = (entry: Entry, inner: Context, index: number): Work =>
        resultOf(entry, (again, within) => rootAt(index, open, again, within), pass, inner);
      return (yield* context.each(yield* rootsOf(open, pass, context), work, ({ place }) => place)) as T[];
    },
  };
}
