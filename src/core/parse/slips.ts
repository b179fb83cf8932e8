import type { WarningCode } from '../../../tags/error-code.js';
import type { Entries } from '../../../tags/keys/mapping.js';
import { isMarked } from '../../../tags/keys/marks.js';
import { changedNumber, isChanged } from '../../../tags/plain/numbers.js';
import { quote } from '../../../tags/vocabulary/fault.js';
import type { Place } from '../../../tags/vocabulary/place.js';
import type { Locator } from './locator.js';
import type { Outline } from './outline.js';

// Finds NUMBER_CHANGED and ODD_KEY: valid YAML that its author probably did not mean. That takes a second parse, so a
// load first asks `mayChangeNumbers` and `mayBeOdd`, which are cheap and say no to nearly every file.

export interface Slip {
  readonly code: WarningCode;
  readonly message: string;
  readonly place: Place;
  readonly offset: number;
}

/** `respelt` has each number that JavaScript writes differently, such as 1.50. As a key, such a number always changes. */
export function mayChangeNumbers(text: string, respelt: ReadonlyMap<string, number>): boolean {
  for (const [written, value] of respelt) if (isChanged(written, value)) return true;
  for (const [key] of text.matchAll(/(?<![\w.+-])[-+.\d][\w.+-]*(?=[ \t]*:)/g)) if (respelt.has(key)) return true;
  return false;
}

/** No-break spaces and zero-width characters. YAML reads them as part of a word. */
const INVISIBLE = '[\\u00A0\\u1680\\u2000-\\u200B\\u202F\\u205F\\u2060\\u3000\\uFEFF]';
const INVISIBLE_AT_EDGE = new RegExp(`^-?${INVISIBLE}|${INVISIBLE}$|:${INVISIBLE}`);

export function mayBeOdd(key: string, mapping: Entries): boolean {
  if (key.includes(',') || key.includes('[object Object]') || INVISIBLE_AT_EDGE.test(key)) return true;
  return key.includes(':') && Object.getOwnPropertyDescriptor(mapping, key)?.value === null;
}

/** Each slip in the document whose root is at a place, in order. */
export function* slipsIn(root: Place, locator: Locator): Generator<Slip> {
  const found = locator.outline(root);
  if (found) yield* slipsAt(found.node, root, found.text);
}

function* slipsAt(node: Outline, place: Place, text: string): Generator<Slip> {
  const { key, start, value, children } = node;
  const written = text.slice(start, node.end);
  const slip = key && slipInKey(key, key === node, text.slice(key.start, key.end));
  if (slip) yield { ...slip, place, offset: key.start };
  else if (typeof value === 'number' && /^[-+.\d]/.test(written) && isChanged(written, value)) {
    yield { code: 'NUMBER_CHANGED', message: changedNumber(written, value), place, offset: start };
  }

  // An alias is checked at its anchor, an import's path keeps its digits, and the content of `!reset` is ignored.
  if (!children || /^\*|^!reset\b|^!!?import\/(?!payload|tree)/.test(written)) return;
  for (const [name, child] of children) {
    if (name === 'paths' && /^!!?import\//.test(written)) continue;
    const inner = place.child(name);
    yield* slipsAt(child, isMarked(name) ? inner.standingAt(place) : inner, text);
  }
}

function slipInKey(
  { value, children }: Outline,
  isAlone: boolean,
  written: string,
): Pick<Slip, 'code' | 'message'> | undefined {
  if (/^["'!*|>]/.test(written)) return undefined;
  const advice = 'To keep it as written, put it in quotes.';
  const odd = (cause: string): Pick<Slip, 'code' | 'message'> => ({ code: 'ODD_KEY', message: `${cause} ${advice}` });
  if (typeof value === 'number') {
    const message = `The key ${quote(written)} is read as a number, and becomes ${quote(String(value))}. ${advice}`;
    return String(value) === written ? undefined : { code: 'NUMBER_CHANGED', message };
  }
  if (children) return odd(`A list or mapping stands as a key here, as in {{ name }}, and its content is lost.`);
  if (INVISIBLE_AT_EDGE.test(written))
    return odd('This key has a no-break space or an unseen character, which YAML takes as part of its name.');
  return isAlone && /^[\w.-]+:[^:]/.test(written)
    ? odd(`${quote(written)} is one key with no value, as no space follows its colon.`)
    : undefined;
}
