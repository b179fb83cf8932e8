import { keyPathOf } from '../../../tags/vocabulary/place.js';
import { escapeControls } from '../../core/problems/format.js';
import {
  alternativesOf,
  isResult,
  runTimeTypeOf,
  type CallShape,
  type Part,
  type Result,
  type Shape,
  type Subject,
} from './shape.js';

// Writes a configuration's calls out as TypeScript that is never run, with a table from its spans back to the YAML.
// Keys and strings go in only as JSON. Nothing here knows of the compiler.

/** What the type of the data says of a path in it. */
export interface Callee {
  /** The keys that the path stands for, as some may have dots in them. */
  readonly keys: readonly string[];
  readonly kind: 'value' | 'function' | 'class' | 'unknown';
  readonly overloads: number;
  readonly isGeneric: boolean;
}

/**
 * How to write a part so that the compiler looks past it: as `any`, without its run-time values, out of reach of
 * the check for unknown keys, or not at all.
 */
export type Rewrite = 'any' | 'literals only' | 'spread' | 'drop';

/** A part of an argument. Its `id` is the index of its result and the keys that lead to it. */
export interface ArgumentSpan {
  readonly id: string;
  readonly part: Part;
  readonly key: string | undefined;
  readonly parent: ArgumentSpan | undefined;
  /** The key starts at `start`, and the value at `value`. */
  readonly start: number;
  readonly value: number;
  end: number;
}

export interface Statement {
  readonly index: number;
  readonly start: number;
  readonly end: number;
  readonly spans: readonly ArgumentSpan[];
  readonly uses: ReadonlySet<number>;
}

/** What the virtual file needs to know of the user's code. */
export interface Declarations {
  readonly header: string;
  /** The constant of the header whose type each document must fit. */
  readonly schemaName: string | undefined;
  calleeOf(path: string): Callee;
}

/** Aliases can repeat a mapping or list millions of times. Past this many repeated values, a repetition is `any`. */
const MAX_REPEATED_VALUES = 20_000;

/** The alternatives of a value that are written under a rewrite. */
export function writtenOptions({ shape }: Part, rewrite: Rewrite | undefined): readonly Shape[] {
  if (rewrite === 'any') return [];
  return alternativesOf(shape).filter((option) => rewrite !== 'literals only' || !runTimeTypeOf(option));
}

export const isIdentifier = (key: string): boolean => /^[A-Za-z_$][\w$]*$/.test(key);

/** Generated code, as it grows. The value of the nth result is `v${n}`, and `r${n}` before it is awaited. */
export class VirtualFile {
  text: string;
  private readonly indexes: ReadonlyMap<Subject, number>;
  private repeatedValues = 0;

  constructor(
    private readonly subjects: readonly Subject[],
    private readonly declarations: Declarations,
  ) {
    this.text = declarations.header;
    this.indexes = new Map(subjects.map((subject, index) => [subject, index]));
  }

  /** Writes the statement of a result. A rewrite whose id is the result's index makes the whole result `any`. */
  declare(index: number, rewrites: ReadonlyMap<string, Rewrite>): Statement {
    const statement = this.statement(`let r${index} = `, index, rewrites);
    this.text += `declare const v${index}: Awaited<typeof r${index}>;\n`;
    return statement;
  }

  /** Writes the same call again with other rewrites, for an `OverloadProbe`. */
  repeat(index: number, rewrites: ReadonlyMap<string, Rewrite>): Statement {
    return this.statement('', index, rewrites);
  }

  private statement(lead: string, index: number, rewrites: ReadonlyMap<string, Rewrite>): Statement {
    const subject = this.subjects[index];
    const writing: Writing = { rewrites, spans: [], uses: new Set(), seen: new Set(), subject };
    this.text += lead;
    const start = this.text.length;
    if (rewrites.has(String(index))) this.text += 'any';
    else if (subject.kind === 'call') this.call(subject, String(index), writing);
    else if (subject.kind === 'member') this.text += this.nameOf(subject.of, writing) + accessOf(subject.keys);
    else this.arguments(`fits<typeof ${this.declarations.schemaName}>(`, subject.args, String(index), writing);
    this.text += ';\n';
    return { index, start, end: this.text.length, spans: writing.spans, uses: writing.uses };
  }

  private call(call: CallShape, id: string, writing: Writing): void {
    const callee = this.declarations.calleeOf(call.path);
    const target = `data${accessOf(callee.keys)}`;
    const how = usageOf(call, callee);
    if (how === 'unknown' || how === 'value') return void (this.text += how === 'value' ? target : 'any');
    // `bind` sees only the last of several overloads.
    if (call.partial && (callee.overloads > 1 || callee.isGeneric)) return void (this.text += 'any');
    let opening = how === 'new' ? `new ${target}(` : `${target}(`;
    if (call.partial) opening = `${how === 'new' ? `made(${target})` : target}.bind(any, `;
    this.arguments(opening, call.args, id, writing);
  }

  private arguments(opening: string, args: readonly Part[], id: string, writing: Writing): void {
    this.text += opening;
    for (const [index, part] of args.entries()) this.part(part, `${id}/${index}`, undefined, undefined, writing);
    this.text += ')';
  }

  private part(
    part: Part,
    id: string,
    key: string | undefined,
    parent: ArgumentSpan | undefined,
    writing: Writing,
  ): void {
    const rewrite = writing.rewrites.get(id);
    if (rewrite === 'drop') return;
    if (rewrite === 'spread') this.text += '...{ ';
    const start = this.text.length;
    // Written bare, `__proto__` would set the prototype.
    if (key !== undefined) this.text += key === '__proto__' ? '["__proto__"]: ' : `${literalOf(key)}: `;
    const span = { id, part, key, parent, start, value: this.text.length, end: start };
    writing.spans.push(span);
    // An item that is left out of a list leaves no gap there.
    const isItem = key === undefined && parent !== undefined;
    const options = writtenOptions(part, rewrite).filter(({ kind }) => kind !== 'absent' || !isItem);
    if (options.length === 0) this.text += wildcardFor(span);
    for (const [index, option] of options.entries()) {
      const hasNext = index < options.length - 1;
      if (hasNext) this.text += 'any ? ';
      this.value(option, span, index === 0 ? id : `${id}|${index}`, writing);
      if (hasNext) this.text += ' : ';
    }
    span.end = this.text.length;
    this.text += rewrite === 'spread' ? ' }, ' : ', ';
  }

  private value(shape: Shape, span: ArgumentSpan, id: string, writing: Writing): void {
    if (shape.kind === 'list' && this.mayWrite(shape, shape.items.length, writing)) {
      this.text += '[';
      for (const [index, item] of shape.items.entries()) this.part(item, `${id}/${index}`, undefined, span, writing);
      this.text += ']';
    } else if (shape.kind === 'mapping' && this.mayWrite(shape, shape.entries.size, writing)) {
      this.text += '{ ';
      for (const [key, part] of shape.entries) this.part(part, `${id}/${JSON.stringify(key)}`, key, span, writing);
      this.text += '}';
    } else if (isResult(shape) && !this.isUntyped(shape)) this.result(shape, span, writing);
    // A generic call must not infer `never` for a value that is only unknown.
    else this.text += scalarOf(shape) ?? (this.isGeneric(writing.subject) ? 'any' : wildcardFor(span));
  }

  private isUntyped(result: Result): boolean {
    return result.kind === 'member'
      ? this.isUntyped(result.of)
      : this.declarations.calleeOf(result.path).kind === 'unknown';
  }

  private isGeneric(subject: Subject): boolean {
    return subject.kind === 'call' && this.declarations.calleeOf(subject.path).isGeneric;
  }

  private mayWrite(collection: Shape, size: number, { seen, subject }: Writing): boolean {
    // A generic call would infer its type from the known keys alone. A schema can still check those keys.
    if (collection.kind === 'mapping' && collection.isOpen && subject.kind !== 'document') return false;
    if (seen.has(collection)) return (this.repeatedValues += size) <= MAX_REPEATED_VALUES;
    seen.add(collection);
    return true;
  }

  /** A generic call is written again inside the call that holds it, so that TypeScript infers from the expected type. */
  private result(result: Result, { part }: ArgumentSpan, writing: Writing): void {
    const name = this.nameOf(result, writing);
    const id = String(this.indexes.get(result));
    const isInline = result.kind === 'call' && this.isGeneric(result) && isWrittenAt(result, part);
    if (!isInline || writing.rewrites.has(id)) return void (this.text += name);
    this.text += 'await ';
    // Its arguments have their spans in its own statement.
    this.call(result, id, { ...writing, spans: [], subject: result });
  }

  private nameOf(result: Result, { uses }: Writing): string {
    const index = this.indexes.get(result) as number;
    uses.add(index);
    return `v${index}`;
  }
}

interface Writing {
  readonly rewrites: ReadonlyMap<string, Rewrite>;
  readonly spans: ArgumentSpan[];
  readonly uses: Set<number>;
  /** The mappings and lists that the statement has written so far. */
  readonly seen: Set<Shape>;
  readonly subject: Subject;
}

/** Whether a call is written where it is used, and does not come there by an alias or a reference. */
export const isWrittenAt = (call: CallShape, { slot }: Part): boolean => keyPathOf(call.place) === keyPathOf(slot);

/**
 * A value that fits every type. Inside a list it is `never`, because an item with `any` in it absorbs the types of the
 * other items, and so hides their errors.
 */
function wildcardFor({ key, parent }: ArgumentSpan): 'any' | 'never' {
  if (!parent) return 'any';
  return key === undefined ? 'never' : wildcardFor(parent);
}

function scalarOf(shape: Shape): string | undefined {
  if (shape.kind === 'literal') return literalOf(shape.value);
  if (shape.kind === 'typed') return runTimeTypeOf(shape) ?? `new ${shape.type}(0 as never)`;
  return shape.kind === 'absent' ? 'absent' : undefined;
}

/** What a load would do with a callee. */
export function usageOf(call: CallShape, { kind }: Callee): 'unknown' | 'value' | 'call' | 'new' {
  if (kind === 'unknown') return kind;
  const isAsked = call.args.length > 0 || call.call || call.partial || call.new;
  if (kind === 'value' ? !isAsked : call.call === false && !call.partial) return 'value';
  return (call.new ?? kind === 'class') ? 'new' : 'call';
}

/** A path that leads to nothing fails the load, so each step may be taken to be there. */
const accessOf = (keys: readonly string[]): string =>
  keys
    .map((key) => (isIdentifier(key) ? `.${key}!` : `[${/^(?:0|[1-9]\d*)$/.test(key) ? key : literalOf(key)}]!`))
    .join('');

export const literalOf = (value: unknown): string =>
  typeof value === 'string' ? JSON.stringify(value).replace(/[\u2028\u2029]/g, escapeControls) : String(value);
