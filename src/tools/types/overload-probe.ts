import type { Diagnostic } from './compiler-api.js';
import { isMissingKey } from './diagnostics.js';
import type { ArgumentSpan, Rewrite, Statement, VirtualFile } from './virtual-file.js';

const MAX_TRIALS = 40;

/** The call with one value rewritten. `only` keeps that value and the mappings around it, and drops every other key. */
interface Trial {
  readonly span: ArgumentSpan;
  readonly rewrite: 'any' | 'drop' | 'only';
}

/** The wrong value. If a trial compiled, `fitted` is its statement and `rewrite` is what it did to that value. */
interface ProbeResult {
  readonly span: ArgumentSpan | undefined;
  readonly error: Diagnostic;
  readonly fitted?: Statement;
  readonly rewrite?: Trial['rewrite'];
}

const depthOf = (span: ArgumentSpan | undefined): number => (span ? 1 + depthOf(span.parent) : 0);

/**
 * Finds the wrong value in a call that fits no overload. TypeScript then reports on an overload that may not be meant,
 * or names no value. So each value is rewritten in turn, and the deepest one whose rewrite makes the call fit is wrong.
 */
export class OverloadProbe {
  private readonly trials: Trial[];
  private written: Statement[] = [];

  constructor(
    private readonly error: Diagnostic,
    readonly blamed: ArgumentSpan | undefined,
    private readonly statement: Statement,
  ) {
    const likeliest = statement.spans.toSorted(
      (a, b) => Number(b === blamed) - Number(a === blamed) || depthOf(b) - depthOf(a),
    );
    const rewritesOf = ({ key }: ArgumentSpan): Trial['rewrite'][] =>
      key === undefined ? ['any'] : blamed ? ['any', 'drop'] : ['any', 'drop', 'only'];
    this.trials = likeliest
      .slice(0, MAX_TRIALS)
      .flatMap((span) => rewritesOf(span).map((rewrite) => ({ span, rewrite })));
  }

  write(code: VirtualFile, rewrites: ReadonlyMap<string, Rewrite>): void {
    this.written = this.trials.map(({ span, rewrite }) => {
      const more =
        rewrite === 'only' ? this.beside(span).map(({ id }) => [id, 'drop'] as const) : [[span.id, rewrite] as const];
      return code.repeat(this.statement.index, new Map([...rewrites, ...more]));
    });
  }

  result(errorsIn: (statement: Statement) => Diagnostic[]): ProbeResult {
    const { error, blamed } = this;
    const outcomes = this.trials
      .map((trial, at) => ({ ...trial, fitted: this.written[at], own: errorsIn(this.written[at]).at(0) }))
      .sort((a, b) => depthOf(b.span) - depthOf(a.span));
    const best = outcomes.find(({ rewrite, own }) => rewrite !== 'only' && !own);
    // With several wrong values no single rewrite helps, but each of them is refused when it stands alone.
    const alone = outcomes.find(({ rewrite, own }) => rewrite === 'only' && own && !isMissingKey(own));
    if (alone?.own && depthOf(alone.span) > depthOf(best?.span)) return { span: alone.span, error: alone.own };
    const isVague = !best || (best.rewrite === 'any' && depthOf(best.span) < depthOf(blamed));
    return isVague ? { span: blamed, error } : { ...best, error };
  }

  private beside(span: ArgumentSpan | undefined): ArgumentSpan[] {
    if (!span) return [];
    const siblings = this.statement.spans.filter(
      (other) => other !== span && other.parent === span.parent && other.key !== undefined,
    );
    return [...siblings, ...this.beside(span.parent)];
  }
}
