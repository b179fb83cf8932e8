import type { WarningCode } from '../../tags/error-code.js';
import type { ProblemText } from '../../tags/vocabulary/fault.js';
import type { Place } from '../../tags/vocabulary/place.js';
import type { Pass } from '../core/resolve/pass.js';
import { hasIgnoreComment } from './ignore-comment.js';

/** Decides which warnings of a `check` are given, and gives those of the comparison of layers. */
export class Warnings {
  /** The positions at which the pass has found a slip. A second warning there would say the same in other words. */
  private readonly taken = new Set<string>();

  constructor(private readonly pass: Pass) {}

  get isFull(): boolean {
    return this.pass.reporter.isFullOfWarnings;
  }

  /** Whether a warning of the pass itself is to be given. */
  admits(code: WarningCode, place: Place, offset: number | undefined): boolean {
    const { position, isIgnored } = this.locate(place, offset);
    // `01234` over text changes both its digits and its kind.
    if (position && code !== 'NUMBER_CHANGED') this.taken.add(position);
    return !isIgnored;
  }

  atKey(words: ProblemText, place: Place): boolean {
    const found = this.pass.locator.outline(place);
    return this.give('MISSPELT_KEY', words, place, found?.isExact ? found.node.key?.start : undefined);
  }

  atValue(words: ProblemText, place: Place): boolean {
    return this.give('KIND_CHANGED', words, place, undefined);
  }

  /** Says whether the slip stands, which it does unless a comment says that it is meant. */
  private give(code: WarningCode, words: ProblemText, place: Place, offset: number | undefined): boolean {
    const { position, isIgnored } = this.locate(place, offset);
    if (isIgnored) return false;
    if (!position || !this.taken.has(position)) this.pass.reporter.addWarning(code, words, place, offset);
    return true;
  }

  private locate(place: Place, offset: number | undefined): { position: string | undefined; isIgnored: boolean } {
    const { file, line, column, sourceLine } = this.pass.locator.find(place, offset);
    if (sourceLine === undefined) return { position: undefined, isIgnored: false };
    return { position: `${file}:${line}:${column}`, isIgnored: hasIgnoreComment(sourceLine) };
  }
}
