import { isAtOrBelow } from '../../../tags/keys/key-path.js';
import { distance, nearest } from '../../../tags/keys/suggest.js';
import { keyPathOf, keysTo } from '../../../tags/vocabulary/place.js';
import type { Diagnostic } from './compiler-api.js';
import { fitsNoOverload, innermostCause, isUnknownKey, isWrongArgumentCount, suggestionIn } from './diagnostics.js';
import { missingKeysIn, unknownKey, wrongCall, wrongValue, type TypeMessage } from './messages.js';
import { OverloadProbe } from './overload-probe.js';
import type { Program } from './program.js';
import { alternativesOf, isResult, runTimeTypeOf, type Part, type ScalarType, type Subject } from './shape.js';
import {
  isWrittenAt,
  VirtualFile,
  writtenOptions,
  type ArgumentSpan,
  type Declarations,
  type Rewrite,
  type Statement,
} from './virtual-file.js';

/** An error in the subject with this index. `span` is the id of the wrong value, unless the whole call is wrong. */
export interface TypeFinding extends TypeMessage {
  readonly index: number;
  readonly span?: string | undefined;
  /** Which of the value's options is wrong. */
  readonly option?: number;
  readonly about?: 'value' | 'key' | 'missing key';
}

/** TypeScript may report only one error of a call in each round, so a call with more errors has some left unlisted. */
const MAX_ROUNDS = 24;

/**
 * Has TypeScript check the calls and documents, in rounds. After each round the wrong values are rewritten, mostly as
 * `any`, and the virtual file is compiled again. That shows the next error, and none that only follows from another.
 */
export class CallChecker {
  readonly findings: TypeFinding[] = [];
  readonly rewrites = new Map<string, Rewrite>();
  /** The virtual file of the latest round. */
  code: VirtualFile;
  statements: Statement[] = [];
  /** Calls that are wrong as a whole, and get no further error. */
  private readonly closed = new Set<number>();
  /** The run-time values that were taken out, and whether their kind has been compared with the expected type yet. */
  private readonly runTimeValues = new Map<string, 'taken out' | 'compared'>();
  /** The mappings that have a misspelt key. The key that was meant is not reported as missing too. */
  private readonly misspelt = new Set<ArgumentSpan['id'] | undefined>();
  private readonly probes = new Map<number, OverloadProbe>();

  constructor(
    private readonly subjects: readonly Subject[],
    private readonly program: Program,
    private readonly declarations: Declarations,
  ) {
    this.code = this.write();
  }

  run(): this {
    // No type is inferred from a document, so its run-time values can be taken out at once, which saves a round.
    const documents = this.statements.filter(({ index }) => this.subjects[index].kind === 'document');
    if (documents.filter((statement) => this.takeOutRunTimeValues(statement)).length > 0) this.code = this.write();
    for (let round = 0; round < MAX_ROUNDS && this.subjects.length > 0 && this.round(); round++)
      this.code = this.write();
    return this;
  }

  private write(): VirtualFile {
    const code = new VirtualFile(this.subjects, this.declarations);
    this.statements = this.subjects.map((_, index) => code.declare(index, this.rewrites));
    return code;
  }

  /** Compiles the virtual file once. Returns whether another round is needed. */
  private round(): boolean {
    for (const probe of this.probes.values()) probe.write(this.code, this.rewrites);
    const hasValuesToCompare = [...this.runTimeValues.values()].includes('taken out');
    if (this.probes.size === 0 && !hasValuesToCompare && this.program.isKnownToPass(this.code.text)) return false;
    const errors = this.program.errorsOf(this.code.text);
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
      // Until a call fits, TypeScript gives the expected types of an overload that may not be meant.
      const knowsExpectedTypes = own.length === 0 || !this.isOverloaded(index);
      if (probe) this.settle(probe, statement, errorsIn);
      else if (!knowsExpectedTypes || !this.putBackRunTimeValues(statement)) {
        if (own.length === 0) continue;
        if (!this.takeOutRunTimeValues(statement)) for (const error of own) this.consider(error, statement);
      }
      needsAnotherRound = true;
      if (this.dependsOnArguments(index)) mayChange.add(index);
    }
    return needsAnotherRound;
  }

  private isOverloaded(index: number): boolean {
    const subject = this.subjects[index];
    return subject.kind === 'call' && this.declarations.calleeOf(subject.path).overloads > 1;
  }

  private dependsOnArguments(index: number): boolean {
    const subject = this.subjects[index];
    if (subject.kind !== 'call') return subject.kind === 'member';
    const { overloads, isGeneric } = this.declarations.calleeOf(subject.path);
    return overloads !== 1 || isGeneric || subject.partial === true || subject.new !== undefined;
  }

  /** Text from the environment may fit `'a' | 'b'`, but the type `string` does not. So the call is tried without it. */
  private takeOutRunTimeValues({ spans }: Statement): boolean {
    const found = spans.filter(
      ({ id, part }) => runTimeTypesOf(part).length > 0 && !this.runTimeValues.has(id) && !this.rewrites.has(id),
    );
    for (const { id } of found) {
      this.runTimeValues.set(id, 'taken out');
      this.rewrites.set(id, 'literals only');
    }
    return found.length > 0;
  }

  /** Where no value of its kind is expected, a run-time value goes back in, to be refused. */
  private putBackRunTimeValues({ spans }: Statement): boolean {
    let hasChanged = false;
    for (const span of spans.filter(({ id }) => this.runTimeValues.get(id) === 'taken out')) {
      this.runTimeValues.set(span.id, 'compared');
      const expected = this.program.expectedAt(span);
      if (!expected || expected.takesAnything) continue;
      if (runTimeTypesOf(span.part).every((type) => expected.takesSome(type))) continue;
      this.rewrites.delete(span.id);
      hasChanged = true;
    }
    return hasChanged;
  }

  private consider(error: Diagnostic, statement: Statement): void {
    const { index, spans } = statement;
    const span = spans.findLast(({ start, end }) => start <= error.start && error.start < end);
    const isVague = span && !isUnknownKey(error) && innermostCause(error, span, spans).isAmbiguous;
    if (fitsNoOverload(error) || (isVague && this.subjects[index].kind === 'call'))
      this.probes.set(index, new OverloadProbe(error, span, statement));
    else this.blame(error, span, statement);
  }

  private settle(probe: OverloadProbe, statement: Statement, errorsIn: (statement: Statement) => Diagnostic[]): void {
    this.probes.delete(statement.index);
    const { span: earlier, error, fitted, rewrite } = probe.result(errorsIn);
    const span = statement.spans.find(({ id }) => id === earlier?.id);
    if (!span || !fitted) return this.blame(error, span, statement);
    const inTrial = (id: string | undefined): ArgumentSpan | undefined => fitted.spans.find((one) => one.id === id);
    if (rewrite === 'drop') return this.unknownKey(span, inTrial(span.parent?.id), error, statement);
    const { shape } = span.part;
    // What TypeScript says of a scalar may be about another overload than the one that fits.
    const isAboutThisValue =
      span.id === probe.blamed?.id && !isUnknownKey(error) && (shape.kind === 'mapping' || isResult(shape));
    this.wrongValue(span, inTrial(span.id) as ArgumentSpan, isAboutThisValue ? error : undefined, statement);
  }

  private blame(error: Diagnostic, span: ArgumentSpan | undefined, statement: Statement): void {
    const { index, spans } = statement;
    if (span?.key !== undefined && isUnknownKey(error)) return this.unknownKey(span, span.parent, error, statement);
    if (span && !isWrongArgumentCount(error)) {
      const inner = innermostCause(error, span, spans);
      const blamed = this.rewrites.get(inner.span.id) === 'any' ? { span, error } : inner;
      if (this.rewrites.get(blamed.span.id) !== 'any')
        return this.wrongValue(blamed.span, blamed.span, blamed.error, statement);
    }
    if (!this.closed.has(index))
      this.findings.push({ index, span: span?.id, ...wrongCall(this.subjects[index], error) });
    this.closed.add(index);
    if (this.dependsOnArguments(index)) this.rewrites.set(String(index), 'any');
  }

  /** `slot` is the same value in a statement whose overload is the one that was meant. */
  private wrongValue(
    span: ArgumentSpan,
    slot: ArgumentSpan,
    error: Diagnostic | undefined,
    { index }: Statement,
  ): void {
    const { program } = this;
    const { part } = span;
    const rewrite = this.rewrites.get(span.id);
    this.rewrites.set(span.id, 'any');
    if (rewrite === 'any' || this.misspelt.has(span.id)) return;

    const expected = program.expectedAt(slot);
    const written = writtenOptions(part, rewrite);
    // The key may well be optional, so any other option is blamed before the one that leaves it out.
    const refused = written.filter((option) => !expected?.takesScalar(option));
    const shape = refused.find(({ kind }) => kind !== 'absent') ?? refused.at(0) ?? written.at(0) ?? part.shape;
    // YAML has no other way to write a member of an enum than by its value.
    const enumValues = expected?.enumValues ?? [];
    if (refused.length === 0 && shape.kind === 'literal' && enumValues.includes(shape.value)) return;
    if (shape.kind === 'absent' && !this.isRequired(slot)) return;
    const isMissingKey = shape.kind === 'mapping' && error !== undefined && missingKeysIn(error) !== undefined;
    if (isMissingKey && shape.isOpen) return;

    const isGeneric = shape.kind === 'call' && this.declarations.calleeOf(shape.path).isGeneric;
    const genericCall = isGeneric && !isWrittenAt(shape, part) ? shape.path : undefined;
    const given = (): string => program.compiled.checker.typeToString(program.typeAt(span.value, span.end));
    this.findings.push({
      index,
      span: span.id,
      about: isMissingKey ? 'missing key' : 'value',
      option: alternativesOf(part.shape).indexOf(shape),
      ...wrongValue(this.subjects[index], { shape, place: part.place, given, expected, error, genericCall }),
    });
  }

  /** A key under an index signature may be left out, although it may not be `undefined`. */
  private isRequired({ key, parent }: ArgumentSpan): boolean {
    const declared = key !== undefined && parent ? this.program.expectedAt(parent)?.at(key) : undefined;
    return !declared || (declared.property !== undefined && !declared.isOptional);
  }

  /** A mapping that is written elsewhere may serve others too. As with a variable in TypeScript, it may have more keys. */
  private unknownKey(
    span: ArgumentSpan,
    holder: ArgumentSpan | undefined,
    error: Diagnostic,
    { index, spans }: Statement,
  ): void {
    const subject = this.subjects[index];
    const siblings = spans.filter(({ parent }) => parent === span.parent);
    const expected = holder && this.program.expectedAt(holder);
    const known = expected?.members ?? [];
    const unused = known.filter((name) => !siblings.some(({ key }) => key === name));
    // TypeScript names one unknown key of a mapping in each round. A document may have more of them than there are rounds.
    const reportsAll = subject.kind === 'document' && known.length > 0 && expected?.hasIndexSignature === false;

    for (const other of siblings.filter((one) => one === span || !known.includes(one.key ?? ''))) {
      const { id, key = '' } = other;
      if (isWrittenElsewhere(other, subject) && !unused.some((name) => isOneEditApart(key, name))) {
        this.rewrites.set(id, other === span && this.rewrites.get(id) === 'spread' ? 'drop' : 'spread');
      } else if (other === span || reportsAll) {
        this.rewrites.set(id, 'drop');
        // A stage's misspelt key stands beside the right one, which an earlier layer wrote.
        const meant =
          (other === span ? suggestionIn(error, key) : undefined) ?? nearest(key, unused) ?? nearest(key, known);
        if (subject.kind === 'call' || unused.includes(meant ?? '')) this.misspelt.add(span.parent?.id);
        this.findings.push({ index, span: id, about: 'key', ...unknownKey(subject, key, meant) });
      }
    }
  }
}

const isOneEditApart = (a: string, b: string): boolean =>
  a.length > 2 && distance(a.toLowerCase(), b.toLowerCase()) <= 1;

const runTimeTypesOf = ({ shape }: Part): ScalarType[] =>
  alternativesOf(shape).flatMap((option) => runTimeTypeOf(option) ?? []);

/** Whether a value comes to its place by an alias, a reference or a merge key. */
export function isWrittenElsewhere({ part, parent }: ArgumentSpan, subject: Subject): boolean {
  if (subject.kind !== 'document') {
    const own = keyPathOf(subject.place);
    return own !== '' && !isAtOrBelow(keyPathOf(part.slot), own);
  }
  // Indexes are not compared, as joining lists changes them.
  const keys: string[] = [];
  for (let holder = parent; holder; holder = holder.parent) if (holder.key !== undefined) keys.unshift(holder.key);
  const written = keysTo(part.slot)
    .slice(0, -1)
    .filter((key) => typeof key === 'string');
  return written.length !== keys.length || written.some((key, at) => key !== keys[at] && !key.includes('${'));
}
