import type { WarningCode } from '../../../tags/error-code.js';
import { everythingIn, GETTER, type Entries } from '../../../tags/keys/mapping.js';
import { childInBrackets } from '../../../tags/merge/items.js';
import { SKIPPED, type ProblemText } from '../../../tags/vocabulary/fault.js';
import type { Place } from '../../../tags/vocabulary/place.js';
import type {
  CallResult,
  Concealed,
  Context,
  FileEntry,
  Files,
  LoadRequest,
  PreparedCall,
  Rules,
} from '../../../tags/vocabulary/tag.js';
import { ABSENT, type Deferred, type Strategy, type Term, type VariableTrace } from '../../../tags/vocabulary/term.js';
import { Future, type Work } from '../../../tags/vocabulary/work.js';
import { formatPosition } from '../problems/format.js';
import { bind } from './bind.js';
import { importFile, loadModule } from './imports.js';
import type { ReadKind } from './mode.js';
import type { Pass } from './pass.js';

/** What a tag or variable may ask of the pass, from its own place. */
export class PlaceContext implements Context {
  constructor(
    private readonly pass: Pass,
    readonly place: Place,
    private readonly node?: Deferred,
  ) {}

  get rules(): Rules {
    return this.place.scope.rules;
  }

  get files(): Files {
    return this.pass.filesOf(this.pass.settingsOf(this.place.scope));
  }

  get env(): Readonly<Entries> {
    return this.pass.envOf(this.pass.settingsOf(this.place.scope));
  }

  get isTraced(): boolean {
    return this.pass.isTraced;
  }

  get isDry(): boolean {
    return this.pass.isDry;
  }

  at(place: Place): Context {
    return new PlaceContext(this.pass, place);
  }

  attempt(what: string, run: () => unknown): unknown {
    return this.pass.calls.attempt(what, run, this.place);
  }

  value(term: Term): Work {
    this.noteRead(term, 'value');
    return this.pass.evaluator.value(term);
  }

  open(term: Term): Work<Term> {
    this.noteRead(term, 'open');
    return this.pass.evaluator.open(term);
  }

  layer(term: Term): Work<Term> {
    if (this.node?.role === 'structure') this.noteRead(term, 'open');
    return this.pass.evaluator.layer(term);
  }

  peek(term: Term): Work<Term> {
    return this.pass.evaluator.layer(term, true);
  }

  child(term: Term, key: string, isGuess = false): Work<Term> {
    const work = key.includes('[')
      ? this.childWithBrackets(term, key, isGuess)
      : this.pass.evaluator.child(term, key, isGuess, this);
    return this.pass.mode.onRead && !isGuess ? this.notingUnknown(term, work) : work;
  }

  /** A child that is found knows its own supplier. One that is missing or unknown depends on its holder. */
  private *notingUnknown(holder: Term, work: Work<Term>): Work<Term> {
    let child: Term = ABSENT;
    try {
      return (child = yield* work);
    } finally {
      if (child === ABSENT) this.noteRead(holder, 'key');
    }
  }

  private noteRead(term: Term, kind: ReadKind): void {
    if (this.node) this.pass.mode.onRead?.(this.node, term, kind);
  }

  /** A key that is really spelt `env[name=LOG]` comes before the item that this would name. */
  private *childWithBrackets(term: Term, key: string, isGuess: boolean): Work<Term> {
    const child = yield* this.pass.evaluator.child(term, key, true, this);
    return child === ABSENT ? yield* childInBrackets(term, key, isGuess, this) : child;
  }

  *each<T, R>(
    items: readonly T[],
    work: (item: T, context: Context, index: number) => Work<R>,
    placeOf?: (item: T, index: number) => Place,
  ): Work<R[]> {
    const futures = items.map((item, index) => {
      const context = placeOf ? new PlaceContext(this.pass, placeOf(item, index), this.node) : this;
      return new Future(context.place, () => work(item, context, index));
    });
    yield futures;
    return futures.map((future) => future.result());
  }

  load(file: FileEntry, request: LoadRequest = {}): Work<Term> {
    // The file's places keep this context. Through its node, `openFile` would keep every term of the load alive.
    return importFile(file, request, this.pass.isTraced ? this : this.at(this.place), this.pass);
  }

  exported(file: FileEntry): Work {
    return loadModule(file, this, this.pass);
  }

  withVariables(value: unknown): Term {
    return bind(value, this.place, this.pass, {
      isArguments: true,
      isImport: this.place.scope.importedAt !== undefined,
    });
  }

  call(what: string, run: () => unknown, result?: CallResult): Work {
    return this.pass.calls.call(what, run, this.place, result);
  }

  make(prepared: PreparedCall, run: () => unknown): Work {
    const { pass, place } = this;
    return pass.mode.callCache
      ? pass.mode.callCache.make(prepared, run, place, pass)
      : pass.calls.make(prepared, run, place);
  }

  spend(nodes: number): void {
    this.pass.spend(nodes, this.place);
  }

  spendText(length: number): void {
    this.pass.spendText(length);
  }

  conceal<T>(value: T, kind: Concealed = 'value'): T {
    // A merge would read every key of it, and so run its getters.
    if (this.pass.isDry && everythingIn(value).has(GETTER)) throw SKIPPED;
    return this.pass.secrets.add(value, kind);
  }

  noteEnvRead(name: string): void {
    this.pass.noteEnvRead(name, this);
  }

  convertBySchema(text: string): string | number | boolean | undefined {
    return this.pass.convertBySchema(text, this.place);
  }

  maySuggest(key: string): boolean {
    return !this.pass.secrets.hides(key);
  }

  trace(note: VariableTrace): void {
    // A file path needs a number fallback as it was written (`3.10`), so that trace is always kept.
    if (this.node && (this.pass.isTraced || typeof note.term === 'number')) (this.node.traces ??= []).push(note);
  }

  noteMerge(layers: readonly Term[], strategy: Strategy): void {
    this.pass.mode.onMerge?.(layers, strategy);
  }

  warn(code: WarningCode, message: () => string | ProblemText | undefined, place = this.place): void {
    // The drop-ins give no warnings of slips, except for LETTER_CASE.
    const isWanted = (this.rules.warnsOfSlips || code === 'LETTER_CASE') && !this.pass.reporter.isFullOfWarnings;
    const text = isWanted ? message() : undefined;
    if (text !== undefined) this.pass.warn(code, text, place);
  }

  spelling(place: Place): string | undefined {
    return this.pass.locator.spelling(place);
  }

  position(): string {
    return formatPosition(this.pass.locator.position(this.place));
  }
}
