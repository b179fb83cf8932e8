/** `AbortSignal`, for a program that has Node's types or the DOM's. One with neither still compiles. */
export type Signal = typeof globalThis extends { AbortSignal: { prototype: infer S } }
  ? S
  : { readonly aborted: boolean };

/** What a tag or source of yours is told about the place where it is used. */
export interface CallContext {
  /** The absolute path of the file, if the YAML came from one. */
  readonly file: string | undefined;
  /** The key path in the result, as `a.b.0`. */
  readonly path: string;
  /** The values that `${opt:}` gives here. */
  readonly opt: Readonly<Record<string, unknown>>;
  /** The load's `signal`, to pass on to anything slow. */
  readonly signal: Signal | undefined;
}

/** Gets the tag's resolved content: text, a list or a mapping. It may be async. */
// Declared as a method so that a function may name the type of content it expects.
export type TagFunction = { run(value: unknown, context: CallContext): unknown }['run'];

/** Answers `${name(parameters):address}`. It may be async; `undefined` or `null` lets a fallback answer. */
export type SourceFunction = (request: { address: string; parameters: unknown[] }, context: CallContext) => unknown;
