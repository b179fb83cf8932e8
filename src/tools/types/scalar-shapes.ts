import { classOf } from '../../../tags/keys/mapping.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import { contentOf, Node, type Term } from '../../../tags/vocabulary/term.js';
import { runTimeTypeOf, TEXT_SHAPE, UNKNOWN_SHAPE, type Shape } from './shape.js';

// The shapes of single values.

export const isAbsent = ({ kind }: Shape): boolean => kind === 'absent';
export const isNothingShape = (shape: Shape): boolean =>
  isAbsent(shape) || (shape.kind === 'literal' && (shape.value ?? null) === null);

/** Text from outside as a load gives it: the number or boolean that the option `validate` asks for here, if it does. */
export function converted(shape: Shape, context: Context): Shape {
  if (shape.kind === 'literal' && typeof shape.value === 'string')
    return scalarShape(context.convertBySchema(shape.value) ?? shape.value);
  // "1" is both a number and a boolean.
  return runTimeTypeOf(shape) === 'string' ? typeOfValue(context.convertBySchema('1') ?? '') : shape;
}

export function typeOfValue(value: unknown): Shape {
  const type = typeof value;
  return type === 'string' || type === 'number' || type === 'boolean' ? { kind: 'typed', type } : UNKNOWN_SHAPE;
}

export function isUnquotedDate(term: Term, context: Context): boolean {
  const value = contentOf(term);
  if (!(term instanceof Node) || typeof value !== 'string' || !/^\d{4}-\d\d?-\d\d?(?:$|[Tt\s]+\d)/.test(value))
    return false;
  return context.spelling(term.place) === value;
}

export function scalarShape(value: unknown): Shape {
  if (typeof value === 'string' && value.length > 1000) return TEXT_SHAPE;
  if (value === null || value === undefined || ['string', 'number', 'boolean'].includes(typeof value))
    return { kind: 'literal', value: value as string };
  const type = classOf(value);
  return type === 'Date' || type === 'RegExp' || type === 'Uint8Array' ? { kind: 'typed', type } : UNKNOWN_SHAPE;
}
