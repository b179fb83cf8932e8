import { expandPath } from '../../../tags/import/expand.js';
import { readPath, type Target } from '../../../tags/import/paths.js';
import { fileFn } from '../../../tags/variables/file-fn.js';
import { file, findFile } from '../../../tags/variables/file.js';
import { requestOf } from '../../../tags/variables/interpolate.js';
import type { Place } from '../../../tags/vocabulary/place.js';
import { Missing, type Context, type FileEntry } from '../../../tags/vocabulary/tag.js';
import type { Reference } from '../../../tags/vocabulary/template.js';
import { ABSENT, tagOf, type Deferred, type Term } from '../../../tags/vocabulary/term.js';
import type { Work } from '../../../tags/vocabulary/work.js';
import type { BoundValue, TracedStage } from './query.js';

/** A file that a path leads to, and the key path that is taken from it. */
export type FileTarget = Pick<Target<FileEntry>, 'found' | 'key'>;

export const isImport = (term: Term): boolean => /^!!?import\//.test(tagOf(term));

export function readsFile(reference: Reference | undefined): reference is Reference {
  return reference?.source === file || reference?.source === fileFn;
}

/** A value's term if it is a path of an import, and otherwise `ABSENT`. */
export function importPathOf({ term, place }: BoundValue, traced: TracedStage): Term {
  if (isImport(term)) return (term as Deferred).content;
  const list = typeof place.key === 'number' ? (place.parent as Place) : place;
  if (list !== place && isImport(traced.termAt(list))) return term;
  return list.key === 'paths' && isImport(traced.termAt(list.parent)) ? term : ABSENT;
}

export function* targetsOfImport(path: Term, context: Context): Work<FileTarget[]> {
  return path === ABSENT ? [] : (expandPath(yield* readPath(path, context), false, context) ?? []);
}

export function* targetsOfVariable(reference: Reference, context: Context): Work<FileTarget[]> {
  const { parameters, address } = yield* requestOf(reference, context);
  const found = findFile(String(parameters[0]), context);
  return found instanceof Missing ? [] : [{ found, key: address }];
}
