import { fitsInText } from '../keys/mapping.js';
import { Fault } from '../vocabulary/fault.js';
import type { Tag } from '../vocabulary/tag.js';
import { ABSENT, Deferred } from '../vocabulary/term.js';
import { NUMBER } from './grammar.js';

/** A tag that reads its resolved content as text. `read` gives `undefined` for text that does not fit. */
function cast(name: string, wanted: string, read: (text: string) => unknown): Tag {
  return {
    names: [name],
    kinds: ['scalar'],
    *evaluate(content, context) {
      const value = yield* context.value(content);
      // A variable gives `null` or nothing only if its last fallback is written so.
      if ((value === null || value === ABSENT) && content instanceof Deferred) return value;
      const text = fitsInText(value) ? String(value).trim() : '';
      const result = read(text);
      if (result !== undefined) return result;
      if (content instanceof Deferred && value === content.written) {
        const advice = 'A variable starts with its source, as in ${env:PORT, 8080}.';
        throw new Fault('BAD_CAST', `${name} needs ${wanted}, and this is text that is no variable. ${advice}`);
      }
      const isHuge = name === '!!int' && (INTEGER.test(text) || Number.isInteger(value));
      const reason = isHuge ? 'is too large to be held exactly. Leave out the cast to keep it as text' : 'is not one';
      throw new Fault('BAD_CAST', `${name} needs ${wanted}, and this value ${reason}.`);
    },
  };
}

const INTEGER = /^([-+]?)(\d+|0x[\da-fA-F]+|0o[0-7]+|0b[01]+)$/;

export function readInteger(text: string): number | undefined {
  const match = INTEGER.exec(text);
  const size = Number(match?.[2]);
  // Past 2^53 a number would silently be another one.
  if (!Number.isSafeInteger(size)) return undefined;
  return match?.[1] === '-' ? 0 - size : size;
}

export function readFloat(text: string): number | undefined {
  if (/^[-+]?\.inf$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  if (/^\.nan$/i.test(text)) return NaN;
  return NUMBER.test(text) && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

/** A whole number or a fraction. Digits that no number can hold exactly are refused. */
export function readNumber(text: string): number | undefined {
  const trimmed = text.trim();
  return /^[-+]?(?:\d+$|0[xob])/.test(trimmed) ? readInteger(trimmed) : readFloat(trimmed);
}

/** A boolean as operators write it in the environment, where 1 and 0 are as common as the words. */
export function readSwitch(text: string): boolean | undefined {
  const trimmed = text.trim();
  return trimmed === '1' || trimmed === '0' ? trimmed === '1' : readBoolean(trimmed);
}

function readBoolean(text: string): boolean | undefined {
  return /^(?:true|false)$/i.test(text) ? text.toLowerCase() === 'true' : undefined;
}

/**
 * `!!int`, `!!float` and `!!bool` on a scalar with variables cast the result.
 *
 * @hover !!int Casts text with variables to a whole number.
 * @hover !!float Casts text with variables to a number.
 * @hover !!bool Casts text with variables to `true` or `false`.
 */
export const casts: Tag[] = [
  cast('!!int', 'a whole number', readInteger),
  cast('!!float', 'a number', readFloat),
  cast('!!bool', 'true or false', readBoolean),
];
