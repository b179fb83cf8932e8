import { isAtOrBelow } from '../../../tags/keys/key-path.js';
import { distance, nearest } from '../../../tags/keys/suggest.js';
import { keyPathOf } from '../../../tags/vocabulary/place.js';
import type { Diagnostic } from './compiler-api.js';
import type { DataType } from './data-type.js';
import { fitsNoOverload, isTypeError, isUnknownKey, isWrongArgumentCount, suggestionIn } from './diagnostics.js';
import { expectation, unknownKey, wrongCall, wrongValue, type TypeMessage } from './messages.js';
import { OverloadProbe } from './overload-probe.js';
import { alternativesOf, isResult, isRunTimeText, type CallShape, type Result } from './shape.js';
import { VirtualFile, type ArgumentSpan, type Rewrite, type Statement } from './virtual-file.js';

/** An error in the result with this index. `span` is the id of the wrong value, unless the whole call is wrong. */
export interface TypeFinding extends TypeMessage {
  readonly index: number;
  readonly span?: string | undefined;
  readonly isAboutKey?: boolean;
}

/** TypeScript may report only one error of a call in each round, so a call with more errors has some left unlisted. */
const MAX_ROUNDS = 24;

/**
 * Has TypeScript check the calls, in rounds. After each round the wrong values are rewritten, mostly as `any`, and the
 * virtual file is compiled again. That shows the next error of the same call, and none that only follows from another.
 */
export class CallChecker {
  readonly findings: TypeFinding[] = [];
  readonly rewrites = new Map<string, Rewrite>();
  /** The virtual file of the latest round. */
  code: VirtualFile;
  statements: Statement[] = [];
  /** Calls that are wrong as a whole, and get no further error. */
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

  /** Compiles the virtual file once. Returns whether another round is needed. */
  private round(): boolean {
    for (const probe of this.probes.values()) probe.write(this.code, this.rewrites);
    const errors = this.data.compile(this.code.text).diagnostics().filter(isTypeError);
    const errorsIn = ({ start, end }: Statement): Diagnostic[] =>
      errors.filter((error) => error.start >= start && error.start < end);
    // A rewrite may change the types of these results, so the calls that use them wait for a later round.
    const mayChange = new Set<number>();
    let needsAnotherRound = false;
    for (const statement of this.statements) {
      const { index, uses } = statement;
      if ([...uses].some((used) => mayChange.has(used))) mayChange.add(index);
      if (mayChange.has(index) || this.closed.has(index)) continue;
      const probe = this.probes.get(index);
      const own = errorsIn(statement);
      if (probe) this.settle(probe, statement, errorsIn);
      else if (!this.putBackText(statement)) {
        if (own.length === 0) continue;
        if (!this.takeOutText(statement)) for (const error of own) this.consider(error, statement);
      }
      needsAnotherRound = true;
      if (this.dependsOnArguments(index)) mayChange.add(index);
    }
    return needsAnotherRound;
  }

  private dependsOnArguments(index: number): boolean {
    const result = this.results[index];
    if (result.kind === 'member') return true;
    const { overloads, isGeneric } = this.data.calleeOf(result.path);
    return overloads !== 1 || isGeneric || result.partial === true || result.new !== undefined;
  }

  /** Text from the environment may fit `'a' | 'b'`, but the type `string` does not. So the call is tried without it. */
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

  private consider(error: Diagnostic, statement: Statement): void {
    const span = statement.spans.findLast(({ start, end }) => start <= error.start && error.start < end);
    if (fitsNoOverload(error)) this.probes.set(statement.index, new OverloadProbe(error, span, statement));
    else this.blame(error, span, statement);
  }

  private settle(probe: OverloadProbe, statement: Statement, errorsIn: (statement: Statement) => Diagnostic[]): void {
    this.probes.delete(statement.index);
    const { span: earlier, error, fitted, rewrite } = probe.result(errorsIn);
    const span = statement.spans.find(({ id }) => id === earlier?.id);
    if (!span || !fitted) return this.blame(error, span, statement);
    const inTrial = (id: string | undefined): ArgumentSpan | undefined => fitted.spans.find((one) => one.id === id);
    if (rewrite === 'drop') return this.unknownKey(span, inTrial(span.parent?.id), error, statement);
    const { value, end } = inTrial(span.id) as ArgumentSpan;
    const { shape } = span.part;
    // What the compiler says of a scalar may be about another overload than the one that fits.
    const isAboutThisValue =
      span.id === probe.blamed?.id && !isUnknownKey(error) && (shape.kind === 'mapping' || isResult(shape));
    this.wrongValue(
      span,
      isAboutThisValue ? error : expectation(this.data.expectedAt(value, end)?.name, shape, error),
      statement,
    );
  }

  private blame(error: Diagnostic, span: ArgumentSpan | undefined, statement: Statement): void {
    const { index } = statement;
    if (span?.key !== undefined && isUnknownKey(error)) return this.unknownKey(span, span.parent, error, statement);
    if (span && !isWrongArgumentCount(error) && this.rewrites.get(span.id) !== 'any')
      return this.wrongValue(span, error, statement);
    if (!this.closed.has(index))
      this.findings.push({ index, span: span?.id, ...wrongCall(this.results[index], error) });
    this.closed.add(index);
    if (this.dependsOnArguments(index)) this.rewrites.set(String(index), 'any');
  }

  private wrongValue(span: ArgumentSpan, error: Diagnostic, { index }: Statement): void {
    const { shape } = span.part;
    // YAML has no other way to write a member of an enum than by its value.
    const isEnumValue =
      shape.kind === 'literal' && this.data.expectedAt(span.value, span.end)?.enumValues.includes(shape.value);
    // A key that is misspelt is missing too.
    if (!isEnumValue && !this.misspelt.has(span.id) && this.rewrites.get(span.id) !== 'any')
      this.findings.push({ index, span: span.id, ...wrongValue(this.results[index] as CallShape, span, error) });
    this.rewrites.set(span.id, 'any');
  }

  /** A mapping that is written elsewhere may serve others too. As with a variable in TypeScript, it may have more keys. */
  private unknownKey(
    span: ArgumentSpan,
    holder: ArgumentSpan | undefined,
    error: Diagnostic,
    { index, spans }: Statement,
  ): void {
    const call = this.results[index] as CallShape;
    const siblings = spans.filter(({ parent }) => parent === span.parent);
    const known = (holder && this.data.expectedAt(holder.value, holder.end)?.keys) ?? [];
    const unused = known.filter((key) => !siblings.some((other) => other.key === key));
    const isExtra = (other: ArgumentSpan): boolean =>
      isWrittenElsewhere(other, call) && !unused.some((key) => isOneEditApart(other.key ?? '', key));
    for (const other of siblings)
      if (other !== span && !known.includes(other.key ?? '') && isExtra(other)) this.rewrites.set(other.id, 'spread');
    const meant = suggestionIn(error, span.key) ?? nearest(span.key ?? '', unused);
    const isMistake = !isExtra(span);
    this.rewrites.set(span.id, isMistake || this.rewrites.get(span.id) === 'spread' ? 'drop' : 'spread');
    if (!isMistake) return;
    this.misspelt.add(span.parent?.id);
    this.findings.push({ index, span: span.id, isAboutKey: true, ...unknownKey(call, span, meant) });
  }
}

const isOneEditApart = (a: string, b: string): boolean =>
  a.length > 2 && distance(a.toLowerCase(), b.toLowerCase()) <= 1;

export function isWrittenElsewhere({ part }: ArgumentSpan, call: CallShape): boolean {
  const own = keyPathOf(call.place);
  return own !== '' && !isAtOrBelow(keyPathOf(part.slot), own);
}
