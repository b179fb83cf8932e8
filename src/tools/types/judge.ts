import { isAtOrBelow } from '../../../tags/keys/key-path.js';
import { distance, nearest } from '../../../tags/keys/suggest.js';
import { keyPathOf } from '../../../tags/vocabulary/place.js';
import type { TypeFault } from './compiler.js';
import type { DataType } from './data-type.js';
import { Doubt } from './doubt.js';
import { Code, type Mend, type Spot, type Statement } from './generate.js';
import { alternativesOf, isResult, isRunTimeText, type CallShape, type Result } from './shape.js';
import {
  expectation,
  fitsNoOverload,
  isOfCall,
  isOfCount,
  isUnknownKey,
  refusal,
  suggestionIn,
  unknownKey,
  wrongValue,
} from './wording.js';

/** A call or member that TypeScript refuses. Without `spot`, it is the whole of it. */
export interface TypeFinding {
  readonly index: number;
  readonly spot?: string | undefined;
  readonly isOfKey?: boolean;
  readonly message: string;
}

/** The compiler names one fault a call at a time, so a call with more than this many has some left unlisted. */
const ROUNDS = 24;

/**
 * Lets the compiler judge the calls. Each fault that it finds is mended in the generated code, which is then judged
 * again. That brings out the next fault of the same call, and leaves none that only follows from another.
 */
export class Judge {
  readonly findings: TypeFinding[] = [];
  readonly mends = new Map<string, Mend>();
  /** The last code that was judged. */
  code: Code;
  statements: Statement[] = [];
  /** Calls of which nothing more is to be said. */
  private readonly closed = new Set<number>();
  /** Run-time text that was taken out, and whether it has been asked if any text would fit there. */
  private readonly texts = new Map<string, 'taken out' | 'asked'>();
  private readonly misspelt = new Set<Spot['id'] | undefined>();
  private readonly doubts = new Map<number, Doubt>();

  constructor(
    private readonly results: readonly Result[],
    private readonly data: DataType,
  ) {
    this.code = this.write();
  }

  run(): this {
    for (let round = 0; round < ROUNDS && this.results.length > 0 && this.round(); round++) this.code = this.write();
    return this;
  }

  private write(): Code {
    const code = new Code(this.data.header, this.results, (path) => this.data.calleeOf(path));
    this.statements = this.results.map((_, index) => code.declare(index, this.mends));
    return code;
  }

  /** Says whether there is more to find out. */
  private round(): boolean {
    for (const doubt of this.doubts.values()) doubt.write(this.code, this.mends);
    const faults = this.data.compile(this.code.text).faults().filter(isOfCall);
    const faultsIn = ({ start, end }: Statement): TypeFault[] =>
      faults.filter((fault) => fault.start >= start && fault.start < end);
    // Their types may yet change, so it is too early to judge what uses them.
    const unsteady = new Set<number>();
    let goesOn = false;
    for (const statement of this.statements) {
      const { index, uses } = statement;
      if ([...uses].some((used) => unsteady.has(used))) unsteady.add(index);
      if (unsteady.has(index) || this.closed.has(index)) continue;
      const doubt = this.doubts.get(index);
      const own = faultsIn(statement);
      if (doubt) this.settle(doubt, statement, faultsIn);
      else if (!this.putBackText(statement)) {
        if (own.length === 0) continue;
        if (!this.takeOutText(statement)) for (const fault of own) this.consider(fault, statement);
      }
      goesOn = true;
      if (this.dependsOnArguments(index)) unsteady.add(index);
    }
    return goesOn;
  }

  private dependsOnArguments(index: number): boolean {
    const result = this.results[index];
    if (result.kind === 'member') return true;
    const { overloads, isGeneric } = this.data.calleeOf(result.path);
    return overloads !== 1 || isGeneric || result.partial === true || result.new !== undefined;
  }

  /** Run-time text fits any type of string, such as `'a' | 'b'`, which no type can say. So a call is tried without it. */
  private takeOutText({ spots }: Statement): boolean {
    const texts = spots.filter(
      ({ id, part }) => alternativesOf(part.shape).some(isRunTimeText) && !this.texts.has(id) && !this.mends.has(id),
    );
    for (const { id } of texts) {
      this.texts.set(id, 'taken out');
      this.mends.set(id, 'no text');
    }
    return texts.length > 0;
  }

  /** Where no string at all is expected, the text goes back in, to be refused. */
  private putBackText({ spots }: Statement): boolean {
    const asked = spots.filter(({ id }) => this.texts.get(id) === 'taken out');
    const refused = asked.filter(({ value, end }) => this.data.expectedAt(value, end)?.takesText === false);
    for (const { id } of asked) this.texts.set(id, 'asked');
    for (const { id } of refused) this.mends.delete(id);
    return refused.length > 0;
  }

  private consider(fault: TypeFault, statement: Statement): void {
    const spot = statement.spots.findLast(({ start, end }) => start <= fault.start && fault.start < end);
    if (fitsNoOverload(fault)) this.doubts.set(statement.index, new Doubt(fault, spot, statement));
    else this.blame(fault, spot, statement);
  }

  private settle(doubt: Doubt, statement: Statement, faultsIn: (statement: Statement) => TypeFault[]): void {
    this.doubts.delete(statement.index);
    const { spot: earlier, fault, fitted, mend } = doubt.verdict(faultsIn);
    const spot = statement.spots.find(({ id }) => id === earlier?.id);
    if (!spot || !fitted) return this.blame(fault, spot, statement);
    const inTrial = (id: string | undefined): Spot | undefined => fitted.spots.find((one) => one.id === id);
    if (mend === 'drop') return this.unknownKey(spot, inTrial(spot.parent?.id), fault, statement);
    const { value, end } = inTrial(spot.id) as Spot;
    const { shape } = spot.part;
    // What the compiler says of a scalar may be about another overload than the one that fits.
    const isTold =
      spot.id === doubt.blamed?.id && !isUnknownKey(fault) && (shape.kind === 'mapping' || isResult(shape));
    this.wrongValue(
      spot,
      isTold ? fault : expectation(this.data.expectedAt(value, end)?.name, shape, fault),
      statement,
    );
  }

  private blame(fault: TypeFault, spot: Spot | undefined, statement: Statement): void {
    const { index } = statement;
    if (spot?.key !== undefined && isUnknownKey(fault)) return this.unknownKey(spot, spot.parent, fault, statement);
    if (spot && !isOfCount(fault) && this.mends.get(spot.id) !== 'any') return this.wrongValue(spot, fault, statement);
    if (!this.closed.has(index))
      this.findings.push({ index, spot: spot?.id, message: refusal(this.results[index], fault) });
    this.closed.add(index);
    if (this.dependsOnArguments(index)) this.mends.set(String(index), 'any');
  }

  private wrongValue(spot: Spot, fault: TypeFault, { index }: Statement): void {
    const { shape } = spot.part;
    // YAML has no other way to write a member of an enum than by its value.
    const isOfEnum =
      shape.kind === 'literal' && this.data.expectedAt(spot.value, spot.end)?.enumValues.includes(shape.value);
    // A key that is misspelt is missing too.
    if (!isOfEnum && !this.misspelt.has(spot.id) && this.mends.get(spot.id) !== 'any')
      this.findings.push({ index, spot: spot.id, message: wrongValue(this.results[index] as CallShape, spot, fault) });
    this.mends.set(spot.id, 'any');
  }

  /** A mapping that is written elsewhere may serve others too. As with a variable in TypeScript, it may have more keys. */
  private unknownKey(spot: Spot, holder: Spot | undefined, fault: TypeFault, { index, spots }: Statement): void {
    const call = this.results[index] as CallShape;
    const siblings = spots.filter(({ parent }) => parent === spot.parent);
    const known = (holder && this.data.expectedAt(holder.value, holder.end)?.keys) ?? [];
    const unused = known.filter((key) => !siblings.some((other) => other.key === key));
    const isExtra = (other: Spot): boolean =>
      isBorrowed(other, call) && !unused.some((key) => isOneSlip(other.key ?? '', key));
    for (const other of siblings)
      if (other !== spot && !known.includes(other.key ?? '') && isExtra(other)) this.mends.set(other.id, 'spread');
    const meant = suggestionIn(fault, spot.key) ?? nearest(spot.key ?? '', unused);
    const isSlip = !isExtra(spot);
    this.mends.set(spot.id, isSlip || this.mends.get(spot.id) === 'spread' ? 'drop' : 'spread');
    if (!isSlip) return;
    this.misspelt.add(spot.parent?.id);
    this.findings.push({ index, spot: spot.id, isOfKey: true, message: unknownKey(call, spot, meant) });
  }
}

const isOneSlip = (a: string, b: string): boolean => a.length > 2 && distance(a.toLowerCase(), b.toLowerCase()) <= 1;

export function isBorrowed({ part }: Spot, call: CallShape): boolean {
  const own = keyPathOf(call.place);
  return own !== '' && !isAtOrBelow(keyPathOf(part.slot), own);
}
