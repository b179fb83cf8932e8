import type { Tag } from '../vocabulary/tag.js';

/**
 * `!!str` keeps a string exactly as written.
 *
 * @hover !!str Keeps a string exactly as written.
 */
export const str: Tag = {
  names: ['!!str'],
  kinds: ['scalar'],
  verbatim: ['scalar'],
  *evaluate(text) {
    return text ?? '';
  },
};
