import { Fault } from '../vocabulary/fault.js';
import type { Tag } from '../vocabulary/tag.js';
import { itemsOf, List } from '../vocabulary/term.js';
import { fillCall } from './call.js';
import { fillPathObject } from './path-object.js';
import { fillBody, isBraced } from './shorthand.js';

/** `!fill path;[arguments]` is a short-hand with optional braces; `!fill { path: … }` is a path object. */
export const fill: Tag = {
  names: ['!fill'],
  kinds: ['scalar', 'mapping'],
  verbatim: ['scalar'],
  evaluate(content, context) {
    if (content === null || content === '') throw new Fault('BAD_TAG', '!fill needs a path, as in "!fill db.host".');
    if (typeof content !== 'string') return fillPathObject(content, ['$fill', 'path'], context);
    const text = content.trim();
    return fillBody(isBraced(text) ? text.slice(1, -1) : text, context);
  },
};

/** `!fill:path` takes its arguments as a sequence, or its one argument as a mapping or as text. */
export const fillWithArguments: Tag = {
  names: ['!fill:'],
  kinds: ['scalar', 'sequence', 'mapping'],
  evaluate(content, context, name) {
    const path = name.slice('!fill:'.length);
    if (path === '') throw new Fault('BAD_TAG', '!fill: needs a path after its colon, as in "!fill:db.connect".');
    if (content === null) return fillCall({ path }, context);
    return fillCall({ path, parameters: itemsOf(content) ? content : new List(context.place, [content]) }, context);
  },
};
