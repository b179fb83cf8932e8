import { Fault } from '../vocabulary/fault.js';
import type { Tag } from '../vocabulary/tag.js';
import { ABSENT, Control, Deferred, entriesOf, itemsOf, List } from '../vocabulary/term.js';

/**
 * `!override value` replaces the earlier value whole, where a deep merge would have joined the two.
 *
 * @hover !override Replaces the earlier value whole.
 */
export const override: Tag = {
  names: ['!override'],
  kinds: ['mapping', 'sequence', 'scalar'],
  role: 'structure',
  *evaluate(content, { place }) {
    if (content instanceof Deferred || entriesOf(content) || itemsOf(content)) {
      return new Control(place, 'override', content);
    }
    throw new Fault('BAD_TAG', '!override takes a mapping, a list or a variable. Other values replace without it.');
  },
};

/**
 * `!append [items]` joins the earlier list, where a merge would have replaced it.
 *
 * @hover !append Joins the earlier list.
 */
export const append: Tag = {
  names: ['!append'],
  kinds: ['sequence'],
  role: 'structure',
  *evaluate(content, { place }) {
    return new Control(place, 'append', new List(place, itemsOf(content) ?? []));
  },
};

/**
 * `!reset` removes its key. Any content is ignored, as in Docker Compose.
 *
 * @hover !reset Removes the key.
 */
export const reset: Tag = {
  names: ['!reset'],
  kinds: ['scalar', 'sequence', 'mapping'],
  verbatim: ['scalar', 'sequence', 'mapping'],
  role: 'structure',
  *evaluate(_, { place }) {
    return new Control(place, 'reset', ABSENT);
  },
};
