import type { Position as LinePosition } from 'vscode-languageserver';
import { select } from '../../../tags/keys/key-path.js';
import { reach } from '../../../tags/merge/reach.js';
import { requestOf } from '../../../tags/variables/interpolate.js';
import type { PathStart } from '../../../tags/variables/path-start.js';
import { childAsWritten, holderAsWritten } from '../../../tags/variables/relative.js';
import { startOf } from '../../../tags/variables/self.js';
import { SKIPPED } from '../../../tags/vocabulary/fault.js';
import type { Place } from '../../../tags/vocabulary/place.js';
import type { Context, Rules } from '../../../tags/vocabulary/tag.js';
import type { Reference } from '../../../tags/vocabulary/template.js';
import { ABSENT, type Term } from '../../../tags/vocabulary/term.js';
import { unlessUnknown, type Work } from '../../../tags/vocabulary/work.js';
import type { Pass } from '../../core/resolve/pass.js';
import { Display } from '../../inspect/display.js';
import { dryOperation, evaluateKnown } from '../../inspect/dry-run.js';
import { descend, type Explanation } from '../../inspect/explain.js';
import { History } from '../../inspect/history.js';
import type { FileView } from './buffers.js';
import type { Stage } from './open-project.js';
import type { OpenProjects } from './open-projects.js';
import { referencesIn, writtenKeys, type NodeAtOffset, type Text } from './text.js';
import { wordAt } from './word-at-cursor.js';

/** A value of a file, as one stage has bound it. */
export interface BoundValue {
  readonly term: Term;
  readonly place: Place;
}

/** A stage after a dry, traced pass, in which questions can still be asked. */
export class TracedStage {
  private terms: Map<Place, Term> | undefined;

  constructor(
    readonly bound: readonly BoundValue[],
    /** One for each document of the entry. */
    readonly roots: readonly Term[],
    readonly view: FileView,
    readonly pass: Pass,
  ) {}

  termAt(place: Place | undefined): Term {
    this.terms ??= new Map(this.bound.map((one) => [one.place, one.term]));
    return place && this.terms.get(place);
  }

  /** The uses of the value that is written at some keys of a file. A file that is imported twice has two. */
  at(file: string, { keys, document }: Pick<NodeAtOffset, 'keys' | 'document'>): BoundValue[] {
    const wanted = keys.join('\0');
    return this.bound.filter(
      ({ place }) =>
        place.scope.real === file &&
        place.depth === keys.length &&
        (place.scope.document ?? document) === document &&
        writtenKeys(place).join('\0') === wanted,
    );
  }
}

/** A question for a stage. It is asked when the pass has evaluated all that it can. */
export type Question<T> = (traced: TracedStage, context: Context) => Work<T>;

/** Asks a question of a stage. The answer is `undefined` if it cannot be known, or an error stands in its way. */
export function queryStage<T>({ project, opt }: Stage, view: FileView, ask: Question<T>): T | undefined {
  const bound: BoundValue[] = [];
  let answer: T | undefined;
  project.run(
    dryOperation(project.settings.entry, project.optionsOf(opt, view), {
      mode: { isTraced: true, ignores: () => true, onBind: (term, place) => bound.push({ term, place }) },
      *work(documents, context, pass) {
        const roots = documents.map(({ term }) => term);
        yield* evaluateKnown(roots, context);
        // A question may load a file again, and those values are not part of the stage.
        answer = yield* ask(new TracedStage([...bound], roots, view, pass), context);
      },
      conclude: () => undefined,
    }),
  );
  return answer;
}

/** As `queryStage`, about one file. If the present text gives no answer, the last text without errors is asked. */
export function queryWithFallback<T>(
  stage: Stage,
  file: string,
  ask: Question<T | undefined>,
): { answer: T; isEarlier: boolean } | undefined {
  for (const [index, view] of stage.project.viewsFor(file).entries()) {
    const answer = queryStage(stage, view, ask);
    if (answer !== undefined) return { answer, isEarlier: index > 0 };
  }
  return undefined;
}

/** A key path of the result: `base` as it is written, which goes on into the arguments of calls, and then `keys`. */
export type Address = Pick<PathStart, 'base' | 'keys'>;

/** What a `${self:}` at a place names. */
export function* selfAddress(reference: Reference, context: Context): Work<Address> {
  return yield* startOf(yield* requestOf(reference, context), context);
}

/** Where a `${self:}` with this address would start. An empty address is the root. */
export function startOfAddress(address: string, context: Context): Work<PathStart> {
  const request = {
    address: address || undefined,
    parameters: [],
    inlineOpt: undefined,
    written: '',
    isComputed: false,
  };
  return startOf(request, context);
}

/** What stands at a key path, with its layers merged and without running a call. `SKIPPED` if that is unknown. */
export function* collectionAt(start: Term, keys: readonly string[], context: Context): Work<Term> {
  try {
    return yield* context.layer(yield* reach(yield* select(start, keys, context), context));
  } catch (error) {
    if (error === SKIPPED) return SKIPPED;
    throw error;
  }
}

/** The term under a key as it is written, which for a call is among its arguments. */
export function* writtenChild(term: Term, key: string | number, context: Context): Work<Term> {
  const holder = yield* holderAsWritten(term, key, context);
  const child = yield* childAsWritten(yield* unlessUnknown(context.layer(holder), holder), key, context);
  if (child === ABSENT) throw SKIPPED;
  return child;
}

/** `explain` for an address that starts at a term. */
export function* explainAt(start: Term, { base, keys }: Address, context: Context, pass: Pass): Work<Explanation> {
  const display = new Display(pass.secrets);
  const history = new History(start, pass.locator, display, pass.dotenvOf(pass.settings));
  for (const key of base) history.enter(String(key), yield* writtenChild(history.term, key, context));
  yield* descend(history, keys, context);
  yield* unlessUnknown(context.value(history.term), undefined);
  return { value: display.valueOf(history), steps: history.steps() };
}

export interface Cursor {
  readonly file: string;
  readonly position: LinePosition;
  /** The text as it is typed, and the cursor's offset in it. */
  readonly text: Text;
  readonly offset: number;
}

/** The source under a cursor in a variable, or else that variable's first. */
function referenceAt(text: Text, offset: number, { node, isOnKey }: NodeAtOffset, rules: Rules): Reference | undefined {
  const covering = referencesIn(text, (isOnKey && node.key) || node, rules).filter(
    ({ variable }) => variable.start <= offset && offset < variable.end,
  );
  const innermost = covering.filter(({ variable }) => variable.start === covering.at(-1)?.variable.start);
  return (innermost.findLast(({ start }) => start <= offset) ?? innermost.at(0))?.reference;
}

/** One use of the value under a cursor. */
export interface CursorUse extends BoundValue {
  readonly isOnKey: boolean;
  readonly reference: Reference | undefined;
  readonly traced: TracedStage;
}

export interface StageAnswer<T> {
  readonly stage: Stage;
  readonly answer: T;
  /** It is from the last text without errors. */
  readonly isEarlier: boolean;
}

/** A file may be imported at thousands of places. */
const MAX_USES = 20;

/** Asks of each use, in each stage, of the value under a cursor. A use that cannot answer throws `SKIPPED`. */
export function queryAtCursor<T>(
  projects: OpenProjects,
  { file, position }: Cursor,
  ask: (use: CursorUse, context: Context) => Work<T>,
): StageAnswer<T>[] {
  function* askEachUse(traced: TracedStage, context: Context): Work<T[] | undefined> {
    const text = traced.view.textOf(file);
    const offset = text.offsetOf(position);
    const found = offset === undefined ? undefined : text.locate(offset);
    if (offset === undefined || !found) return undefined;
    const answers: T[] = [];
    yield* eachKnown(traced.at(file, found).slice(0, MAX_USES), context, function* (use, inner) {
      const reference = referenceAt(text, offset, found, inner.rules);
      answers.push(yield* ask({ ...use, isOnKey: found.isOnKey, reference, traced }, inner));
    });
    return answers.length > 0 ? answers : undefined;
  }
  return projects.stagesOf(file).flatMap((stage) => {
    const { answer: answers = [], isEarlier = false } = queryWithFallback(stage, file, askEachUse) ?? {};
    return answers.map((answer) => ({ stage, answer, isEarlier }));
  });
}

/** Visits each item at its place. An item that is unknown or has an error does not stop the others. */
export function* eachKnown<T extends { readonly place: Place }>(
  items: readonly T[],
  context: Context,
  visit: (item: T, context: Context) => Work<void>,
): Work<void> {
  yield* unlessUnknown(
    context.each(items, visit, ({ place }) => place),
    undefined,
  );
}

/** The data path under a cursor, as far as the end of the name that it is in. */
export function dataPathAt({ text, offset }: Cursor): string | undefined {
  const end = offset + (/^[\p{L}\p{N}_$@-]*/u.exec(text.content.slice(offset, offset + 200))?.[0].length ?? 0);
  const word = wordAt(text, end);
  return word?.kind === 'data' && word.start <= offset && word.typed ? word.typed : undefined;
}
