// What we use of js-yaml 4 and it does not document. If one of these fails after an update, the file named has to follow.
import { yaml4 } from '../support/versions';

const reasonOf = (text, options = {}) => {
  try {
    return yaml4.load(text, options);
  } catch ({ name, reason, mark }) {
    return `${name} ${reason} at ${mark.position}`;
  }
};

test('`listener` hears each node open and close, with position, kind, tag, anchor and result (outline.ts)', () => {
  const events = [];
  const listener = (event, { position, kind, tag, anchor, result }) =>
    events.push(event === 'open' ? position : [position, kind, tag, anchor, result]);
  yaml4.load('[&a !!str x]', { listener });
  const item = [11, 'scalar', 'tag:yaml.org,2002:str', 'a', 'x'];
  const list = [12, 'sequence', null, null, ['x']];
  expect(events).toEqual([0, 0, 1, item, list, list]);
});

test('a listener that changes `state.tag` keeps a `!!merge` key from merging (deferMerges)', () => {
  const listener = (_, state) => state.tag?.endsWith(':merge') && (state.tag = '!');
  expect(yaml4.load('!!merge <<: { a: 1 }', { listener })).toEqual({ '<<': { a: 1 } });
});

test.each([
  ['[[[1]]]', { maxDepth: 2 }, /^YAMLException .*maxDepth.* at 1$/],
  ['a:\n\tb: 1\n c: 2', {}, /indent/],
  ['a\nb: 1', {}, /separator|implicit/],
  ['[${a}]', {}, /flow collection/],
])('the text of the `reason` for %j (syntax-fault.ts)', (text, options, reason) => {
  expect(reasonOf(text, options)).toMatch(reason);
});

test('a key is made by `toString` if it has a `Symbol.toStringTag`, and a list by joining (thunk.ts, marks.ts)', () => {
  const construct = () => ({ [Symbol.toStringTag]: 'Own', toString: () => 'own' });
  const schema = yaml4.CORE_SCHEMA.extend([new yaml4.Type('!own', { kind: 'scalar', construct })]);
  expect(Object.keys(yaml4.load('{ !own x: 1, [a, !own y ]: 2, { b: 1 }: 3 }', { schema }))).toEqual([
    'own',
    'a,own',
    '[object Object]',
  ]);
});

test('a scalar on the line after its tag is typed first, and a tag alone goes to the last type (js-yaml-3-and-4.ts)', () => {
  const typeOf = (kind) => new yaml4.Type('!t', { kind, construct: (content) => [kind, content] });
  const schema = yaml4.CORE_SCHEMA.extend([typeOf('scalar'), typeOf('sequence')]);
  expect(yaml4.load('a: !t\n  1.10\nb: !t', { schema })).toEqual({ a: ['scalar', 1.1], b: ['sequence', null] });
});

test('a schema shows its compiled types, and a type its options (js-yaml-3-and-4.ts)', () => {
  expect(yaml4.CORE_SCHEMA.compiledImplicit).toContain(yaml4.types.int);
  expect(yaml4.CORE_SCHEMA.compiledExplicit).toContain(yaml4.types.str);
  expect(yaml4.types.int.options.kind).toBe('scalar');
});

test('only patch releases are taken', () => {
  expect(jest.requireActual('../../package.json').dependencies['js-yaml-4']).toMatch(/@~4\.\d+\.\d+$/);
});
