import type { Source } from './tag.js';

// Text with variables in it, as grammar.ts reads it.

export type Template = readonly (string | Variable)[];

export interface Variable {
  readonly written: string;
  /** Tried left to right. A variable that is itself a fallback adds its own choices. */
  readonly choices: readonly Choice[];
  /** The variables directly inside it, by where they start in `written`. */
  readonly nested: ReadonlyMap<number, Variable> | undefined;
  /** It is inside one that may stay as text, which then needs its value a second time. */
  isAskedTwice: boolean;
}

export type Choice = Reference | Literal;

export interface Reference {
  readonly written: string;
  /** `undefined` if it, or a variable in its address or parameters, is another tool's to resolve. */
  readonly source: Source | undefined;
  readonly parameters: readonly Literal[];
  readonly address: Template | undefined;
  readonly inlineOpt: readonly (readonly [string, Template])[];
  /** `:-` or `:?` follows it, so empty text is no answer. */
  readonly skipsEmpty: boolean;
  /** What follows `:?`, which is the error's message if there is no answer. */
  readonly requiredMessage: string | undefined;
}

export interface Literal {
  readonly written: string;
  readonly value: Template | number | boolean | null | undefined;
}

export function sourceOf(choice: Choice): Source | undefined {
  return 'source' in choice ? choice.source : undefined;
}

/** Whether a choice is the literal `undefined`, which leaves out the key or item that holds the variable. */
export function leavesOut(choice: Choice | undefined): boolean {
  return choice !== undefined && 'value' in choice && choice.value === undefined;
}
