import type { WarningCode } from '../../tags/error-code.js';
import { everythingIn, GETTER } from '../../tags/keys/mapping.js';
import { SKIPPED } from '../../tags/vocabulary/fault.js';
import type { Place } from '../../tags/vocabulary/place.js';
import type {
  CallResult,
  Concealed,
  Context,
  FileEntry,
  Files,
  LoadRequest,
  Rules,
} from '../../tags/vocabulary/tag.js';
import type { Deferred, Note, Term } from '../../tags/vocabulary/term.js';
import { Task, type Work } from '../../tags/vocabulary/work.js';
import { formatPosition } from '../problems/format.js';
import { settingsOf } from '../settings/settings.js';
import { bind } from './bind.js';
import { importFile, loadModule } from './imports.js';
import type { Run } from './pass.js';

/** A run as one thunk sees it. */
export class PlaceContext implements Context {
  constructor(
    private readonly run: Run,
    readonly place: Place,
    private readonly node?: Deferred,
  ) {}

  get rules(): Rules {
    return this.place.scope.rules;
  }

  get files(): Files {
    return this.run.filesOf(settingsOf(this.place.scope));
  }

  get isTraced(): boolean {
    return this.run.isTraced;
  }

  attempt(what: string, run: () => unknown): unknown {
    return this.run.calls.attempt(what, run);
  }

  value(term: Term): Work {
    return this.run.evaluator.value(term);
  }

  open(term: Term): Work<Term> {
    return this.run.evaluator.open(term);
  }

  layer(term: Term): Work<Term> {
    return this.run.evaluator.layer(term);
  }

  child(term: Term, key: string, isGuess = false): Work<Term> {
    return this.run.evaluator.child(term, key, isGuess, this);
  }

  *each<T, R>(
    items: readonly T[],
    work: (item: T, context: Context, index: number) => Work<R>,
    placeOf?: (item: T, index: number) => Place,
  ): Work<R[]> {
    const tasks = items.map((item, index) => {
      const context = placeOf ? new PlaceContext(this.run, placeOf(item, index), this.node) : this;
      return new Task(context.place, () => work(item, context, index));
    });
    yield tasks;
    return tasks.map((task) => task.result());
  }

  load(file: FileEntry, request: LoadRequest = {}): Work<Term> {
    return importFile(file, request, this, this.run);
  }

  exported(file: FileEntry): Work {
    return loadModule(file, this);
  }

  withVariables(value: unknown): Term {
    return bind(value, this.place, this.run, {
      isArguments: true,
      isImport: this.place.scope.importedAt !== undefined,
    });
  }

  call(what: string, run: () => unknown, result?: CallResult): Work {
    return this.run.calls.call(what, run, result);
  }

  spend(nodes: number): void {
    this.run.spend(nodes, this.place);
  }

  spendText(length: number): void {
    this.run.spendText(length);
  }

  conceal<T>(value: T, kind: Concealed = 'value'): T {
    // A merge would read every key of it, and so run its getters.
    if (this.run.isDry && everythingIn(value).has(GETTER)) throw SKIPPED;
    return this.run.secrets.add(value, kind);
  }

  maySuggest(key: string): boolean {
    return !this.run.secrets.hides(key);
  }

  note(note: Note): void {
    // A path needs the digits of a fallback, traced or not.
    if (this.node && (this.run.isTraced || typeof note.term === 'number')) (this.node.notes ??= []).push(note);
  }

  warn(code: WarningCode, message: () => string | undefined, place = this.place): void {
    // The drop-ins have always given this one.
    const isWanted = (this.rules.warnsOfSlips || code === 'LETTER_CASE') && !this.run.reporter.isFullOfWarnings;
    const text = isWanted ? message() : undefined;
    if (text !== undefined) this.run.warn(code, text, place);
  }

  spelling(place: Place): string | undefined {
    return this.run.locator.spelling(place);
  }

  position(): string {
    return formatPosition(this.run.locator.position(this.place));
  }
}
