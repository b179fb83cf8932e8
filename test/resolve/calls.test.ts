// When calls run, and what becomes of them when a load fails.
import { load, loadSync } from '../../src';
import { codesOf, delay, failure, gate } from '../support/project';

test.each([
  [undefined, 64],
  [3, 3],
  [1, 1],
])('with concurrency %s, %i independent calls overlap', async (concurrency, expected) => {
  let [running, most] = [0, 0];
  const slow = async () => {
    most = Math.max(most, ++running);
    await delay(1);
    return running--;
  };
  expect(await load('- !fill slow\n'.repeat(70), { data: { slow }, concurrency })).toHaveLength(70);
  expect(most).toBe(expected);
});

test('variables in one text, merge sources and parameters overlap too', async () => {
  const { promise, open } = gate();
  const wait = jest.fn(() => promise);
  const source =
    'a: ${fill:wait}${fill:wait}\nb: { <<: [!fill map, !fill map] }\nc: !fill:add [!fill wait, !fill wait]';
  const loading = load(source, { data: { wait, map: () => wait().then((n) => ({ n })), add: (a, b) => a + b } });
  expect(wait).toHaveBeenCalledTimes(6);
  open(1);
  expect(await loading).toEqual({ a: '11', b: { n: 1 }, c: 2 });
});

test('a call starts as soon as what it needs is there', async () => {
  const [first, never] = [gate(), gate()];
  const next = jest.fn(never.open);
  const loading = load('a: !fill:next ["${self:c}"]\nb: !fill slow\nc: !fill quick', {
    data: { next, slow: () => never.promise, quick: () => first.promise },
  });
  first.open(7);
  expect(await loading).toEqual({ a: undefined, b: 7, c: 7 });
});

test('a proxy in the data is asked for its values', async () => {
  const getOwnPropertyDescriptor = (_, name) => (name === 'db' ? { configurable: true } : undefined);
  const container = new Proxy({}, { getOwnPropertyDescriptor, get: (_, name) => `the ${String(name)}` });
  expect(await load('"{container.db}"', { data: { container } })).toBe('the db');
});

test('loads at the same time share nothing', async () => {
  const loads = [1, 2, 3].map((n) =>
    load('a: !fill later\nb: ${self:a}-${opt:n}', { opt: { n }, data: { later: () => delay(9 - n, n) } }),
  );
  expect((await Promise.all(loads)).map(({ b }) => b)).toEqual(['1-1', '2-2', '3-3']);
});

describe('after a failure', () => {
  const setUp = () => {
    const log = [];
    class Resource {
      name;
      constructor(name) {
        this.name = name;
      }
      [Symbol.dispose]() {
        log.push(this.name);
        if (this.name === 'stubborn') throw new Error('will not close');
      }
    }
    class AsyncResource extends Resource {
      async [Symbol.asyncDispose]() {
        log.push(await delay(5, `async ${this.name}`));
      }
    }
    const data = {
      Resource,
      AsyncResource,
      shared: new Resource('shared'),
      make: () => new Resource('made by a function'),
      start: () => log.push('started'),
      slow: () => delay(20),
      fail: () => JSON.parse('?'),
      failSoon: () => delay(1).then(() => JSON.parse('?')),
    };
    return { log, data };
  };

  test.each([
    ['a call that threw', '[!fill fail, !fill start]', {}],
    ['a call that rejected', '[!fill failSoon, !fill:start [!fill slow]]', {}],
    ['a call ahead in the queue', '[!fill failSoon, !fill start]', { concurrency: 1 }],
    ['a fault in the YAML', '[!fill nowhere, !fill:start [!fill slow]]', {}],
  ])('such as %s, nothing new starts', async (_, source, options) => {
    const { log, data } = setUp();
    expect(codesOf(await failure(load(source, { data, ...options })))).toHaveLength(1);
    await delay(30);
    expect(log).toEqual([]);
  });

  test('calls in flight are awaited, so their faults are listed', async () => {
    const error = await failure(load('[!fill failSoon, !fill failSoon]', { data: setUp().data }));
    expect(codesOf(error)).toEqual(['CALL_FAILED', 'CALL_FAILED']);
  });

  test('instances that the load made with new are disposed of, latest first', async () => {
    const { log, data } = setUp();
    await failure(
      load('[!fill:Resource a, !fill shared, !fill make, !fill:AsyncResource b, !fill:Resource c, !fill failSoon]', {
        data,
      }),
    );
    expect(log).toEqual(['c', 'async b', 'a']);
  });

  test('a synchronous load disposes at once', () => {
    const { log, data } = setUp();
    expect(() => loadSync('[!fill:Resource a, !fill:AsyncResource b, !fill fail]', { data })).toThrow('CALL_FAILED');
    expect(log).toEqual(['b', 'a']);
  });

  test('a disposal that fails is a warning, and the others go on', async () => {
    const { log, data } = setUp();
    const onWarning = jest.fn();
    const error = await failure(
      load('[!fill:Resource a, !fill:Resource stubborn, !fill nowhere]', { data, onWarning }),
    );
    expect([error.code, log]).toEqual(['PATH_NOT_FOUND', ['stubborn', 'a']]);
    expect(onWarning.mock.calls).toMatchObject([[{ code: 'DISPOSE_FAILED' }]]);
  });

  test('of validation, instances are disposed of too, but never after success', async () => {
    const { log, data } = setUp();
    await load('!fill:Resource kept', { data });
    await failure(
      load('!fill:Resource a', {
        data,
        validate: { '~standard': { validate: () => ({ issues: [{ message: 'no' }] }) } },
      }),
    );
    expect(log).toEqual(['a']);
  });

  test('a signal rejects at once, starts nothing new, and disposes of late arrivals', async () => {
    const { log, data } = setUp();
    const [late, doomed, controller] = [gate(), gate(), new AbortController()];
    const loading = load('[!fill:Resource early, !fill:start [!fill late], !fill doomed]', {
      data: { ...data, late: () => late.promise, doomed: () => doomed.promise },
      signal: controller.signal,
    });
    controller.abort('enough');
    expect(await failure(loading)).toBe('enough');
    late.open(new data.Resource('late'));
    doomed.fail(new Error('nobody is listening'));
    await delay(5);
    expect(log).toEqual(['early', 'late']);
  });

  test('a signal that is already aborted runs nothing', async () => {
    const { log, data } = setUp();
    const signal = AbortSignal.abort(new Error('too late'));
    await expect(load('!fill start', { data, signal })).rejects.toBe(signal.reason);
    expect(() => loadSync('!fill start', { data, signal })).toThrow('too late');
    expect(log).toEqual([]);
  });
});
