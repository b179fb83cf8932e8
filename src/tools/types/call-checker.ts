import { isAtOrBelow } from '../../../tags/keys/key-path.js';
import { distance, nearest } from '../../../tags/keys/suggest.js';
import { keyPathOf } from '../../../tags/vocabulary/place.js';
import type { TypeFault } from './compiler-api.js';
import type { DataType } from './data-type.js';
import { OverloadProbe } from './overload-probe.js';
import { alternativesOf, isResult, isRunTimeText, type CallShape, type Result } from './shape.js';
import { VirtualFile, type ArgumentSpan, type Rewrite, type Statement } from './virtual-file.js';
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
  type Wording,
} from './wording.js';

/** A call or member that TypeScript refuses. Without `spot`, it is the whole of it. */
export interface TypeFinding extends Wording {
  readonly index: number;
  readonly span?: string | undefined;
  readonly isOfKey?: boolean;
}

/** The compiler names one fault a call at a time, so a call with more than this many has some left unlisted. */
const MAX_ROUNDS = 24;

/**
 * Lets the compiler judge the calls. Each fault that it finds is mended in the generated code, which is then judged
 * again. That brings out the next fault of the same call, and leaves none that only follows from another.
 */
export class CallChecker {
  readonly findings: TypeFinding[] = [];
  readonly rewrites = new Map<string, Rewrite>();
  /** The last code that was judged. */
  code: VirtualFile;
  statements: Statement[] = [];
  /** Calls of which nothing more is to be said. */
  private readonly closed = new Set<number>();
  /** Run-time text that was taken out, and whether it has been asked if any text would fit there. */
  private readonly texts = new Map<string, 'taken out' | 'asked'>();
  private readonly misspelt = new Set<ArgumentSpan['id'] | undefined>();
  private readonly probes = new Map<number, OverloadProbe>();

  constructor(
    private readonly results: readonly Result[],
    private readonly data: DataType,
  ) {
    this.code = this.write();
  }

  run(): this {
    for (let round = 0; round < MAX_ROUNDS && this.results.length > 0 && this.round(); round++)
      this.code = this.write();
    return this;
  }

  private write(): VirtualFile {
    const code = new VirtualFile(this.data.header, this.results, (path) => this.data.calleeOf(path));
    this.statements = this.results.map((_, index) => code.declare(index, this.rewrites));
    return code;
  }

  /** Says whether there is more to find out. */
  private round(): boolean {
    for (const probe of this.probes.values()) probe.write(this.code, this.rewrites);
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
      const probe = this.probes.get(index);
      const own = faultsIn(statement);
      if (probe) this.settle(probe, statement, faultsIn);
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
  private takeOutText({ spans }: Statement): boolean {
    const texts = spans.filter(
      ({ id, part }) => alternativesOf(part.shape).some(isRunTimeText) && !this.texts.has(id) && !this.rewrites.has(id),
    );
    for (const { id } of texts) {
      this.texts.set(id, 'taken out');
      this.rewrites.set(id, 'no text');
    }
    return texts.length > 0;
  }

  /** Where no string at all is expected, the text goes back in, to be refused. */
  private putBackText({ spans }: Statement): boolean {
    const asked = spans.filter(({ id }) => this.texts.get(id) === 'taken out');
    const refused = asked.filter(({ value, end }) => this.data.expectedAt(value, end)?.takesText === false);
    for (const { id } of asked) this.texts.set(id, 'asked');
    for (const { id } of refused) this.rewrites.delete(id);
    return refused.length > 0;
  }

  private consider(fault: TypeFault, statement: Statement): void {
    const span = statement.spans.findLast(({ start, end }) => start <= fault.start && fault.start < end);
    if (fitsNoOverload(fault)) this.probes.set(statement.index, new OverloadProbe(fault, span, statement));
    else this.blame(fault, span, statement);
  }

  private settle(probe: OverloadProbe, statement: Statement, faultsIn: (statement: Statement) => TypeFault[]): void {
    this.probes.delete(statement.index);
    const { span: earlier, fault, fitted, rewrite } = probe.result(faultsIn);
    const span = statement.spans.find(({ id }) => id === earlier?.id);
    if (!span || !fitted) return this.blame(fault, span, statement);
    const inTrial = (id: string | undefined): ArgumentSpan | undefined => fitted.spans.find((one) => one.id === id);
    if (rewrite === 'drop') return this.unknownKey(span, inTrial(span.parent?.id), fault, statement);
    const { value, end } = inTrial(span.id) as ArgumentSpan;
    const { shape } = span.part;
    // What the compiler says of a scalar may be about another overload than the one that fits.
    const isTold =
      span.id === probe.blamed?.id && !isUnknownKey(fault) && (shape.kind === 'mapping' || isResult(shape));
    this.wrongValue(
      span,
      isTold ? fault : expectation(this.data.expectedAt(value, end)?.name, shape, fault),
      statement,
    );
  }

  private blame(fault: TypeFault, span: ArgumentSpan | undefined, statement: Statement): void {
    const { index } = statement;
    if (span?.key !== undefined && isUnknownKey(fault)) return this.unknownKey(span, span.parent, fault, statement);
    if (span && !isOfCount(fault) && this.rewrites.get(span.id) !== 'any')
      return this.wrongValue(span, fault, statement);
    if (!this.closed.has(index)) this.findings.push({ index, span: span?.id, ...refusal(this.results[index], fault) });
    this.closed.add(index);
    if (this.dependsOnArguments(index)) this.rewrites.set(String(index), 'any');
  }

  private wrongValue(span: ArgumentSpan, fault: TypeFault, { index }: Statement): void {
    const { shape } = span.part;
    // YAML has no other way to write a member of an enum than by its value.
    const isOfEnum =
      shape.kind === 'literal' && this.data.expectedAt(span.value, span.end)?.enumValues.includes(shape.value);
    // A key that is misspelt is missing too.
    if (!isOfEnum && !this.misspelt.has(span.id) && this.rewrites.get(span.id) !== 'any')
      this.findings.push({ index, span: span.id, ...wrongValue(this.results[index] as CallShape, span, fault) });
    this.rewrites.set(span.id, 'any');
  }

  /** A mapping that is written elsewhere may serve others too. As with a variable in TypeScript, it may have more keys. */
  private unknownKey(
    span: ArgumentSpan,
    holder: ArgumentSpan | undefined,
    fault: TypeFault,
    { index, spans }: Statement,
  ): void {
    const call = this.results[index] as CallShape;
    const siblings = spans.filter(({ parent }) => parent === span.parent);
    const known = (holder && this.data.expectedAt(holder.value, holder.end)?.keys) ?? [];
    const unused = known.filter((key) => !siblings.some((other) => other.key === key));
    const isExtra = (other: ArgumentSpan): boolean =>
      isBorrowed(other, call) && !unused.some((key) => isOneSlip(other.key ?? '', key));
    for (const other of siblings)
      if (other !== span && !known.includes(other.key ?? '') && isExtra(other)) this.rewrites.set(other.id, 'spread');
    const meant = suggestionIn(fault, span.key) ?? nearest(span.key ?? '', unused);
    const isSlip = !isExtra(span);
    this.rewrites.set(span.id, isSlip || this.rewrites.get(span.id) === 'spread' ? 'drop' : 'spread');
    if (!isSlip) return;
    this.misspelt.add(span.parent?.id);
    this.findings.push({ index, span: span.id, isOfKey: true, ...unknownKey(call, span, meant) });
  }
}

const isOneSlip = (a: string, b: string): boolean => a.length > 2 && distance(a.toLowerCase(), b.toLowerCase()) <= 1;

export function isBorrowed({ part }: ArgumentSpan, call: CallShape): boolean {
  const own = keyPathOf(call.place);
  return own !== '' && !isAtOrBelow(keyPathOf(part.slot), own);
}
