import { Fault } from '../vocabulary/fault.js';
import type { Call, Context, Tag } from '../vocabulary/tag.js';
import { itemsOf, List, type Term } from '../vocabulary/term.js';
import { Done, type Work } from '../vocabulary/work.js';
import { fillCall } from './call.js';
import { readPathObject } from './path-object.js';
import { isBraced, readShorthand } from './shorthand.js';

/**
 * `!fill path;[arguments]` is a short-hand with optional braces; `!fill { path: … }` is a path object.
 *
 * @hover !fill The value at a path in the data; for a function or class, what it gives.
 */
export const fill: Tag = {
  names: ['!fill'],
  kinds: ['scalar', 'mapping'],
  verbatim: ['scalar'],
  readCall: readFill,
  *evaluate(content, context) {
    return yield* fillCall(yield* readFill(content, context), context);
  },
};

function readFill(content: Term, context: Context): Work<Call> {
  if (content === null || content === '') throw new Fault('BAD_TAG', '!fill needs a path, as in "!fill db.host".');
  if (typeof content !== 'string') return readPathObject(content, ['$fill', 'path'], context);
  const text = content.trim();
  return new Done(readShorthand(isBraced(text) ? text.slice(1, -1) : text, context));
}

/**
 * `!fill:path` takes its arguments as a sequence, or its one argument as a mapping or as text.
 *
 * @hover !fill: Calls a path in the data. A sequence is the arguments, and a mapping or text the one argument.
 */
export const fillWithArguments: Tag = {
  names: ['!fill:'],
  kinds: ['scalar', 'sequence', 'mapping'],
  readCall: (content, context, name) => new Done(readArguments(content, context, name)),
  evaluate: (content, context, name) => fillCall(readArguments(content, context, name), context),
};

function readArguments(content: Term, { place }: Context, name: string): Call {
  const path = name.slice('!fill:'.length);
  if (path === '') throw new Fault('BAD_TAG', '!fill: needs a path after its colon, as in "!fill:db.connect".');
  if (content === null) return { path };
  return { path, parameters: itemsOf(content) ? content : new List(place, [content]) };
}
