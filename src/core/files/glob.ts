import type * as BraceExpansion from 'brace-expansion';
import type Picomatch from 'picomatch';
import { Fault, quote } from '../../../tags/vocabulary/fault.js';
import { requireBraces, requirePicomatch } from '../platform/on-demand.js';
import type { Listing } from './list.js';

/** Matching takes time that can grow as a name's length to the power of the stars in a pattern. */
const MAX_STARS = 6;

/** What the braces of one glob may stand for: so many patterns, of so many characters in all. */
const MAX_PATTERNS = 10_000;
const MAX_CHARACTERS = 1_000_000;

// This file handles braces and dotfiles itself. Extended globs are off, as their repetitions can make a match run for ever.
const OPTIONS = {
  dot: true,
  posix: true,
  literalBrackets: false,
  nobrace: true,
  noextglob: true,
  nonegate: true,
  fastpaths: false,
};

export interface Glob extends Pick<Listing, 'enters' | 'takes'> {
  /** The folder before the first wildcard. */
  readonly base: string;
}

/** The part of a pattern between two slashes. `**` matches any number of folders. */
type Step = '**' | ((name: string) => boolean);

export const isGlob = (pattern: string): boolean => /[*?[{]/.test(pattern);

/** A pattern as bash reads it with `globstar`. `spend` counts the work of its braces against `limits.nodes`. */
export function globOf(pattern: string, spend: (nodes: number) => void): Glob | undefined {
  if (!isGlob(pattern)) return undefined;
  if ((pattern.match(/\*+|\{/g) ?? []).length > MAX_STARS) {
    throw new Fault('BAD_TAG', `The glob ${quote(pattern)} has more than ${MAX_STARS} stars and braces.`);
  }
  // The base keeps its last slash, without which `C:` would be the working folder of that drive.
  const base = pattern.slice(0, pattern.lastIndexOf('/', pattern.search(/[*?[{]/)) + 1);
  const patterns = expandBraces(pattern.slice(base.length), spend).map((one) =>
    one
      .split('/')
      .filter((step, at, all) => step !== '.' && (step !== '' || at === all.length - 1))
      .map(stepOf),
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

function expandBraces(pattern: string, spend: (nodes: number) => void): string[] {
  const most = Math.min(MAX_PATTERNS, Math.floor(MAX_CHARACTERS / pattern.length));
  const patterns = pattern.includes('{')
    ? (requireBraces() as typeof BraceExpansion).expand(pattern, { max: most + 1 })
    : [pattern];
  if (patterns.length > most)
    throw new Fault('LIMIT', `The braces of the glob ${quote(pattern)} stand for too many patterns. Use a star.`);
  spend(patterns.reduce((sum, one) => sum + 1 + (one.length >> 3), 0));
  return patterns;
}

function stepOf(step: string): Step {
  if (step === '**') return step;
  if (!/[*?[]/.test(step)) return (name) => name === step;
  // Signs that only picomatch gives a meaning are escaped, outside brackets.
  const source = step.replace(/\[[!^]?\]?(?:\[:\w+:\]|[^\]])*\]|\*+|[^\w?\u0080-\uFFFF]/g, (part) =>
    part[0] === '*' ? '*' : part.length > 1 ? part : `\\${part}`,
  );
  const matches = (requirePicomatch() as typeof Picomatch).makeRe(source, OPTIONS);
  return (name) => (step[0] === '.' || name[0] !== '.') && matches.test(name);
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
