import { fill, parsePathObject } from '../../src';
import { delay, failure } from '../support/project';

test('fill leaves its input, and the dates and instances in it, alone', async () => {
  const instance = new (class {
    text = '{n}';
  })();
  const input = Object.freeze({ a: Object.freeze(['{n}', new Date(0)]), instance, run: String, none: undefined });
  const result = await fill({ input, data: { n: 1 } });
  expect(result).toEqual({ a: [1, new Date(0)], instance: { text: '{n}' }, run: String, none: undefined });
  expect([result.instance === instance, result.a[1] === input.a[1]]).toEqual([true, true]);
});

test.each([5, null, undefined, 'text'])('fill gives %j back', async (input) => {
  expect(await fill({ input, data: {} })).toBe(input);
});

test('fill keeps the holes of a list', async () => {
  expect(await fill({ input: Object.assign([], { 2: '{n}' }), data: { n: 1 } })).toStrictEqual(
    Object.assign([], { 2: 1 }),
  );
});

test('fill has no variables or merge keys', async () => {
  const input = { a: '${env:HOME}', '${opt:x}': '\\${x}', '<<': { b: 1 }, '<<<': [{ n: null }] };
  expect(await fill({ input, data: { n: 1 } })).toEqual(input);
});

test('calls run one after another, in document order', async () => {
  const log = [];
  const step = async (name, ms) => {
    log.push(`${name} starts`);
    log.push(await delay(ms, `${name} ends`));
    return 1;
  };
  await fill({ input: [{ $fill: 'step', parameters: ['b', '{step;["a", 9]}'] }, '{step;["c", 1]}'], data: { step } });
  expect(log).toEqual(['a starts', 'a ends', 'b starts', 'b ends', 'c starts', 'c ends']);
});

test('ignoredPaths and the older path key', async () => {
  const input = { a: { path: 'add', parameters: [1, { path: 'n' }] }, b: { $fill: 'n' }, files: { path: '/tmp' } };
  const result = await fill({ input, data: { n: 2, add: (a, b) => a + b }, pathKey: 'path', ignoredPaths: ['files'] });
  expect(result).toEqual({ ...input, a: 3 });
});

test('a fault has its key path', async () => {
  const input = { a: [1, '{nope}'], loop: {} };
  input.loop = input;
  expect((await failure(fill({ input, data: {} }))).problems).toMatchObject([
    { code: 'PATH_NOT_FOUND', path: 'a.1' },
    { code: 'CYCLE', path: 'loop' },
  ]);
  await expect(fill({ input, ignorePaths: [] })).rejects.toThrow('Did you mean "ignoredPaths"?');
});

test.each([
  ['{a.b;["x"];true}', { $fill: 'a.b', parameters: ['x'], call: true }],
  ['{a;;false}', { $fill: 'a', call: false }],
  ['{a[0]}', { $fill: 'a[0]' }],
  ['{a;[oops]}', {}],
  ['{"a": 1}', {}],
  ['a.b', {}],
  [5, {}],
])('parsePathObject(%j)', (value, expected) => {
  expect(parsePathObject(value)).toStrictEqual(expected);
});
