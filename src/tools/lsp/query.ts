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
import type { OpenProjects, Stage } from './open-projects.js';
import { variablesAt, type NodeAtOffset, type Text } from './text.js';
import { wordAt } from './word-at-cursor.js';

/** A value of a file, as one stage has bound it. */
export interface BoundValue {
  readonly term: Term;
  readonly place: Place;
}

/** A stage after a dry, traced pass, in which questions can still be asked. */
export class TracedStage {
  readonly bound: BoundValue[] = [];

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

/** The keys that lead to a place in its own file. */
export const writtenKeys = (place: Place): string[] =>
  place.parent ? [...writtenKeys(place.parent), String(place.key)] : [];

/** Asks a question of a stage. The answer is `undefined` if it cannot be known, or an error stands in its way. */
export function queryStage<T>(
  projects: OpenProjects,
  stage: Stage,
  ask: (traced: TracedStage, context: Context, pass: Pass) => Work<T>,
  edits?: Record<string, string>,
): T | undefined {
  const traced = new TracedStage();
  let answer: T | undefined;
  const options = projects.optionsOf(stage, { ...projects.unsaved(), ...edits });
  projects.run(
    dryOperation(stage.project.entry, options, {
      mode: { isTraced: true, ignores: () => true, onBind: (term, place) => traced.bound.push({ term, place }) },
      *work(documents, context, pass) {
        yield* evaluateKnown(
          documents.map(({ term }) => term),
          context,
        );
        answer = yield* ask(traced, context, pass);
      },
      conclude: () => undefined,
    }),
  );
  return answer;
}

/** A key path of the result: `base` as it is written, which goes on into the arguments of calls, and then `keys`. */
export type Address = Pick<PathStart, 'base' | 'keys'>;

/** What a `${self:}` at a place names. */
export function* selfAddress(reference: Reference, context: Context): Work<Address> {
  return yield* startOf(yield* requestOf(reference, context), context);
}

/** `explain` for an address, in the document that a context is in. */
export function* explainAt({ base, keys }: Address, context: Context, pass: Pass): Work<Explanation> {
  const display = new Display(pass.secrets);
  const history = new History(context.place.scope.root.term, pass.locator, display);
  for (const key of base) {
    const holder = yield* holderAsWritten(history.term, key, context);
    const child = yield* childAsWritten(yield* unlessUnknown(context.layer(holder), holder), key, context);
    if (child === ABSENT) throw SKIPPED;
    history.enter(String(key), child);
  }
  yield* descend(history, keys, context);
  yield* unlessUnknown(context.value(history.term), undefined);
  return { value: display.valueOf(history), steps: history.steps() };
}

export interface Cursor {
  readonly file: string;
  readonly text: Text;
  readonly offset: number;
}

/** The source under a cursor in a variable, or else that variable's first. */
function referenceAt({ text, offset }: Cursor, { node, isOnKey }: NodeAtOffset, rules: Rules): Reference | undefined {
  const covering = variablesAt(text, (isOnKey && node.key) || node, rules).findLast(
    ({ variable, at }) => at <= offset && offset < at + variable.written.length,
  );
  const references = covering?.variable.choices.filter((choice) => 'source' in choice) ?? [];
  return (
    references.findLast(
      ({ written }) => covering && covering.at + covering.variable.written.indexOf(written) <= offset,
    ) ?? references.at(0)
  );
}

/** Asks of each use, in each stage, of the value under a cursor. */
export function queryAtCursor<T>(
  projects: OpenProjects,
  cursor: Cursor,
  ask: (
    use: BoundValue & { reference: Reference | undefined; traced: TracedStage; pass: Pass },
    context: Context,
  ) => Work<T>,
): { stage: Stage; answer: T }[] {
  const found = cursor.text.locate(cursor.offset);
  if (!found) return [];
  return projects.stagesOf(cursor.file).flatMap((stage) => {
    const answers: T[] = [];
    queryStage(projects, stage, function* (traced, context, pass) {
      function* one(use: BoundValue, inner: Context): Work<void> {
        answers.push(
          yield* ask(
            { ...use, reference: referenceAt(cursor, found as NodeAtOffset, inner.rules), traced, pass },
            inner,
          ),
        );
      }
      yield* context.each(traced.at(cursor.file, found).slice(0, 20), one, ({ place }) => place);
    });
    return answers.map((answer) => ({ stage, answer }));
  });
}

/** The data path under a cursor, as far as the end of the name that it is in. */
export function dataPathAt({ text, offset }: Cursor): string | undefined {
  const end = offset + (/^[\p{L}\p{N}_$@-]*/u.exec(text.content.slice(offset, offset + 200))?.[0].length ?? 0);
  const word = wordAt(text.content, end);
  return word?.kind === 'data' && word.start <= offset && word.typed ? word.typed : undefined;
}
