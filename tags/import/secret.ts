import { Fault, SKIPPED } from '../vocabulary/fault.js';
import type { Place } from '../vocabulary/place.js';
import type { Context, FileEntry, Tag } from '../vocabulary/tag.js';
import { contentOf, Deferred, type Term } from '../vocabulary/term.js';
import { kindOfContent, Thunk } from '../vocabulary/thunk.js';
import type { Work } from '../vocabulary/work.js';
import { findOneFile, nothing, type Target } from './paths.js';

/**
 * `!import/secret path` gives a file's text without its last line end. It is masked wherever the environment is.
 *
 * @hover !import/secret A file's text without its last line end, masked wherever the environment is.
 */
export const importSecret: Tag = {
  names: ['!import/secret', '!!import/secret'],
  kinds: ['scalar'],
  role: 'structure',
  isOurs: (parsed) => kindOfContent(parsed) === 'scalar',
  *evaluate(content, context, name) {
    if (context.rules.anyEnv) return new Secret(context.place, name, content, undefined);
    const target = yield* findSecret(content, context);
    if (!target) return nothing(context);
    return new Secret(context.place, name, content, target);
  },
};

function* findSecret(path: Term, context: Context): Work<Target<FileEntry> | undefined> {
  try {
    return yield* findOneFile(path, context);
  } catch (error) {
    if (error instanceof Fault && error.code !== 'BAD_TAG') error.details.isOfSecret = true;
    throw error;
  }
}

/** The file is read only when the value is needed, so never if a later layer replaces it. `anyEnv` gives no file. */
export class Secret extends Deferred {
  constructor(place: Place, tag: string, path: Term, file: Target<FileEntry> | undefined) {
    const written = new Thunk(tag, path instanceof Deferred ? path.written : contentOf(path));
    super(place, 'leaf', (context) => read(file, context), written);
  }
}

function* read(file: Target<FileEntry> | undefined, context: Context): Work<string> {
  if (!file) throw SKIPPED;
  // Taking a key means parsing the file, and a syntax error would quote a line of the secret.
  if (file.key !== undefined) throw new Fault('BAD_TAG', '!import/secret takes a whole file, and no key after #.');
  return context.conceal(withoutLastLineEnd(context.files.text(file.found)), 'secret');
}

export const withoutLastLineEnd = (text: string): string => text.replace(/\r?\n$|\r$/, '');
