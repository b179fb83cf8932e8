import fc from 'fast-check';
import { loadSync } from '../../src';
import { seeded } from '../support/random';

const key = fc.constantFrom('a', 'b', 'c', 'a.b', '0', 'length', '__proto__');
const path = fc.array(key, { minLength: 1, maxLength: 3 }).map((keys) => keys.join('.'));
const text = fc
  .array(
    fc.oneof(
      { arbitrary: path.map((one) => `\${self:${one}}`), weight: 4 },
      fc.constantFrom('-', '$', '}', '\\', '${X}'),
    ),
    { minLength: 1, maxLength: 3 },
  )
  .map((parts) => parts.join(''));
const scalar = fc.constantFrom(1, 2.5, 0, true, false, null, '', 'x');
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    scalar,
    scalar,
    text,
    fc.array(tie('value'), { maxLength: 2 }),
    fc.dictionary(key, tie('value'), { maxKeys: 4 }),
  ),
}));

function outcomeOf(source) {
  try {
    return { value: loadSync(source, { onWarning: () => undefined }) };
  } catch (error) {
    return { problems: error.problems.map(({ code, path }) => [code, path]) };
  }
}

// A bare ${self:a.b} takes a short cut. A space before the brace means the same, and goes through the full reader.
test('a reference gives the same with and without a space before its brace', () => {
  let loaded = 0;
  fc.assert(
    fc.property(fc.record({ a: value, b: value, c: value, last: text }), (document) => {
      const source = JSON.stringify(document);
      const outcome = outcomeOf(source);
      if ('value' in outcome) loaded++;
      const spaced = outcomeOf(source.replace(/(\$\{self:[\w.]+)\}/g, '$1 }'));
      expect(JSON.stringify(spaced).replaceAll(' }', '}')).toBe(JSON.stringify(outcome));
    }),
    seeded(1500),
  );
  expect(loaded).toBeGreaterThan(100);
});
