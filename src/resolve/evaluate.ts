import { SKIPPED } from '../../tags/fault.js';
import { fillPathObject } from '../../tags/fill/path-object.js';
import { isMapping, type Entries } from '../../tags/mapping.js';
import { readMember } from '../../tags/member.js';
import type { Context } from '../../tags/tag.js';
import { ABSENT, Control, Deferred, List, Mapping, Node, Scalar, Unfinished, type Term } from '../../tags/term.js';
import { Task, type Work } from '../../tags/work.js';

/** Evaluates terms on demand. Each node keeps its tasks, so nothing is evaluated twice and results are shared. */
export class Evaluator {
  constructor(
    private readonly contextOf: (node: Deferred) => Context,
    private readonly isDry: boolean,
  ) {}

  *value(term: Term): Work {
    if (!(term instanceof Node)) return term;
    const task = this.wholeOf(term);
    if (!task.isSettled) yield [task];
    return task.result();
  }

  *layer(term: Term): Work<Term> {
    while (term instanceof Deferred && term.role === 'structure') {
      const task = this.stepOf(term);
      if (!task.isSettled) yield [task];
      term = task.result();
    }
    return term;
  }

  *open(term: Term): Work<Term> {
    while (!isOpen(term)) term = yield* this.next(term as Node);
    return term;
  }

  *child(term: Term, key: string, isGuess: boolean, attempt: Context['attempt']): Work<Term> {
    while (!isOpen(term)) {
      if (term instanceof Unfinished) {
        const own = Object.hasOwn(term.own, key) ? term.own[key] : ABSENT;
        const mayBeEmpty = own instanceof Deferred && own.role === 'structure';
        if (own !== ABSENT && term.ownKeysWin && !mayBeEmpty) return own;
        // A mapping's sources may ask for its own keys. They get them as written, since the merge waits for them.
        const task = this.stepOf(term);
        if (!task.isSettled && (own !== ABSENT || isGuess)) {
          yield { tentative: task };
          if (!task.isSettled) return own;
        }
      }
      term = yield* this.next(term as Node);
    }
    const holder = term instanceof Mapping ? term.entries : term instanceof List ? term.items : term;
    if (isMapping(holder) || Array.isArray(holder))
      return Object.hasOwn(holder, key) ? (holder as Entries)[key] : ABSENT;
    return holder === ABSENT ? ABSENT : readMember(holder, key, attempt);
  }

  /** One step from a node that is not open towards what it stands for. */
  *next(node: Node): Work<Term> {
    if (node instanceof Scalar) return node.value;
    if (node instanceof Control) return node.content;
    if (node instanceof Mapping) return (node.call ??= callOf(node));
    const task = this.stepOf(node as Deferred);
    if (!task.isSettled) yield [task];
    return task.result();
  }

  private stepOf(node: Deferred): Task<Term> {
    return (node.step ??= new Task(node.place, this.evaluate(node)));
  }

  // A generator, so that what `evaluate` throws before its first pause is thrown inside the task.
  private *evaluate(node: Deferred): Work<Term> {
    return yield* node.evaluate(this.contextOf(node));
  }

  private wholeOf(node: Node): Task {
    return (node.whole ??= new Task(node.place, isOpen(node) ? this.build(node as Mapping | List) : this.follow(node)));
  }

  private *follow(node: Node): Work {
    let next: Term;
    try {
      next = yield* this.next(node);
    } catch (error) {
      // A merge source failed. The mapping's own entries may have faults that do not follow from that.
      if (error === SKIPPED && node instanceof Unfinished && (node.ownKeysWin || this.isDry)) {
        yield* this.build(new Mapping(node.place, node.own));
      }
      throw error;
    }
    return next instanceof Node ? yield* this.value(next) : next;
  }

  private *build(node: Mapping | List): Work {
    const terms = node instanceof List ? node.items : Object.values(node.entries);
    const tasks: Task[] = [];
    for (const term of terms) if (term instanceof Node) tasks.push(this.wholeOf(term));
    yield tasks;

    if (node instanceof List) return terms.map(settledValue).filter((item) => item !== ABSENT);
    const result = { ...node.entries };
    for (const key of Object.keys(result)) {
      const term = result[key];
      if (term instanceof Node && (result[key] = settledValue(term)) === ABSENT) delete result[key];
    }
    return result;
  }
}

export function isOpen(term: Term): boolean {
  return !(term instanceof Node) || term instanceof List || (term instanceof Mapping && !term.isPathObject);
}

function settledValue(term: Term): unknown {
  return term instanceof Node ? term.whole?.result() : term;
}

function callOf(pathObject: Mapping): Deferred {
  const { place } = pathObject;
  return new Deferred(place, 'leaf', (context) => fillPathObject(pathObject, [place.scope.rules.pathKey], context));
}
