import { quote, type ProblemText } from '../vocabulary/fault.js';

/** A suggestion is not worth a long search. */
const MAX_COMPARISONS = 2000;

/** The candidate that `word` is most likely a misspelling of, if any is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > 100) return undefined;
  let best: string | undefined;
  let allowed = Math.min(3, Math.ceil(word.length / 3));
  let tries = MAX_COMPARISONS;
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) > allowed) continue;
    if (tries-- === 0) break;
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits > allowed || edits >= word.length) continue;
    best = candidate;
    allowed = edits - 1;
  }
  return best;
}

/** The sentence that suggests a spelling. It starts with a space, as it follows another. */
export function suggesting(suggestion: string): ProblemText {
  return { text: ` Did you mean ${quote(suggestion)}?`, suggestion };
}

/** Suggests the nearest candidate, with `prefix` before it, if any is close. */
export function suggest(word: string, candidates: Iterable<string>, prefix = ''): ProblemText | undefined {
  const match = nearest(word, candidates);
  return match === undefined ? undefined : suggesting(prefix + match);
}

/** As `suggest`, for an error that has only a message. */
export function didYouMean(word: string, candidates: Iterable<string>, prefix = ''): string {
  return suggest(word, candidates, prefix)?.text ?? '';
}

/** Edit distance in which two swapped neighbours count once, as that is the commonest slip. */
export function distance(a: string, b: string): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replace = previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, replace, swapped ? twoBack[j - 2] + 1 : Infinity);
    }
    [twoBack, previous] = [previous, row];
  }
  return previous[b.length];
}
