import { fillCall } from '../../../tags/fill/call.js';
import type { Callable } from '../../../tags/fill/constructors.js';
import { readPathObject } from '../../../tags/fill/path-object.js';
import { copyMapping, isMapping, type Entries } from '../../../tags/keys/mapping.js';
import { readMember, readOwn } from '../../../tags/keys/member.js';
import { numberedItems } from '../../../tags/merge/items.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import {
  ABSENT,
  Control,
  Deferred,
  List,
  Mapping,
  Node,
  Pending,
  Pointer,
  Scalar,
  suppliedBy,
  Unfinished,
  type Term,
} from '../../../tags/vocabulary/term.js';
import { Future, type Work } from '../../../tags/vocabulary/work.js';
import { bindIfMethod } from './methods.js';
import type { Mode } from './mode.js';

/** Evaluates terms on demand. Each node keeps its futures, so nothing is evaluated twice and results are shared. */
export class Evaluator {
  constructor(
    private readonly contextOf: (node: Deferred) => Context,
    private readonly mode: Mode,
  ) {}

  *value(term: Term): Work {
    if (!(term instanceof Node)) return term;
    const future = this.wholeOf(term);
    if (!future.isSettled) yield [future];
    return future.result();
  }

  *layer(term: Term, stopsAtMerge = false): Work<Term> {
    while (term instanceof Deferred && term.role === 'structure' && !(stopsAtMerge && term instanceof Unfinished)) {
      const future = this.stepOf(term);
      if (!future.isSettled) yield [future];
      term = future.result();
    }
    return term;
  }

  *open(term: Term): Work<Term> {
    while (!isOpen(term)) term = yield* this.next(term as Node);
    return term;
  }

  *child(term: Term, key: string, isGuess: boolean, context: Context): Work<Term> {
    const start = term;
    while (!isOpen(term)) {
      if (term instanceof Unfinished) {
        const own = Object.hasOwn(term.own, key) ? term.own[key] : ABSENT;
        const mayBeEmpty = own instanceof Deferred && own.role === 'structure';
        if (own !== ABSENT && term.ownKeysWin && !mayBeEmpty) return own;
        // A mapping's sources may ask for its own keys. They get them as written, since the merge waits for them.
        const future = this.stepOf(term);
        if (!future.isSettled && (own !== ABSENT || isGuess)) {
          yield { tentative: future };
          if (!future.isSettled) return own;
        }
      }
      term = yield* this.next(term as Node);
    }
    let holder: Term = term;
    if (term instanceof Mapping) holder = term.entries;
    else if (term instanceof List) holder = term.numbered ?? (yield* numberedItems(term, Number(key), context));
    if (holder === ABSENT) return ABSENT;
    const isPlain = isMapping(holder) || Array.isArray(holder);
    let child = isPlain ? readOwn(holder as object, key, context) : readMember(holder, key, context);
    if (typeof child === 'function' && !isPlain) child = bindIfMethod(holder, key, child as Callable);
    // A getter or an instance may hold a secret where a search of the load's values would not find it.
    if (typeof child === 'string' && !isPlain) context.conceal(child);
    return suppliedBy(start, child, context.isTraced);
  }

  /** Evaluates one step of a node whose kind is not known yet, such as a variable, an import or a call. */
  private *next(node: Node): Work<Term> {
    if (node instanceof Scalar) return node.value;
    if (node instanceof Control) return node.content;
    if (node instanceof Mapping) return (node.call ??= callOf(node));
    const future = this.stepOf(node as Deferred);
    if (!future.isSettled) yield [future];
    return future.result();
  }

  private stepOf(node: Deferred): Future<Term> {
    if (!node.step) this.mode.onEvaluate?.(node);
    return (node.step ??= new Future(node.place, () => node.evaluate(this.contextOf(node))));
  }

  private wholeOf(node: Node): Future {
    if (node instanceof Deferred && node.role === 'leaf' && !(node instanceof Pointer)) return this.stepOf(node);
    return (node.whole ??= new Future(node.place, () => this.complete(node)));
  }

  private complete(node: Node): Work {
    if (node instanceof List) return this.buildList(node);
    return node instanceof Mapping && !node.isPathObject ? this.buildMapping(node) : this.follow(node);
  }

  private *follow(node: Node): Work {
    if (!(node instanceof Deferred)) return yield* this.value(yield* this.next(node));
    const step = this.stepOf(node);
    if (!step.isSettled) yield [step];
    // A merge source failed. The mapping's own entries are still evaluated, to report their errors too.
    if (step.state === 'failed' && node instanceof Unfinished && (node.ownKeysWin || this.mode.isDry)) {
      yield* this.buildMapping(new Mapping(node.place, copyMapping(node.own)));
    }
    const next = step.result();
    return next instanceof Node ? yield* this.value(next) : next;
  }

  private *buildList({ items }: List): Work {
    yield items.filter((item) => item instanceof Node).map((item) => this.wholeOf(item));
    const values = items.map((item) => (item instanceof Node ? this.wholeOf(item).result() : item));
    return values.includes(ABSENT) ? values.filter((value) => value !== ABSENT) : values;
  }

  private *buildMapping(mapping: Mapping): Work {
    const pending = mapping.pending ?? pendingIn(mapping.entries);
    yield pending.map(({ node }) => this.wholeOf(node));
    return mapping.finish(
      pending,
      pending.map(({ node }) => this.wholeOf(node).result()),
    );
  }
}

function isOpen(term: Term): boolean {
  return !(term instanceof Node) || term instanceof List || (term instanceof Mapping && !term.isPathObject);
}

function pendingIn(entries: Entries): Pending[] {
  const pending: Pending[] = [];
  for (const key of Object.keys(entries)) {
    const node = entries[key];
    if (node instanceof Node) pending.push(new Pending(key, node));
  }
  return pending;
}

function callOf(pathObject: Mapping): Deferred {
  function* evaluate(context: Context): Work {
    return yield* fillCall(yield* readPathObject(pathObject, [context.rules.pathKey], context), context);
  }
  return new Deferred(pathObject.place, 'leaf', evaluate, undefined, pathObject);
}
