import { classOf, isMapping, kindOf } from '../../tags/keys/mapping.js';
import { Fault } from '../../tags/vocabulary/fault.js';
import type { Context } from '../../tags/vocabulary/tag.js';
import { ABSENT } from '../../tags/vocabulary/term.js';
import type { Work } from '../../tags/vocabulary/work.js';
import { platform } from '../platform/platform.js';
import type { Job } from '../resolve/drive.js';
import { enterDocument, enterStream, type Entry, type SourceInput } from '../resolve/entry.js';
import type { Run } from '../resolve/pass.js';
import { isPath } from '../settings/accept-options.js';
import type { Options, Path } from '../settings/options.js';
import { createSettings, type Dialect, type Settings } from '../settings/settings.js';
import { validate } from './validate.js';

/** The job of evaluating one root document. */
export function documentJob<T>(settings: Settings, open: (run: Run) => Entry): Job<T> {
  return {
    settings,
    mode: { isTraced: settings.validate !== undefined },
    *work(run, context) {
      const entry = open(run);
      const result = yield* resultOf(entry, run, context);
      if (run.isSync || !isMapping(result) || typeof result.then !== 'function') return result as T;
      const message = 'A function under the key "then" makes the result look like a promise. Rename the key.';
      throw new Fault('BAD_TAG', message, { place: entry.place.child('then') });
    },
  };
}

function* resultOf(entry: Entry, run: Run, context: Context): Work {
  const value = yield* context.value(entry.term);
  const result = value === ABSENT ? null : value;
  return run.settings.validate ? yield* validate(result, run.settings.validate, entry, run, context) : result;
}

/** Settings whose root document is a file. A relative path starts at `cwd`, and imports at the file. */
export function fileSettings(file: Path, options: Options, dialect?: Dialect): Settings {
  if (!isPath(file)) throw new TypeError(`The file must be a path or a file URL, not ${kindOf(file)}.`);
  const filename = platform.absolute(file, options.cwd === undefined ? undefined : platform.absolute(options.cwd));
  return createSettings({ ...options, filename, cwd: undefined }, dialect);
}

function checkSource(source: SourceInput): void {
  const isBytes = ['Uint8Array', 'ArrayBuffer'].includes(classOf(source));
  if (typeof source !== 'string' && !isBytes)
    throw new TypeError(`The source must be a string or bytes, not ${kindOf(source)}.`);
}

export function sourceJob<T>(source: SourceInput, options: Options, dialect?: Dialect): Job<T> {
  checkSource(source);
  return documentJob(createSettings(options, dialect), (run) => enterDocument(source, run));
}

export function fileJob<T>(file: Path, options: Options, dialect?: Dialect): Job<T> {
  return documentJob(fileSettings(file, options, dialect), (run) => enterDocument(undefined, run));
}

export function streamJob<T>(source: SourceInput, options: Options): Job<T[]> {
  checkSource(source);
  return documentsJob(createSettings(options), (run) => enterStream(source, run));
}

/** The job of evaluating several root documents, each on its own. */
export function documentsJob<T>(settings: Settings, open: (run: Run) => Entry[]): Job<T[]> {
  return {
    settings,
    mode: { isTraced: settings.validate !== undefined },
    *work(run, context) {
      const work = (entry: Entry, inner: Context): Work => resultOf(entry, run, inner);
      return (yield* context.each(open(run), work, ({ place }) => place)) as T[];
    },
  };
}
