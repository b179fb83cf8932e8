import { Fault } from '../vocabulary/fault.js';
import type { Rules, Tag } from '../vocabulary/tag.js';

export function requireCode(what: string, { allowCode }: Rules): void {
  if (allowCode) return;
  throw new Fault('CODE_NOT_ALLOWED', `${what} would run code. The option allowCode, or --allow-code, permits that.`);
}

/**
 * `!!js/regexp /pattern/flags`, or the pattern alone.
 *
 * @hover !!js/regexp A regular expression, as `/pattern/flags`.
 */
const jsRegexp: Tag = {
  names: ['!!js/regexp'],
  kinds: ['scalar'],
  verbatim: ['scalar'],
  *evaluate(content) {
    const text = typeof content === 'string' ? content : '';
    const [, pattern = text, flags = ''] = /^\/(.*)\/([a-z]*)$/s.exec(text) ?? [];
    try {
      return new RegExp(pattern, flags);
    } catch (cause) {
      throw new Fault('BAD_TAG', '!!js/regexp needs a regular expression', { cause });
    }
  },
};

/**
 * @hover !!js/undefined JavaScript's `undefined`.
 */
const jsUndefined: Tag = {
  names: ['!!js/undefined'],
  kinds: ['scalar'],
  verbatim: ['scalar'],
  *evaluate() {
    return undefined;
  },
};

/**
 * `!!js/function 'function (a) { … }'` gives the function, and does not call it.
 *
 * @hover !!js/function A function from its source. Needs `allowCode`.
 */
const jsFunction: Tag = {
  names: ['!!js/function'],
  kinds: ['scalar'],
  verbatim: ['scalar'],
  *evaluate(source, context, name) {
    requireCode(name, context.rules);
    let expression: () => unknown;
    try {
      // eslint-disable-next-line @typescript-eslint/no-implied-eval -- that is what this tag is for
      expression = new Function(`return (${String(source)}\n)`) as () => unknown;
    } catch (cause) {
      throw new Fault('BAD_TAG', `${name} needs a function`, { cause });
    }
    const value = context.attempt(name, expression);
    if (typeof value !== 'function') throw new Fault('BAD_TAG', `${name} needs a function.`);
    return value;
  },
};

export const jsTags: Tag[] = [jsRegexp, jsUndefined, jsFunction];
