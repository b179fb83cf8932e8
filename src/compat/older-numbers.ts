import { Type, types } from 'js-yaml-4';
import type { ScalarType } from '../core/schema/spec.js';

// The tools that the drop-ins replace read numbers with older versions of js-yaml, and their users' files rely on it.

const anyOf = (...forms: RegExp[]): RegExp => new RegExp(`^(?:${forms.map(({ source }) => source).join('|')})$`);
const digitsOf = (text: string): string => text.replace(/^[-+]|_/g, '');
const signed = (text: string, size: number): number => (text.startsWith('-') ? -size : size);
const base60 = (digits: string): number => digits.split(':').reduce((sum, part) => sum * 60 + parseFloat(part), 0);

const INTEGER_3 = anyOf(/[-+]?0(?:b[01_]+|x[\da-fA-F_]+|[0-7_]*)/, /[-+]?[1-9][\d_]*(?::[0-5]?\d)*/);
const FLOAT_3 = anyOf(
  /[-+]?(?:0|[1-9][\d_]*)(?:\.[\d_]*)?(?:[eE][-+]?\d+)?/,
  /\.[\d_]+(?:[eE][-+]?\d+)?/,
  /[-+]?\d[\d_]*(?::[0-5]?\d)+\.[\d_]*/,
);
const NOT_FINITE = anyOf(/[-+]?\.(?:inf|Inf|INF)/, /\.(?:nan|NaN|NAN)/);

/** js-yaml 3: `017` is octal, `1_000` is a thousand, `1:30` is ninety, and `0o17` and `09` are text. */
export const numbersOfVersion3: ScalarType[] = [
  {
    tag: types.int.tag,
    resolve: (text) => INTEGER_3.test(text) && !text.endsWith('_'),
    construct(text: string): number {
      const digits = digitsOf(text);
      if (digits === '0') return 0;
      return signed(text, digits.includes(':') ? base60(digits) : Number(digits.replace(/^0(?=\d)/, '0o')));
    },
  },
  {
    tag: types.float.tag,
    resolve: (text) => NOT_FINITE.test(text) || (FLOAT_3.test(text) && !text.endsWith('_')),
    construct: (text) => (NOT_FINITE.test(text) ? types.float.construct(text) : signed(text, base60(digitsOf(text)))),
  },
];

const GROUPED = anyOf(/[-+]?0[box][\da-fA-F_]+/, /[-+]?(?:\d[\d_]*(?:\.[\d_]*)?|\.[\d_]+)(?:[eE][-+]?\d+)?/);
const ungroup = (text: string): string =>
  text?.includes('_') && GROUPED.test(text) && !text.endsWith('_') ? text.replaceAll('_', '') : text;

/** js-yaml 4.1: as today, but `_` may stand between digits. */
export const numbersOfVersion41: ScalarType[] = [types.int, types.float].map((type) => ({
  tag: type.tag,
  resolve: (text) => type.resolve(ungroup(text)),
  construct: (text) => type.construct(ungroup(text)),
}));

/** A type that makes `dump` quote any text that these would read as a number. */
export function quoting(numbers: ScalarType[]): Type {
  return new Type('!number', {
    kind: 'scalar',
    resolve: (text) => numbers.some((type) => type.resolve(text as string)),
  });
}
