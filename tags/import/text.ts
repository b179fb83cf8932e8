import { fitsInText, kindOf } from '../keys/mapping.js';
import { Fault, quote } from '../vocabulary/fault.js';
import type { Tag } from '../vocabulary/tag.js';
import { ABSENT, contentOf } from '../vocabulary/term.js';
import { findOneFile, loadTarget, nothing } from './paths.js';

/**
 * `!import/text notes.md` gives a file's text, and `notes.yml#a` that of one key, never searched for more syntax.
 *
 * @hover !import/text A file's text, never searched for syntax.
 */
export const importText: Tag = {
  names: ['!import/text', '!!import/text'],
  kinds: ['scalar'],
  role: 'structure',
  *evaluate(content, context) {
    const target = yield* findOneFile(content, context);
    if (!target) return nothing(context);
    if (target.key === undefined) return context.files.text(target.found);

    const value = yield* context.open(yield* loadTarget(target, { isVerbatim: true }, context));
    if (value === ABSENT) return nothing(context);
    if (fitsInText(value)) return String(value);
    throw new Fault(
      'NOT_TEXT',
      `The key ${quote(target.key)} holds ${kindOf(contentOf(value))}, where text is needed.`,
    );
  },
};
