// yaml-import puts `_` before a key that is one of these, and programs read the keys it gave them.
const RESERVED = new Set(
  [
    // Keywords and literals of JavaScript
    'break case catch class const continue debugger default delete do else enum export extends false finally for',
    'function if implements import in instanceof interface let new null package private protected public return',
    'static super switch this throw true try typeof var void while with yield',
    // Words that its third edition set aside
    'abstract boolean byte char double final float goto int long native short synchronized throws transient volatile',
    // Some built-in names
    'Array Date Infinity Math NaN Number Object String arguments eval hasOwnProperty isFinite isNaN isPrototypeOf',
    'length name prototype toString undefined valueOf',
  ].flatMap((line) => line.split(' ')),
);

/** `rate-limits` as `rateLimits`. Letters outside ASCII are kept. */
export function camelKey(name: string): string {
  const words = name.match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  const key = words.map((word, index) => (index ? word.replace(/^./u, (first) => first.toUpperCase()) : word)).join('');
  return RESERVED.has(key) ? `_${key}` : key;
}
