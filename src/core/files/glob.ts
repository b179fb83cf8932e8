import { Fault, quote } from '../../../tags/vocabulary/fault.js';
import { expandBraces } from './braces.js';
import type { Listing } from './list.js';
import { wildcardPattern } from './wildcards.js';

/** Matching takes time that can grow as a name's length to the power of the stars in a pattern. */
const MAX_STARS = 6;

/** What the braces of one glob may stand for: so many patterns, of so many characters in all. */
const MAX_PATTERNS = 10_000;
const MAX_CHARACTERS = 1_000_000;

export interface Glob extends Pick<Listing, 'enters' | 'takes'> {
  /** The folder before the first wildcard. */
  readonly base: string;
}

/** The part of a pattern between two slashes. `**` matches any number of folders. */
type Step = '**' | ((name: string) => boolean);

export const isGlob = (pattern: string): boolean => /[*?[{]/.test(pattern);

/**
 * A pattern as bash reads it with `globstar`, except that a folder which exists is never a pattern: `app [1]` is a
 * usual name for a copy. `spend` counts the work of the braces against `limits.nodes`.
 */
export function globOf(
  pattern: string,
  isFolder: (path: string) => boolean,
  spend: (nodes: number) => void,
): Glob | undefined {
  const base = baseOf(pattern, isFolder);
  if (base === undefined) return undefined;
  if ((pattern.slice(base.length).match(/\*+|\{/g) ?? []).length > MAX_STARS) {
    throw new Fault('BAD_TAG', `The glob ${quote(pattern)} has more than ${MAX_STARS} stars and braces.`);
  }
  const patterns = patternsOf(pattern.slice(base.length), spend).map((one) =>
    one
      .split('/')
      .filter((step, at, all) => step !== '.' && (step !== '' || at === all.length - 1))
      .map((step, at, all) => stepOf(step, at < all.length - 1)),
  );

  const some = (names: string[], fits: (at: number, steps: Step[]) => boolean): boolean => {
    spend(patterns.length >> 3);
    return patterns.some((steps) => reached(steps, names).some((at) => fits(at, steps)));
  };
  return {
    base,
    enters: (names) => some(names, (at, steps) => at < steps.length),
    takes: (names) => some(names, (at, steps) => at === steps.length),
  };
}

/** The folders before the first wildcard. The last slash stays, without which `C:` would be that drive's working folder. */
function baseOf(pattern: string, isFolder: (path: string) => boolean): string | undefined {
  let base = '';
  for (const step of pattern.split(/(?<=\/)/)) {
    if (isGlob(step) && !(step.endsWith('/') && isFolder(base + step))) return base;
    base += step;
  }
  return undefined;
}

function patternsOf(pattern: string, spend: (nodes: number) => void): string[] {
  const most = Math.min(MAX_PATTERNS, Math.floor(MAX_CHARACTERS / pattern.length));
  const patterns: string[] = [];
  for (const one of expandBraces(pattern)) {
    if (patterns.push(one) > most)
      throw new Fault('LIMIT', `The braces of the glob ${quote(pattern)} stand for too many patterns. Use a star.`);
  }
  spend(patterns.reduce((sum, one) => sum + 1 + (one.length >> 3), 0));
  return patterns;
}

function stepOf(step: string, isForFolder: boolean): Step {
  if (step === '**') return step;
  if (!/[*?[]/.test(step)) return (name) => name === step;
  const matches = wildcardPattern(step);
  return (name) => (isForFolder && name === step) || ((step[0] === '.' || name[0] !== '.') && matches.test(name));
}

/** Each number of steps that can match all of `names`. There may be several, because of `**`. */
function reached(steps: Step[], names: string[]): number[] {
  let places = [0];
  for (const name of names) {
    const next = new Set<number>();
    for (let at of places) {
      for (; steps[at] === '**'; at++) {
        if (name[0] !== '.') next.add(at).add(at === steps.length - 1 ? at + 1 : at);
      }
      const step = steps[at];
      if (typeof step === 'function' && step(name)) next.add(at + 1);
    }
    places = [...next];
  }
  return places;
}
