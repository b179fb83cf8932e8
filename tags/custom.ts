import { contentValue } from './plain/kept.js';
import { quote } from './vocabulary/fault.js';
import { keyPathOf } from './vocabulary/place.js';
import type { Context, Source, Tag } from './vocabulary/tag.js';
import type { CallContext, SourceFunction, TagFunction } from './vocabulary/user-functions.js';

/** One of the option `tags` as a tag like any other. It gets its content resolved. */
export function customTag(name: string, run: TagFunction): Tag {
  return {
    names: [name],
    kinds: ['scalar', 'sequence', 'mapping'],
    *evaluate(content, context, written) {
      const value = yield* contentValue(content, context);
      return yield* context.call(`The tag ${written}`, () => run(value, callContext(context)), 'tag or source');
    },
  };
}

/** One of the option `sources` as a source like any other. */
export function customSource(name: string, run: SourceFunction): Source {
  return {
    name,
    isOutside: true,
    read: ({ address = '', parameters, written }, context) =>
      context.call(quote(written), () => run({ address, parameters }, callContext(context)), 'tag or source'),
  };
}

function callContext({ place, rules }: Context): CallContext {
  const { source, opt } = place.scope;
  return { file: source.file, path: keyPathOf(place), opt, signal: rules.signal };
}
