import type { WarningCode } from '../../../tags/error-code.js';
import type { Fault, ProblemText } from '../../../tags/vocabulary/fault.js';
import { importsOf, keyPathOf, type Place } from '../../../tags/vocabulary/place.js';
import { EncodingFault } from '../files/decode.js';
import type { Locator } from '../parse/locator.js';
import { describeCause, setCause } from './cause.js';
import { asWarning, problemWithoutFile, type Problem } from './config-error.js';
import { escapeControls, formatMessage } from './format.js';
import type { Secrets } from './secrets.js';

/** Suggestions compare a name with every other, so only this many problems get one. */
const MAX_HINTS = 50;

/** A load lists at most this many errors, and as many warnings. A last problem then says that more were left out. */
export const MAX_PROBLEMS = 100;

interface Finding {
  readonly place: Place;
  readonly offset: number | undefined;
  readonly fault?: Fault;
  readonly warning?: Problem;
}

/** Collects a load's errors and warnings, and turns them into problems with lines, in document order. */
export class Reporter {
  private faults = 0;
  private readonly findings: Finding[] = [];
  private readonly warned = new Set<string>();

  constructor(
    private readonly locator: Locator,
    private readonly secrets: Secrets,
  ) {}

  get hasFaults(): boolean {
    return this.faults > 0;
  }

  get isFullOfFaults(): boolean {
    return this.faults > MAX_PROBLEMS;
  }

  get isFullOfWarnings(): boolean {
    return this.warned.size > MAX_PROBLEMS;
  }

  addFault(fault: Fault, place: Place): void {
    // A LIMIT error is kept even when the list is full, because it says why the load stopped.
    if (fault.code !== 'LIMIT' && ++this.faults > MAX_PROBLEMS) return;
    this.faults ||= 1;
    this.findings.push({ fault, place: fault.details.place ?? place, offset: fault.details.offset });
  }

  /** Returns the warning, unless the same was given before, as by a file that is imported twice. */
  addWarning(
    code: WarningCode,
    message: string | ProblemText,
    place: Place,
    offset?: number,
  ): (Problem & Error) | undefined {
    if (this.isFullOfWarnings) return undefined;
    const words = typeof message === 'string' ? { text: message } : message;
    const { file, line, column } = this.locator.find(place, offset);
    // One line may be waited for twice: for its call, and later for the closing of what the call made.
    const isToldByText = line === undefined || code === 'STILL_WAITING';
    const identity = [file, line ?? keyPathOf(place), column, isToldByText ? words.text : code].join();
    if (this.warned.has(identity)) return undefined;
    this.warned.add(identity);
    const warning = this.isFullOfWarnings
      ? leftOutNotice('warning')
      : this.problem('warning', code, words, place, offset);
    if (!this.isFullOfWarnings) this.findings.push({ warning, place, offset });
    return asWarning(warning);
  }

  problems({ withWarnings = false } = {}): Problem[] {
    const listed = this.inDocumentOrder(this.findings.filter(({ fault }) => withWarnings || fault)).map(
      ({ fault, warning, place }, index) => warning ?? this.faultProblem(fault as Fault, place, index < MAX_HINTS),
    );
    if (withWarnings && this.isFullOfWarnings) listed.push(leftOutNotice('warning'));
    return this.isFullOfFaults ? [...listed, leftOutNotice('error')] : listed;
  }

  private faultProblem(fault: Fault, asker: Place, isHinted: boolean): Problem {
    const { hint, cause, offset, mayHoldSecrets } = fault.details;
    const hasCause = 'cause' in fault.details;
    const own = mayHoldSecrets ? this.secrets.redact(fault.message) : fault.message;
    const advice = isHinted ? hint?.() : undefined;
    const text = (hasCause ? `${own}: ${this.describe(cause)}` : own) + (advice?.text ?? '');
    const place = fault instanceof EncodingFault ? fault.placeIn(asker) : asker;
    const problem = this.problem('error', fault.code, { ...advice, text }, place, offset);
    return hasCause ? setCause(problem, cause, [this.secrets]) : problem;
  }

  /** What other code threw, on one line and without the load's secrets. */
  describe(cause: unknown): string {
    return describeCause(cause, [this.secrets]);
  }

  private problem(
    severity: Problem['severity'],
    code: Problem['code'],
    { text, suggestion }: ProblemText,
    place: Place,
    offset?: number,
  ): Problem {
    const { sourceLine, ...position } = this.locator.find(place, offset);
    const importChain = importsOf(place).map((importer) => this.locator.position(importer));
    const path = keyPathOf(place);
    const label = severity === 'warning' ? `warning ${code}` : code;
    const message = formatMessage({ ...position, label, path, text, sourceLine, importChain });
    const words = { text: escapeControls(text), ...(suggestion !== undefined && { suggestion }) };
    return { severity, code, message, ...words, ...position, path, importChain };
  }

  inDocumentOrder<T extends { readonly place: Place; readonly offset?: number | undefined }>(items: readonly T[]): T[] {
    return items
      .map((item) => ({ item, rank: this.rank(item.place, item.offset) }))
      .sort((a, b) => compareRanks(a.rank, b.rank))
      .map(({ item }) => item);
  }

  /** A sort key for document order. An imported file's problems sort at the line that imports the file. */
  private rank(start: Place, offset: number | undefined): number[] {
    return [start, ...importsOf(start)].reverse().flatMap((place) => {
      const { line, column } = this.locator.find(place, place === start ? offset : undefined);
      const indexes: number[] = [];
      for (let inner = place; inner.parent; inner = inner.parent) indexes.unshift(inner.index);
      return [place.scope.serial, line ?? 0, column ?? 0, ...indexes, -1];
    });
  }
}

/** The last problem of a list that was cut at `MAX_PROBLEMS`. */
function leftOutNotice(severity: Problem['severity']): Problem {
  return problemWithoutFile(severity, 'LIMIT', `Only ${MAX_PROBLEMS} ${severity}s are listed, and more were left out.`);
}

function compareRanks(a: number[], b: number[]): number {
  const index = a.findIndex((value, at) => value !== b[at]);
  return index < 0 || index >= b.length ? a.length - b.length : a[index] - b[index];
}
