import { copyMapping, isMapping, setKey, type Entries } from '../keys/mapping.js';
import type { Place } from './place.js';
import type { Context } from './tag.js';
import type { Choice, Variable } from './template.js';
import { isThunk, type Thunk } from './thunk.js';
import type { Future, Work } from './work.js';

/**
 * A part of a configuration during the pass: a node if work remains on it, and otherwise the finished value.
 * Only nodes are ever evaluated, which is why a value from outside can never be taken for syntax.
 */
export type Term = unknown;

/** What a key that is not there gives. `null` and `undefined` are values. */
export const ABSENT = Symbol('absent');

export abstract class Node {
  /** Its complete value, once something has asked for it. */
  whole: Future | undefined = undefined;

  constructor(readonly place: Place) {}
}

/**
 * A scalar that knows its place. A traced pass wraps every scalar so. A plain load wraps only a whole file that is a
 * scalar, for the sake of a warning.
 */
export class Scalar extends Node {
  constructor(
    place: Place,
    readonly value: unknown,
  ) {
    super(place);
  }
}

/** In a traced pass, a value or a part of one that a variable or a call supplied. Its place is that of the supplier. */
export class Supplied extends Scalar {
  private parts: Entries | Term[] | undefined = undefined;

  constructor(
    readonly supplier: Node,
    value: unknown,
  ) {
    super(supplier.place, value);
  }

  /** What it holds, each part supplied likewise. Getters are left to whoever reads them. */
  get inner(): unknown {
    const { supplier, value } = this;
    if (!Array.isArray(value) && !isMapping(value)) return value;
    if (!this.parts) {
      this.parts = Array.isArray(value) ? [] : {};
      for (const key of Object.keys(value)) {
        const own = Object.getOwnPropertyDescriptor(value, key) ?? {};
        const part: unknown = own.value;
        Object.defineProperty(
          this.parts,
          key,
          part === undefined ? own : { ...own, value: new Supplied(supplier, part) },
        );
      }
    }
    return this.parts;
  }
}

/** What `term` gave, with a record of that if the pass is traced and the value came from outside. */
export function suppliedBy(term: Term, value: Term, isTraced: boolean): Term {
  if (!isTraced || !(term instanceof Node) || value instanceof Node || value === ABSENT) return value;
  return new Supplied(term instanceof Supplied ? term.supplier : term, value);
}

export class Pending {
  constructor(
    readonly key: string,
    readonly node: Node,
  ) {}
}

export class Mapping extends Node {
  /** The call that a path object stands for, once it is needed. */
  call: Deferred | undefined = undefined;
  /** Its entries that are nodes, if whoever made it has seen them already. */
  pending: readonly Pending[] | undefined = undefined;
  /** Each key that was made from a variable, and how it was written, which is how messages show it. */
  spellings: Map<string, string> | undefined = undefined;
  /** The nodes that `finish` wrote over. */
  private displaced: readonly Pending[] | undefined = undefined;

  constructor(
    place: Place,
    private stored: Entries,
    readonly isPathObject = false,
    /** The layers it was merged from, earliest first. */
    readonly parts?: readonly Term[],
  ) {
    super(place);
  }

  /** Its entries as terms. They are to be asked for again after any wait. */
  get entries(): Entries {
    if (this.displaced) {
      this.stored = copyMapping(this.stored);
      for (const { key, node } of this.displaced) setKey(this.stored, key, node);
      this.displaced = undefined;
    }
    return this.stored;
  }

  /** One entry: its term, or once the mapping is finished its value. Unlike `entries`, this never copies. */
  latest(key: string): Term {
    return Object.hasOwn(this.stored, key) ? this.stored[key] : ABSENT;
  }

  /**
   * Writes the values over the entries, and gives that object as the result. The nodes are remembered, and `entries`
   * restores them in a copy in the rare case that it is asked again.
   */
  finish(pending: readonly Pending[], values: readonly unknown[]): Entries {
    const result = this.stored;
    this.displaced = pending;
    pending.forEach(({ key }, index) => {
      if (values[index] === ABSENT) delete result[key];
      else result[key] = values[index];
    });
    return result;
  }
}

export class List extends Node {
  private kept: readonly Term[] | null | undefined = undefined;

  constructor(
    place: Place,
    readonly items: readonly Term[],
    /** The lists it was joined from, earliest first. */
    readonly parts?: readonly Term[],
  ) {
    super(place);
  }

  /** Its items as the result numbers them, without those that `!reset` removes. `null` if a variable may remove one. */
  get numbered(): readonly Term[] | null {
    if (this.kept === undefined)
      this.kept = this.items.some(mayBeLeftOut) ? null : this.items.filter((item) => !isReset(item));
    return this.kept;
  }
}

/** `empty` is a layer that adds nothing, and `inner patch` a mapping inside a `!patch`. */
export type Effect = 'override' | 'append' | 'reset' | 'patch' | 'inner patch' | 'empty';

/** A value that tells a merge how to treat the layers before it. */
export class Control extends Node {
  constructor(
    place: Place,
    readonly effect: Effect,
    readonly content: Term,
  ) {
    super(place);
  }

  /** The same control with other content, for a merged value that is a layer of a later merge. */
  around(content: Term, place: Place): Control {
    return new (this.constructor as typeof Control)(place, this.effect, content);
  }
}

/** `replace` is what `shallow` does below the top level. `merge` replaces lists, and `deep` joins them. */
export type Strategy = 'replace' | 'shallow' | 'merge' | 'deep';

/** A control that works out the merged value itself, from what the layers before it give. */
export abstract class Patch extends Control {
  /** The mapping that it was written as. `content` is what it gives with nothing under it. */
  abstract readonly changes: Term;
  abstract applyTo(earlier: Term, strategy: Strategy, context: Context): Work<Term>;
}

/** Merges go through structure, such as an import. A leaf, such as a call, is replaced whole and never runs. */
export type Role = 'structure' | 'leaf';

/** How a variable got its value, kept by a traced pass. */
export interface VariableTrace {
  readonly variable: Variable;
  /** The source or literal that answered, and its answer. */
  readonly choice: Choice;
  readonly term: Term;
}

/** A thunk at one place of one load. */
export class Deferred extends Node {
  /** Its evaluation, once something has asked for it. */
  step: Future<Term> | undefined = undefined;
  traces: VariableTrace[] | undefined = undefined;
  /** For a string: whether it is all that a tag holds, or somewhere inside the arguments of a call. */
  heldBy: 'tag' | 'call' | undefined = undefined;

  constructor(
    place: Place,
    readonly role: Role,
    readonly evaluate: (context: Context) => Work<Term>,
    /** What the file says here, and for a tag the content that `evaluate` works on. */
    readonly written?: string | Thunk,
    readonly content?: Term,
  ) {
    super(place);
  }
}

/** A leaf that may give another node, as `${self:a}` does. Every other leaf gives a finished value. */
export class Pointer extends Deferred {}

/** A variable whose last fallback is `undefined`. It may give `ABSENT`, as if its line were not written. */
export class OptionalVariable extends Pointer {}

/** Whether a term is an `OptionalVariable`, or a cast or `!override` of one. Nothing is evaluated to know. */
export function mayBeLeftOut(term: Term): boolean {
  if (term instanceof OptionalVariable) return true;
  if (!(term instanceof Deferred || term instanceof Control) || !(term.content instanceof OptionalVariable))
    return false;
  return term instanceof Control || /^!!(?:int|float|bool)$|^!override$/.test(tagOf(term));
}

/** A mapping whose keys are not all known yet, as it has merge keys or variables in keys. */
export class Unfinished extends Deferred {
  constructor(
    place: Place,
    evaluate: (context: Context) => Work<Term>,
    /** The entries that are known, and whether they are sure to stay as they are. */
    readonly own: Entries,
    readonly ownKeysWin: boolean,
  ) {
    super(place, 'structure', evaluate);
  }
}

export function entriesOf(term: Term): Entries | undefined {
  if (term instanceof Mapping) return term.entries;
  if (term instanceof Supplied) term = term.inner;
  return isMapping(term) ? term : undefined;
}

export function itemsOf(term: Term): readonly Term[] | undefined {
  if (term instanceof List) return term.items;
  if (term instanceof Supplied) term = term.inner;
  return Array.isArray(term) ? (term as Term[]) : undefined;
}

/** A key of a mapping as its file has it. */
export function keyAsWritten(holder: Term, key: string): string {
  return (holder instanceof Mapping && holder.spellings?.get(key)) || key;
}

/** A finished mapping as a node, so that it keeps its place in a merge. */
export function placed(term: Term, place: Place): Term {
  if (!isMapping(term)) return term;
  const mapping = new Mapping(place, term);
  mapping.pending = NOTHING_PENDING;
  return mapping;
}

const NOTHING_PENDING: readonly Pending[] = [];

/** Whether a term is a `!reset`, which can be told without evaluating it. */
export function isReset(term: Term): boolean {
  if (term instanceof Control) return term.effect === 'reset';
  return (
    term instanceof Deferred && term.role === 'structure' && isThunk(term.written) && term.written.tag === '!reset'
  );
}

/** An opened term as a value of the same kind, to name that kind in a message. */
export function contentOf(term: Term): unknown {
  return entriesOf(term) ?? itemsOf(term) ?? (term instanceof Scalar ? term.value : term);
}

/** The tag that a term was written with, or nothing. */
export const tagOf = (term: Term): string =>
  term instanceof Deferred && isThunk(term.written) ? term.written.tag : '';
