// A test often replaces a class of the data map with a mock, which is an ordinary function.
import fs from 'node:fs';
import path from 'node:path';
import { ModuleMocker } from 'jest-mock';
import { load } from '../../src';
import { checkout, failure, node, project } from '../support/project';

describe("Jest's mocks", () => {
  class Real {
    query() {}
  }
  const setsFields = function (size) {
    this.size = size;
  };

  test.each([
    ['that return the instance', () => jest.fn((size) => ({ size })), { size: 5 }],
    ['that set fields of this', () => jest.fn().mockImplementation(setsFields), { size: 5 }],
    ['with no implementation', () => jest.fn(), {}],
  ])('%s stand for a class', async (_, make, fields) => {
    const data = { pg: { Pool: make() } };
    expect({ ...((await load('!fill:pg.Pool [5]', { data })) as object) }).toEqual(fields);
    expect(data.pg.Pool.mock.calls).toEqual([[5]]);
    expect(Object.keys(data.pg)).toEqual(['Pool']);
  });

  test('an automatic mock of a class gives an instance', async () => {
    const mocker = new ModuleMocker(globalThis);
    const { Real: real, Empty: empty } = mocker.generateFromMetadata(
      mocker.getMetadata({ Real, Empty: class Empty {} }),
    );
    const result = await load('[!fill real, !fill empty]', { data: { real, empty } });
    expect(result).toEqual([expect.any(real), expect.any(empty)]);
  });

  test('a mock of a function or method is still called', async () => {
    const data = { send: jest.fn(), Port: jest.fn(() => 80), db: { resize: jest.fn(setsFields) } };
    expect(await load('[!fill send, !fill Port, !fill:db.resize [2]]', { data })).toEqual([undefined, 80, undefined]);
    expect(data.db).toMatchObject({ size: 2 });
  });
});

test("Vitest's mocks stand for a class, and its mocks of functions are still called", () => {
  const at = project({
    'real.mjs': 'export class Pool { query() {} }\nexport class Empty {}\nexport function connect() {}',
    'mocks.test.mjs': `
      import { createRequire } from 'node:module';
      import * as automatic from './real.mjs';
      const { load } = createRequire(import.meta.url)(${JSON.stringify(checkout)});
      vi.mock('./real.mjs');

      const sized = () => class { constructor(size) { this.size = size; } };
      test.each([
        ['class', 'pool', () => vi.fn(sized())],
        ['later class', 'pool', () => vi.fn().mockImplementation(sized())],
        ['class, once', 'pool', () => vi.fn().mockImplementationOnce(sized())],
        ['function that sets fields', 'Pool', () => vi.fn(function (size) { this.size = size; })],
        ['function that returns', 'Pool', () => vi.fn(function (size) { return { size }; })],
        ['arrow', 'Pool', () => vi.fn((size) => ({ size }))],
        ['return value', 'Pool', () => vi.fn().mockReturnValue({ size: 5 })],
        ['spy', 'pool', () => vi.spyOn({ Pool: class Pool extends sized() {} }, 'Pool')],
        ['spy on a function', 'make', () => vi.spyOn({ make: (size) => ({ size }) }, 'make')],
      ])('%s', async (_, name, make) => {
        const data = { [name]: make() };
        expect((await load('!fill:' + name + ' [5]', { data })).size).toBe(5);
        expect(data[name].mock.calls).toEqual([[5]]);
      });
      test('spy on an arrow function with a capital', async () => {
        const data = { Make: (size) => ({ size }) };
        vi.spyOn(data, 'Make');
        expect(await load('!fill:Make [5]', { data })).toEqual({ size: 5 });
      });
      test('empty and automatic', async () => {
        const data = { ...automatic, Bare: vi.fn(), send: vi.fn() };
        const result = await load('[!fill Pool, !fill Empty, !fill Bare, !fill connect, !fill send]', { data });
        expect(result).toEqual([expect.any(data.Pool), expect.any(data.Empty), expect.any(data.Bare), undefined, undefined]);
      });`,
  });
  const vitest = path.join(checkout, 'node_modules/vitest/vitest.mjs');
  node([vitest, 'run', '--globals', '--reporter=json', '--outputFile=out.json'], { cwd: at() });
  const [{ assertionResults }] = JSON.parse(fs.readFileSync(at('out.json'), 'utf8')).testResults;
  expect(assertionResults.flatMap(({ failureMessages }) => failureMessages)).toEqual([]);
  expect(assertionResults).toHaveLength(11);
});

describe('where the guess about new is wrong', () => {
  const compiled = function () {
    throw new TypeError('Cannot call a class as a function');
  };
  const data = {
    bound: class {}.bind(null),
    compiled,
    broken: () => JSON.parse('{'),
    Symbolic: Object.assign(() => 1, { prototype: { member() {} } }),
  };

  test.each([
    ['bound', 'new: true'],
    ['compiled', 'new: true'],
    ['Symbolic', 'new: false'],
  ])('the error of %s names %s', async (name, remedy) => {
    expect(await failure(load(`a: !fill ${name}`, { data }))).toMatchObject({
      code: 'CALL_FAILED',
      line: 1,
      message: expect.stringContaining(`!fill { path: ${name}, parameters: […], ${remedy} }`),
    });
  });

  test.each(['!fill broken', '!fill { path: bound, new: false }'])('%s gets no such advice', async (source) => {
    expect((await failure(load(source, { data }))).problems[0].text).not.toContain('new: ');
  });
});
