import type { Place } from '../../../tags/vocabulary/place.js';
import type { Call } from '../../../tags/vocabulary/tag.js';

// What is known of a configuration's values without running code or asking the environment.

export type ScalarType = 'string' | 'number' | 'boolean';

export type Shape =
  /** A scalar has a `place` of its own if it is one of several options, and another layer wrote it. */
  | { readonly kind: 'literal'; readonly value: string | number | boolean | null | undefined; readonly place?: Place }
  /** A value of which only the type is known, such as the text of a variable. */
  | { readonly kind: 'typed'; readonly type: ScalarType | 'Date' | 'RegExp' | 'Uint8Array'; readonly place?: Place }
  /** No value: the key or item is left out. */
  | { readonly kind: 'absent' }
  | { readonly kind: 'unknown' }
  | { readonly kind: 'either'; readonly options: readonly Shape[] }
  | { readonly kind: 'list'; readonly items: readonly Part[] }
  /** An open mapping may have more keys. */
  | { readonly kind: 'mapping'; readonly entries: ReadonlyMap<string, Part>; readonly isOpen: boolean }
  | Result;

/** A value inside a list, a mapping or a call. */
export interface Part {
  readonly shape: Shape;
  /** Where its key or item is written. */
  readonly slot: Place;
  /** Where its value is written. That is another place if a reference leads to the value. */
  readonly place: Place;
}

/** What only the code can tell: the result of a call, or a member of one. */
export type Result = CallShape | MemberShape;

export interface CallShape extends Omit<Call, 'parameters'> {
  readonly kind: 'call';
  readonly args: readonly Part[];
  readonly place: Place;
  /** A `!patch` or an override has changed its arguments. */
  readonly isPatched: boolean;
}

export interface MemberShape {
  readonly kind: 'member';
  readonly of: Result;
  readonly keys: readonly string[];
  readonly place: Place;
}

/** A whole document. It is checked as the one argument of a function that takes the type of the setting `schema`. */
export interface DocumentShape {
  readonly kind: 'document';
  readonly args: readonly [Part];
  readonly place: Place;
}

/** What gets a statement in the virtual file. */
export type Subject = Result | DocumentShape;

export interface Description {
  /** What must fit the schema. */
  readonly documents: readonly DocumentShape[];
  /** What a load gives: the shape of the document, or of any one of several. */
  readonly root: Shape;
  /** A result comes after the results that it uses. */
  readonly results: readonly Result[];
}

export const UNKNOWN_SHAPE: Shape = { kind: 'unknown' };
export const ABSENT_SHAPE: Shape = { kind: 'absent' };
export const TEXT_SHAPE: Shape = { kind: 'typed', type: 'string' };

export const isResult = (shape: Shape): shape is Result => shape.kind === 'call' || shape.kind === 'member';
export const alternativesOf = (shape: Shape): readonly Shape[] => (shape.kind === 'either' ? shape.options : [shape]);

export function either(shapes: readonly Shape[]): Shape {
  const options = [...new Set(shapes.flatMap(alternativesOf))];
  if (options.length === 0 || options.some(({ kind }) => kind === 'unknown')) return UNKNOWN_SHAPE;
  return options.length === 1 ? options[0] : { kind: 'either', options };
}

/** The type of a string, number or boolean whose value is known only when the program runs. */
export function runTimeTypeOf(shape: Shape): ScalarType | undefined {
  if (shape.kind !== 'typed') return undefined;
  return shape.type === 'string' || shape.type === 'number' || shape.type === 'boolean' ? shape.type : undefined;
}

/** The value under a key of a mapping, or at an index of a list. */
export function partAt(shape: Shape, key: string | number): Part | undefined {
  for (const option of alternativesOf(shape)) {
    if (option.kind === 'list' && /^\d+$/.test(String(key))) return option.items.at(Number(key));
    if (option.kind === 'mapping' && option.entries.has(String(key))) return option.entries.get(String(key));
  }
  return undefined;
}
