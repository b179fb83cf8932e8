import type { Diagnostic } from './compiler-api.js';
import type { ArgumentSpan } from './virtual-file.js';

// Tells what kind of error TypeScript has reported.

/** TypeScript's numbers for its errors. They are the same in every version. */
const ERROR = {
  cannotFindName: 2304,
  wrongArgumentCount: 2554,
  tooFewArguments: 2555,
  objectIsUnknown: 2571,
  noOverloadForArgumentCount: 2575,
  instantiationTooDeep: 2589,
  unionTooComplex: 2590,
  noOverloadMatches: 2769,
  readonlyListAsMutable: 4104,
  noSuchIndex: 7053,
};

/** The errors of type checking are numbered in this range. Others are about syntax, modules and implicit `any`. */
const FIRST_TYPE_ERROR = 2000;
const LAST_TYPE_ERROR = 2999;

const TYPE_ERRORS_OUT_OF_RANGE = [ERROR.readonlyListAsMutable, ERROR.noSuchIndex];
const COMPILER_CANNOT_TELL = [
  ERROR.cannotFindName,
  ERROR.objectIsUnknown,
  ERROR.instantiationTooDeep,
  ERROR.unionTooComplex,
];
const ARGUMENT_COUNT_ERRORS = [ERROR.wrongArgumentCount, ERROR.tooFewArguments, ERROR.noOverloadForArgumentCount];

/** Whether an error in the virtual file means that the configuration is wrong. */
export function isTypeError({ code }: Diagnostic): boolean {
  if (COMPILER_CANNOT_TELL.includes(code)) return false;
  return (code >= FIRST_TYPE_ERROR && code <= LAST_TYPE_ERROR) || TYPE_ERRORS_OUT_OF_RANGE.includes(code);
}

export const fitsNoOverload = ({ code }: Diagnostic): boolean => code === ERROR.noOverloadMatches;

export const isWrongArgumentCount = ({ code }: Diagnostic): boolean => ARGUMENT_COUNT_ERRORS.includes(code);

export const isUnknownKey = (diagnostic: Diagnostic): boolean =>
  /may only specify known properties/.test(causesOf(diagnostic).at(-1) ?? '');

export const isMissingKey = ({ lines }: Diagnostic): boolean => lines.some((line) => line.includes(' is missing '));

/** The lines of an error. For an overloaded function, only those about the last overload that was tried. */
export function causesOf({ lines }: Diagnostic): readonly string[] {
  return lines.slice(lines.findLastIndex((line) => /gave the following error\.$/.test(line)) + 1);
}

/** The spelling that TypeScript suggests, in a line that mentions `word`. */
export function suggestionIn({ lines }: Diagnostic, word = ''): string | undefined {
  const line = lines.findLast((one) => one.includes(word) && one.includes('Did you mean'));
  return /Did you mean (?:to write )?'"?(.*?)"?'\?/.exec(line ?? '')?.[1];
}

const INCOMPATIBLE_PROPERTY =
  /^(?:Types of property|The types of) '(.*)' are incompatible|^Property '(.*)' is incompatible with index signature/;

/**
 * TypeScript may report a whole mapping, and name the wrong key only in the lines that follow. This follows those
 * lines to the innermost value that they name without doubt, and gives that value with the lines about it.
 */
export function innermostCause(
  error: Diagnostic,
  start: ArgumentSpan,
  spans: readonly ArgumentSpan[],
): { error: Diagnostic; span: ArgumentSpan; isAmbiguous: boolean } {
  const under = (holder: ArgumentSpan, key: string): ArgumentSpan[] =>
    spans
      .filter(({ parent }) => parent === holder)
      .flatMap((child) => (child.key === undefined ? under(child, key) : child.key === key ? [child] : []));
  const causes = causesOf(error);
  let found = { error, span: start, isAmbiguous: false };
  for (const [index, line] of causes.entries()) {
    const match = INCOMPATIBLE_PROPERTY.exec(line);
    if (!match) continue;
    const path: string = match[1] ?? match[2];
    const keys = [...path.matchAll(/"([^"]*)"|[^.[\]"]+/g)].map(([bare, quoted]) => quoted ?? bare);
    const named = keys.reduce((holders, key) => holders.flatMap((holder) => under(holder, key)), [found.span]);
    if (named.length !== 1) return { ...found, isAmbiguous: named.length > 1 };
    found = { error: { ...error, lines: causes.slice(index + 1) }, span: named[0], isAmbiguous: false };
  }
  return found;
}
