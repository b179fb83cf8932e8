import { escapeControls } from '../../core/problems/format.js';
import {
  alternativesOf,
  isResult,
  isRunTimeText,
  UNKNOWN_SHAPE,
  type CallShape,
  type Part,
  type Result,
  type Shape,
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
 * How to write a part so that the compiler looks past it: as `any`, without its run-time text, out of reach of the
 * check for unknown keys, or not at all.
 */
export type Rewrite = 'any' | 'no text' | 'spread' | 'drop';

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

/** Values that aliases repeat are written out each time, so there is an end to that. */
const MAX_SPANS = 100_000;

export const headerFor = (specifier: string): string => `export {};
type Module = typeof import(${JSON.stringify(specifier)});
declare const data: Module extends { default: infer Default } ? Default : Module;
declare const whole: Module, any: any, string: string, number: number, boolean: boolean;
declare function made<A extends unknown[], T>(type: new (...args: A) => T): (...args: A) => T;
`;

export const isIdentifier = (key: string): boolean => /^[A-Za-z_$][\w$]*$/.test(key);

/** Generated code, as it grows. The value of the nth result is `v${n}`, and `r${n}` before it is awaited. */
export class VirtualFile {
  private spanCount = 0;
  private readonly indexes: ReadonlyMap<Shape, number>;

  constructor(
    public text: string,
    private readonly results: readonly Result[],
    private readonly calleeOf: (path: string) => Callee,
  ) {
    this.indexes = new Map(results.map((result, index) => [result, index]));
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
    const result = this.results[index];
    const writing: Writing = { rewrites, spans: [], uses: new Set() };
    this.text += lead;
    const start = this.text.length;
    if (rewrites.has(String(index))) this.text += 'any';
    else if (result.kind === 'call') this.call(result, String(index), writing);
    else this.text += this.nameOf(result.of, writing) + accessOf(result.keys);
    this.text += ';\n';
    return { index, start, end: this.text.length, spans: writing.spans, uses: writing.uses };
  }

  private call(call: CallShape, id: string, writing: Writing): void {
    const callee = this.calleeOf(call.path);
    const target = `data${accessOf(callee.keys)}`;
    const how = usageOf(call, callee);
    if (how === 'unknown' || how === 'value') return void (this.text += how === 'value' ? target : 'any');
    // `bind` sees only the last of several overloads.
    if (call.partial && (callee.overloads > 1 || callee.isGeneric)) return void (this.text += 'any');
    if (call.partial) this.text += `${how === 'new' ? `made(${target})` : target}.bind(any, `;
    else this.text += how === 'new' ? `new ${target}(` : `${target}(`;
    for (const [index, part] of call.args.entries()) this.part(part, `${id}/${index}`, undefined, undefined, writing);
    this.text += ')';
  }

  private part(
    part: Part,
    id: string,
    key: string | undefined,
    parent: ArgumentSpan | undefined,
    writing: Writing,
  ): void {
    const rewrite = ++this.spanCount > MAX_SPANS ? 'any' : writing.rewrites.get(id);
    if (rewrite === 'drop') return;
    if (rewrite === 'spread') this.text += '...{ ';
    const start = this.text.length;
    // Written bare, `__proto__` would set the prototype.
    if (key !== undefined) this.text += key === '__proto__' ? '["__proto__"]: ' : `${literalOf(key)}: `;
    const span = { id, part, key, parent, start, value: this.text.length, end: start };
    writing.spans.push(span);
    const options = alternativesOf(part.shape).filter((option) => rewrite !== 'no text' || !isRunTimeText(option));
    for (const [index, option] of (rewrite === 'any' || options.length === 0 ? [UNKNOWN_SHAPE] : options).entries()) {
      const hasNext = rewrite !== 'any' && index < options.length - 1;
      if (hasNext) this.text += 'any ? ';
      this.value(option, span, index === 0 ? id : `${id}|${index}`, writing);
      if (hasNext) this.text += ' : ';
    }
    span.end = this.text.length;
    this.text += rewrite === 'spread' ? ' }, ' : ', ';
  }

  private value(shape: Shape, span: ArgumentSpan, id: string, writing: Writing): void {
    if (shape.kind === 'list') {
      this.text += '[';
      for (const [index, item] of shape.items.entries()) this.part(item, `${id}/${index}`, undefined, span, writing);
      this.text += ']';
    } else if (shape.kind === 'mapping' && !shape.isOpen) {
      this.text += '{ ';
      for (const [key, part] of shape.entries) this.part(part, `${id}/${JSON.stringify(key)}`, key, span, writing);
      this.text += '}';
    } else if (shape.kind === 'typed')
      this.text += /^[a-z]/.test(shape.type) ? shape.type : `new ${shape.type}(0 as never)`;
    else
      this.text +=
        shape.kind === 'literal' ? literalOf(shape.value) : isResult(shape) ? this.nameOf(shape, writing) : 'any';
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
