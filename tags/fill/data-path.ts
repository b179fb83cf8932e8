import { MissingKey, splitPath } from '../keys/key-path.js';
import { memberNames, readMember } from '../keys/member.js';
import { Fault, quote, SKIPPED, type ProblemText } from '../vocabulary/fault.js';
import type { Context, Rules, Runner } from '../vocabulary/tag.js';
import { ABSENT } from '../vocabulary/term.js';

export interface Found {
  readonly owner: unknown;
  readonly value: unknown;
}

/** What a path leads to in the data. Where no key matches, one with dots in it is tried. */
export function findInData(
  path: string,
  { data, limits }: Pick<Rules, 'data' | 'limits'>,
  runner: Runner,
): Found | MissingKey {
  return descend(data, splitPath(path, limits), 0, runner);
}

function descend(owner: unknown, keys: string[], from: number, runner: Runner): Found | MissingKey {
  let miss: MissingKey | undefined;
  for (let end = from + 1, key = keys[from]; end <= keys.length; key += `.${keys[end++]}`) {
    const value = readMember(owner, key, runner);
    if (value === ABSENT) continue;
    const found = end === keys.length ? { owner, value } : descend(value, keys, end, runner);
    if (!(found instanceof MissingKey)) return found;
    miss = found.furthest(miss);
  }
  return miss ?? new MissingKey(keys, from, () => memberNames(owner));
}

/** Whether the data has a path. It runs no getter, and never fails. */
export function isInData(path: string, rules: Pick<Rules, 'data' | 'limits'>): boolean {
  try {
    return !(findInData(path, rules, { attempt: () => undefined }) instanceof MissingKey);
  } catch (error) {
    if (error instanceof Fault) return false;
    throw error;
  }
}

/** Stands for the data when `check` or `explain` is given none: short-hands are then calls with unknown results. */
export const UNKNOWN_DATA = {};

export function lookUp(path: string, context: Context): Found | MissingKey {
  if (context.rules.data === UNKNOWN_DATA) throw SKIPPED;
  return findInData(path, context.rules, context);
}

export const KEEP_AS_TEXT = ' If the braces are meant as text, write !!str before the string.';

/** `remedy` ends the message, after any suggestion of another path. */
export function pathNotFound(path: string, miss: MissingKey, { data }: Rules, remedy = ''): Fault {
  const advice = data === undefined ? ' No data was given: pass the option data, or --data.' : '';
  const hint = (): ProblemText => {
    const nearest = miss.hint();
    return { ...nearest, text: (nearest?.text ?? '') + remedy };
  };
  return new Fault('PATH_NOT_FOUND', `${quote(path)} is not in the data.${advice}`, { hint });
}
