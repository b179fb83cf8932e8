import type { Tag } from '../vocabulary/tag.js';
import { ABSENT } from '../vocabulary/term.js';
import { findOneFile, loadTarget, nothing } from './paths.js';

/**
 * `!import/single db.yml` gives a file's content, and `db.yml#a.b` one key of it.
 *
 * @hover !import/single A file's content, or with `#a.b` one key of it.
 */
export const importSingle: Tag = {
  names: ['!import/single', '!!import/single'],
  kinds: ['scalar'],
  role: 'structure',
  *evaluate(content, context) {
    const target = yield* findOneFile(content, context);
    const term = target ? yield* loadTarget(target, {}, context) : ABSENT;
    return term === ABSENT ? nothing(context) : term;
  },
};
