import { suggesting } from '../../../tags/keys/suggest.js';
import type { Problem } from '../../core/problems/config-error.js';
import { escapeControls, formatPosition } from '../../core/problems/format.js';
import type { ProjectTypes } from '../types/project-types.js';
import { alternativesOf, runTimeTypeOf, type Description } from '../types/shape.js';

// Without types, `check` can only guess that a key or a value is a mistake. Types and `validate` know.

type Location = Pick<Problem, 'file' | 'path'>;

const GUESSES: readonly Problem['code'][] = ['NEEDS_CAST', 'KIND_CHANGED', 'MISSPELT_KEY'];

const identityOf = ({ file, path }: Location): string => `${file}\0${path}`;

/** Whether an issue of `validate` says what a WRONG_TYPE says. A missing key's issue stands at the mapping that lacks it. */
export function repeatsWrongType(issue: Problem, problems: readonly Problem[]): boolean {
  return problems.some(
    (other) =>
      other.code === 'WRONG_TYPE' &&
      (identityOf(other) === identityOf(issue) || formatPosition(other) === formatPosition(issue)),
  );
}

/** Leaves out each guess about a key or a value that has an error. */
export function withoutRepeats(problems: readonly Problem[], wrong: readonly Location[]): Problem[] {
  const reported = new Set(wrong.map(identityOf));
  return problems.filter((problem) => !GUESSES.includes(problem.code) || !reported.has(identityOf(problem)));
}

/** Whether the types show a guess to be wrong: they declare the new key, or the value was checked against them. */
export function isRefutedByTypes({ code, file, path }: Problem, stage: Description, types: ProjectTypes): boolean {
  if (code !== 'MISSPELT_KEY' && code !== 'KIND_CHANGED') return false;
  const { declared, part } = types.declaredAt(stage, path.split('.'));
  if (code === 'MISSPELT_KEY') return declared?.property !== undefined;
  // A value that a later layer replaces was not checked.
  if (!declared || !part || part.shape.kind === 'unknown' || part.slot.scope.source.file !== file) return false;
  if (!declared.takesAnything) return true;
  // `z.coerce.number()` takes anything, and has the text of a variable converted.
  return alternativesOf(part.shape).some((option) => (runTimeTypeOf(option) ?? 'string') !== 'string');
}

/** An unknown key's error takes over the suggestion of the warning that it replaces, such as a key in another section. */
export function withSuggestionFrom(guesses: readonly Problem[], error: Problem): Problem {
  const { suggestion } =
    guesses.find((one) => one.code === 'MISSPELT_KEY' && identityOf(one) === identityOf(error)) ?? {};
  if (suggestion === undefined || error.code !== 'WRONG_TYPE' || error.suggestion !== undefined) return error;
  const text = error.text + escapeControls(suggesting(suggestion).text);
  return { ...error, text, suggestion, message: error.message.replace(error.text, () => text) };
}
