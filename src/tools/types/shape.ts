import type { Place } from '../../../tags/vocabulary/place.js';
import type { Call } from '../../../tags/vocabulary/tag.js';

// What is known of a configuration's values without running code or asking the environment.

export type Shape =
  | { readonly kind: 'literal'; readonly value: string | number | boolean | null | undefined }
  /** `string` is text that is known only at run time. */
  | { readonly kind: 'typed'; readonly type: 'string' | 'number' | 'boolean' | 'Date' | 'RegExp' | 'Uint8Array' }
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
}

export interface MemberShape {
  readonly kind: 'member';
  readonly of: Result;
  readonly keys: readonly string[];
  readonly place: Place;
}

export interface Description {
  readonly root: Shape;
  /** A result comes after the results that it uses. */
  readonly results: readonly Result[];
}

export const UNKNOWN_SHAPE: Shape = { kind: 'unknown' };
export const TEXT_SHAPE: Shape = { kind: 'typed', type: 'string' };

export const isResult = (shape: Shape): shape is Result => shape.kind === 'call' || shape.kind === 'member';
export const isRunTimeText = (shape: Shape): boolean => shape.kind === 'typed' && shape.type === 'string';
export const alternativesOf = (shape: Shape): readonly Shape[] => (shape.kind === 'either' ? shape.options : [shape]);

export function either(shapes: readonly Shape[]): Shape {
  const options = [...new Set(shapes.flatMap(alternativesOf))];
  if (options.length === 0 || options.some(({ kind }) => kind === 'unknown')) return UNKNOWN_SHAPE;
  return options.length === 1 ? options[0] : { kind: 'either', options };
}
