import { distance } from '../../../tags/keys/suggest.js';
import { quote } from '../../../tags/vocabulary/fault.js';
import type { Problem } from '../../core/problems/config-error.js';
import type { Span, Text } from './text.js';

/** How much of a value is searched, in characters. */
const MAX_LENGTH = 2000;

/** The text that a problem's suggestion is to replace. */
export function misspellingOf(problem: Problem, text: Text): Span | undefined {
  const { suggestion } = problem;
  if (suggestion === undefined) return undefined;
  const { start, end } = text.spanAt(problem);
  const complaint = problem.text.slice(0, problem.text.lastIndexOf(quote(suggestion)));
  const found = nearestSpan(text.slice({ start, end: Math.min(end, start + MAX_LENGTH) }), suggestion, complaint);
  return found && { start: start + found.start, end: start + found.end };
}

/** The run of whole words that is most like `meant` without being equal to it. One that `complaint` quotes is preferred. */
function nearestSpan(written: string, meant: string, complaint: string): Span | undefined {
  const edges = [
    0,
    ...Array.from(written.matchAll(/[\p{L}\p{N}_]+|[^]/gu), ({ 0: token, index }) => index + token.length),
  ];
  const isWord = (char = ''): boolean => /[\p{L}\p{N}_]/u.test(char);
  const spans = edges.flatMap((start, at) =>
    edges
      .slice(at + 1, at + meant.length + 4)
      .filter((end) => Math.abs(end - start - meant.length) <= 3)
      .map((end) => ({ start, end, text: written.slice(start, end) })),
  );
  const right = spans.filter(({ text }) => text === meant);
  const scored = spans
    .filter(({ start, end }) => !right.some((one) => one.start < end && start < one.end))
    .filter(({ text }) => isWord(text[0]) === isWord(meant[0]) && isWord(text.at(-1)) === isWord(meant.at(-1)))
    .map((span) => ({
      ...span,
      edits: distance(span.text.toLowerCase(), meant.toLowerCase()) - (complaint.includes(span.text) ? 1.5 : 0),
    }));
  return scored.filter(({ edits }) => edits <= 3).sort((a, b) => a.edits - b.edits || b.text.length - a.text.length)[0];
}
