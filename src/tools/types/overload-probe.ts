import type { TypeFault } from './compiler-api.js';
import type { ArgumentSpan, Rewrite, Statement, VirtualFile } from './virtual-file.js';
import { isMissingKey } from './wording.js';

const MAX_TRIALS = 40;

/** `only` drops the keys beside a spot and beside each that holds it. */
interface Trial {
  readonly span: ArgumentSpan;
  readonly rewrite: 'any' | 'drop' | 'only';
}

/** The part to blame. With `fitted`, the call fits in that trial, in which the part had that `mend`. */
interface ProbeResult {
  readonly span: ArgumentSpan | undefined;
  readonly fault: TypeFault;
  readonly fitted?: Statement;
  readonly rewrite?: Trial['rewrite'];
}

const depthOf = (span: ArgumentSpan | undefined): number => (span ? 1 + depthOf(span.parent) : 0);

/**
 * A call that fits no overload. The compiler then tells of one that may not be meant, or blames no part at all.
 * So the call is tried with each part mended in turn, and the deepest mend that makes it fit shows the slip.
 */
export class OverloadProbe {
  private readonly trials: Trial[];
  private written: Statement[] = [];

  constructor(
    private readonly fault: TypeFault,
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

  result(faultsIn: (statement: Statement) => TypeFault[]): ProbeResult {
    const { fault, blamed } = this;
    const outcomes = this.trials
      .map((trial, at) => ({ ...trial, fitted: this.written[at], own: faultsIn(this.written[at]).at(0) }))
      .sort((a, b) => depthOf(b.span) - depthOf(a.span));
    const best = outcomes.find(({ rewrite, own }) => rewrite !== 'only' && !own);
    // Where a call has several slips, no one mend helps, but each slip is refused when it stands alone.
    const alone = outcomes.find(({ rewrite, own }) => rewrite === 'only' && own && !isMissingKey(own));
    if (alone?.own && depthOf(alone.span) > depthOf(best?.span)) return { span: alone.span, fault: alone.own };
    const isVague = !best || (best.rewrite === 'any' && depthOf(best.span) < depthOf(blamed));
    return isVague ? { span: blamed, fault } : { ...best, fault };
  }

  private beside(span: ArgumentSpan | undefined): ArgumentSpan[] {
    if (!span) return [];
    const siblings = this.statement.spans.filter(
      (other) => other !== span && other.parent === span.parent && other.key !== undefined,
    );
    return [...siblings, ...this.beside(span.parent)];
  }
}
