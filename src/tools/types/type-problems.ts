import { KEEP_AS_TEXT } from '../../../tags/fill/data-path.js';
import { suggesting } from '../../../tags/keys/suggest.js';
import { Fault, quote, type ProblemText } from '../../../tags/vocabulary/fault.js';
import { keyPathOf, type Place } from '../../../tags/vocabulary/place.js';
import type { Locator } from '../../core/parse/locator.js';
import type { Problem } from '../../core/problems/config-error.js';
import { formatPosition } from '../../core/problems/format.js';
import { Reporter } from '../../core/problems/reporter.js';
import { hasIgnoreComment } from '../../layer-check/ignore-comment.js';
import type { TypeFinding } from './call-checker.js';
import type { DataType } from './data-type.js';
import type { Described } from './describe.js';
import { alternativesOf, type CallShape, type Shape, type Subject } from './shape.js';
import type { ArgumentSpan } from './virtual-file.js';

// Turns what the type check found into problems with lines.

/** A finding, with the stage, the subject and the value that it is about. */
export interface LocatedFinding extends Omit<TypeFinding, 'span'> {
  readonly stage: Described;
  readonly subject: Subject;
  readonly span: ArgumentSpan | undefined;
}

/** The type check of one stage. */
export interface TypeProblems {
  readonly problems: readonly Problem[];
  /** The keys and values that are of a wrong type. A value that a reference leads to is listed at both places. */
  readonly wrongValues: readonly Pick<Problem, 'file' | 'path'>[];
}

/** `data` is `undefined` if the project has no data module, so that nothing is known of its calls. */
export function typeProblemsOf(
  stages: readonly Described[],
  findings: readonly LocatedFinding[],
  data: DataType | undefined,
): TypeProblems[] {
  const warnedAt = new Map<string, string>();
  return stages.map((stage) => {
    const { locator, secrets } = stage.pass;
    const reporter = new Reporter(locator, secrets);
    const calls = stage.results.filter((result) => result.kind === 'call');
    if (data) {
      reportMissingPaths(calls, data, reporter, locator);
      warnOfUncheckedCalls(calls, data, warnedAt, reporter, locator);
    }
    const wrong = findings.filter((finding) => finding.stage === stage && !(data && isOnlyGuessed(finding, data)));
    reportWrongTypes(wrong, reporter, locator);
    const places = wrong
      .filter(({ span, about }) => span && about !== 'missing key')
      .flatMap((finding) => [placeOf(finding), (finding.span as ArgumentSpan).part.slot]);
    return {
      problems: reporter.problems({ withWarnings: true }),
      wrongValues: places.map((place) => ({ file: place.scope.source.file, path: keyPathOf(place) })),
    };
  });
}

function placeOf({ subject, span, about, option = -1 }: LocatedFinding): Place {
  if (!span) return subject.place;
  if (about === 'key') return span.part.slot;
  const shape: Shape | undefined = alternativesOf(span.part.shape)[option];
  const own = shape?.kind === 'literal' || shape?.kind === 'typed' ? shape.place : undefined;
  return own ?? span.part.place;
}

function hintOf({ suggestion, cast, span }: LocatedFinding): ProblemText | undefined {
  if (!cast) return suggestion === undefined ? undefined : suggesting(suggestion);
  const isFraction = (shape: Shape): boolean =>
    shape.kind === 'literal' && typeof shape.value === 'number' && !Number.isInteger(shape.value);
  const needsFloat = cast === '!!int' && span !== undefined && alternativesOf(span.part.shape).some(isFraction);
  return { text: '', suggestion: needsFloat ? '!!float' : cast };
}

function isIgnored(place: Place, locator: Locator, offset?: number): boolean {
  return hasIgnoreComment(locator.find(place, offset).sourceLine ?? '');
}

function reportMissingPaths(calls: readonly CallShape[], data: DataType, reporter: Reporter, locator: Locator): void {
  for (const { path, place } of calls) {
    const { hint } = data.calleeOf(path);
    if (!hint) continue;
    const isUntagged = /^["']\{/.test(locator.spelling(place) ?? '');
    const advice = { ...hint, text: hint.text + (isUntagged ? KEEP_AS_TEXT : '') };
    reporter.addFault(new Fault('PATH_NOT_FOUND', `${quote(path)} is not in the data.`, { hint: () => advice }), place);
  }
}

/** Warns at the first call of each data path. `warnedAt` has that position from an earlier stage, if one had the path. */
function warnOfUncheckedCalls(
  calls: readonly CallShape[],
  data: DataType,
  warnedAt: Map<string, string>,
  reporter: Reporter,
  locator: Locator,
): void {
  const unchecked = calls.flatMap((call) => {
    const reason = data.whyUnchecked(call);
    return reason === undefined ? [] : [{ ...call, reason, position: locator.position(call.place) }];
  });
  unchecked.sort(
    (a, b) => a.place.scope.serial - b.place.scope.serial || (a.position.line ?? 0) - (b.position.line ?? 0),
  );
  for (const { path, place, reason, position } of unchecked) {
    if (!warnedAt.has(path)) warnedAt.set(path, formatPosition(position));
    if (warnedAt.get(path) === formatPosition(position) && !isIgnored(place, locator))
      reporter.addWarning('UNCHECKED_CALL', `${quote(path)} is not checked, because ${reason}`, place);
  }
}

function reportWrongTypes(findings: readonly LocatedFinding[], reporter: Reporter, locator: Locator): void {
  const reported = new Set<string>();
  for (const finding of findings) {
    const { subject, span, about, message } = finding;
    const slot = span?.part.slot ?? subject.place;
    const place = placeOf(finding);
    const keyOffset = locator.outline(slot)?.node.key?.start;
    const offset = about === 'key' ? keyOffset : undefined;
    if (isIgnored(place, locator) || isIgnored(slot, locator, keyOffset)) continue;
    // Several references may lead to one wrong value.
    const identity = [formatPosition(locator.position(place)), keyPathOf(place), message].join('\0');
    if (reported.has(identity)) continue;
    reported.add(identity);

    // A message can quote three things from outside: an override, an `${opt:}`, and a key made from the environment.
    const { source, rules } = place.scope;
    const mayHoldSecrets =
      !rules.anyEnv || source.setBy !== undefined || /\$\{opt:/.test(locator.spelling(place) ?? '');
    const text = source.setBy ? `${message} It is set by ${source.setBy.name}.` : message;
    reporter.addFault(new Fault('WRONG_TYPE', text, { offset, mayHoldSecrets, hint: () => hintOf(finding) }), place);
  }
}

/**
 * A patch changes the first mapping among a call's arguments, and a dry pass takes an unknown argument to be no
 * mapping. If the types say that it may be one, the patch was put in the wrong argument, and its errors are false.
 */
function isOnlyGuessed({ subject, span }: LocatedFinding, data: DataType): boolean {
  if (subject.kind !== 'call' || !subject.isPatched || !span?.parent) return false;
  const patched = subject.args.findIndex(({ shape }) => shape.kind === 'mapping');
  return subject.args.slice(0, Math.max(patched, 0)).some(({ shape }, index) => {
    if (shape.kind !== 'member' && shape.kind !== 'unknown') return false;
    const known = shape.kind === 'member' ? data.resultOf(shape) : undefined;
    const type = known && !known.takesAnything ? known : data.parameterOf(subject, index);
    return !type || type.takesAnything || type.mappings.length > 0;
  });
}
