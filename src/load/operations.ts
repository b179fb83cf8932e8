import { isMapping, kindOf } from '../../tags/keys/mapping.js';
import { Fault } from '../../tags/vocabulary/fault.js';
import type { Context } from '../../tags/vocabulary/tag.js';
import { ABSENT } from '../../tags/vocabulary/term.js';
import type { Work } from '../../tags/vocabulary/work.js';
import type { FileContent } from '../files/memory.js';
import type { Operation } from '../resolve/drive.js';
import { enterDocument, enterStream, type Entry } from '../resolve/entry.js';
import type { Pass } from '../resolve/pass.js';
import { isContent } from '../settings/accept-options.js';
import type { Dialect } from '../settings/dialect.js';
import type { Options, Path } from '../settings/options.js';
import { createSettings, fileSettings, type Settings } from '../settings/settings.js';
import { validate } from './validate.js';

/** The operation of evaluating one root document. */
export function documentOperation<T>(settings: Settings, open: (pass: Pass) => Entry): Operation<T> {
  return {
    settings,
    mode: { isTraced: settings.validate !== undefined },
    *work(pass, context) {
      const entry = open(pass);
      const result = yield* resultOf(entry, pass, context);
      if (pass.isSync || !isMapping(result) || typeof result.then !== 'function') return result as T;
      const message = 'A function under the key "then" makes the result look like a promise. Rename the key.';
      throw new Fault('BAD_TAG', message, { place: entry.place.child('then') });
    },
  };
}

function* resultOf(entry: Entry, pass: Pass, context: Context): Work {
  const value = yield* context.value(entry.term);
  const result = value === ABSENT ? null : value;
  return pass.settings.validate ? yield* validate(result, pass.settings.validate, entry, pass, context) : result;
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
export function documentsOperation<T>(settings: Settings, open: (pass: Pass) => Entry[]): Operation<T[]> {
  return {
    settings,
    mode: { isTraced: settings.validate !== undefined },
    *work(pass, context) {
      const work = (entry: Entry, inner: Context): Work => resultOf(entry, pass, inner);
      return (yield* context.each(open(pass), work, ({ place }) => place)) as T[];
    },
  };
}
