// The brackets of a key path that `splitPath` leaves in its keys: `env[name=LOG]` and `notes["example.com/tier"]`.
// A key that is really spelt with them comes first, so they are read only where that key is not found.

/** Names the item of a list whose field has a value. */
export interface ItemSelector {
  readonly field: string;
  readonly value: string;
}

/** One step down a key path: a key as it is, or an item by a field. */
export type PathStep = string | ItemSelector;

const BRACKET = /\[(?:"((?:[^"\\]|\\.)*)"|'([^']*)'|([^\]=]+=(?:"[^"]*"|'[^']*'|[^\]]*)))\]/y;

/** `name=LOG` as a selector. Quotes around the value are dropped. */
export function readSelector(text: string): ItemSelector | undefined {
  const [, field, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  return field === undefined
    ? undefined
    : { field: field.trim(), value: value.trim().replace(/^(["'])(.*)\1$/s, '$2') };
}

/** The steps that a key with brackets stands for, or `undefined` if they are not well formed. */
export function stepsIn(key: string): PathStep[] | undefined {
  const first = key.indexOf('[');
  if (first < 0) return undefined;
  const steps: PathStep[] = first > 0 ? [key.slice(0, first)] : [];
  for (BRACKET.lastIndex = first; BRACKET.lastIndex < key.length;) {
    const match = BRACKET.exec(key);
    if (!match) return undefined;
    const [, doubleQuoted, singleQuoted, selector] = match as (string | undefined)[];
    steps.push(
      doubleQuoted?.replace(/\\(["\\])/g, '$1') ?? singleQuoted ?? (readSelector(selector ?? '') as ItemSelector),
    );
  }
  return steps;
}
