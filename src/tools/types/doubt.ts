import type { TypeFault } from './compiler.js';
import type { Code, Mend, Spot, Statement } from './generate.js';
import { isMissingKey } from './wording.js';

const TRIALS = 40;

/** `only` drops the keys beside a spot and beside each that holds it. */
interface Trial {
  readonly spot: Spot;
  readonly mend: 'any' | 'drop' | 'only';
}

/** The part to blame. With `fitted`, the call fits in that trial, in which the part had that `mend`. */
interface Verdict {
  readonly spot: Spot | undefined;
  readonly fault: TypeFault;
  readonly fitted?: Statement;
  readonly mend?: Trial['mend'];
}

const depthOf = (spot: Spot | undefined): number => (spot ? 1 + depthOf(spot.parent) : 0);

/**
 * A call that fits no overload. The compiler then tells of one that may not be meant, or blames no part at all.
 * So the call is tried with each part mended in turn, and the deepest mend that makes it fit shows the slip.
 */
export class Doubt {
  private readonly trials: Trial[];
  private written: Statement[] = [];

  constructor(
    private readonly fault: TypeFault,
    readonly blamed: Spot | undefined,
    private readonly statement: Statement,
  ) {
    const likeliest = statement.spots.toSorted(
      (a, b) => Number(b === blamed) - Number(a === blamed) || depthOf(b) - depthOf(a),
    );
    const mendsOf = ({ key }: Spot): Trial['mend'][] =>
      key === undefined ? ['any'] : blamed ? ['any', 'drop'] : ['any', 'drop', 'only'];
    this.trials = likeliest.slice(0, TRIALS).flatMap((spot) => mendsOf(spot).map((mend) => ({ spot, mend })));
  }

  write(code: Code, mends: ReadonlyMap<string, Mend>): void {
    this.written = this.trials.map(({ spot, mend }) => {
      const more =
        mend === 'only' ? this.beside(spot).map(({ id }) => [id, 'drop'] as const) : [[spot.id, mend] as const];
      return code.repeat(this.statement.index, new Map([...mends, ...more]));
    });
  }

  verdict(faultsIn: (statement: Statement) => TypeFault[]): Verdict {
    const { fault, blamed } = this;
    const outcomes = this.trials
      .map((trial, at) => ({ ...trial, fitted: this.written[at], own: faultsIn(this.written[at]).at(0) }))
      .sort((a, b) => depthOf(b.spot) - depthOf(a.spot));
    const best = outcomes.find(({ mend, own }) => mend !== 'only' && !own);
    // Where a call has several slips, no one mend helps, but each slip is refused when it stands alone.
    const alone = outcomes.find(({ mend, own }) => mend === 'only' && own && !isMissingKey(own));
    if (alone?.own && depthOf(alone.spot) > depthOf(best?.spot)) return { spot: alone.spot, fault: alone.own };
    const isVague = !best || (best.mend === 'any' && depthOf(best.spot) < depthOf(blamed));
    return isVague ? { spot: blamed, fault } : { ...best, fault };
  }

  private beside(spot: Spot | undefined): Spot[] {
    if (!spot) return [];
    const siblings = this.statement.spots.filter(
      (other) => other !== spot && other.parent === spot.parent && other.key !== undefined,
    );
    return [...siblings, ...this.beside(spot.parent)];
  }
}
