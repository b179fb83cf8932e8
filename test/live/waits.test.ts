// The option `timeout`, the warning after ten seconds, aborts, and what onChange may await.
import { load } from '../../src';
import { opened } from '../support/opened';
import { codesOf, delay, failure, gate, node } from '../support/project';
import { eventually, things } from '../support/things';

const never = () => new Promise(() => undefined);

describe('with a fake clock', () => {
  beforeEach(() => void jest.useFakeTimers());
  afterEach(() => void jest.useRealTimers());

  const setUp = () => {
    const [closed, late, onWarning] = [[], gate(), jest.fn()];
    const data = { make: (name) => ({ name }), late: () => late.promise, never, stuck: () => ({}) };
    const close = ({ name }) => closed.push(name);
    return { closed, late, options: { data, onWarning, dispose: { make: close, late: close, stuck: never } } };
  };
  const after = (ms, promise) => jest.advanceTimersByTimeAsync(ms).then(() => promise);

  test('a call that passes the timeout is TIMEOUT at its line, and what it delivers later is closed', async () => {
    const { closed, late, options } = setUp();
    const source = 'pool: !fill:make [pool]\nrepo: !fill:late ["${self:pool}"]';
    const error = await after(500, failure(load(source, { ...options, timeout: 500 })));
    expect([error.code, error.line, error.path, closed]).toEqual(['TIMEOUT', 2, 'repo', ['pool']]);
    late.open({ name: 'repo' });
    await after(0, undefined);
    expect([closed, jest.getTimerCount()]).toEqual([['pool', 'repo'], 0]);
  });

  test('the timeout is for each wait, and covers sources, tags and validate', async () => {
    const slow = () => delay(400, 1);
    expect(await after(800, load('!fill:slow [!fill slow]', { data: { slow }, timeout: 500 }))).toBe(1);
    const options = { timeout: 500, sources: { s: never }, tags: { '!t': never } };
    expect(codesOf(await after(500, failure(load('["${s:a}", !t a]', options))))).toEqual(['TIMEOUT', 'TIMEOUT']);
    const validate = { '~standard': { validate: never } } as never;
    expect(codesOf(await after(500, failure(load('1', { timeout: 500, validate }))))).toEqual(['TIMEOUT']);
  });

  test('a disposer that passes it is DISPOSE_FAILED at its key, and the rest are closed', async () => {
    const { closed, options } = setUp();
    const { app } = await opened('a: !fill:make [a]\nb: !fill stuck', { ...options, timeout: 500 });
    await after(500, app.close());
    expect(closed).toEqual(['a']);
    expect(options.onWarning.mock.calls).toMatchObject([[{ code: 'DISPOSE_FAILED', path: 'b', line: 2 }]]);
  });

  test('a stuck call, verify or onChange does not block the next reload', async () => {
    const { options } = setUp();
    const onError = jest.fn();
    const [verify, onChange] = [({ a }) => a === 2 && never(), ({ value }) => value.a === 3 && never()];
    const { edit } = await opened('a: 1', { ...options, timeout: 500, verify, onChange, onError });
    expect(codesOf(await after(500, failure(edit(/.*/, 'a: !fill never'))))).toEqual(['TIMEOUT']);
    expect(codesOf(await after(500, failure(edit(/.*/, 'a: 2'))))).toEqual(['TIMEOUT']);
    await after(500, edit(/.*/, 'a: 3'));
    expect(onError.mock.calls).toMatchObject([[{ code: 'TIMEOUT', message: expect.stringContaining('onChange') }]]);
    expect((await edit(/.*/, 'a: 4')).value).toEqual({ a: 4 });
  });

  test('with no timeout, a warning names the call or the disposer after ten seconds, and the wait goes on', async () => {
    const { late, options } = setUp();
    const opening = opened('a: !fill late\nb: !fill stuck', options);
    await after(9999, undefined);
    expect(options.onWarning).not.toHaveBeenCalled();
    await after(600_000, undefined);
    late.open({ name: 'late' });
    void (await opening).app.close();
    await after(10_000, undefined);
    expect(options.onWarning.mock.calls).toMatchObject([
      [{ code: 'STILL_WAITING', path: 'a', line: 1 }],
      [{ code: 'STILL_WAITING', path: 'b', line: 2 }],
    ]);
  });

  test('a late result that a later reload uses is not closed', async () => {
    const { closed, late, options } = setUp();
    const { app, edit } = await opened('a: 1', { ...options, timeout: 500 });
    await after(500, failure(edit('1', '!fill late')));
    const second = app.reload();
    late.open({ name: 'shared' });
    await after(0, second);
    expect(closed).toEqual([]);
    await app.close();
    expect(closed).toEqual(['shared']);
  });
});

test('no timer keeps the process alive after a load, or after an abort', () => {
  const code = `const { load } = require('yaml-fill'), stop = new AbortController();
    const options = { data: { quick: async () => 1, never: () => new Promise(() => {}) }, timeout: 1e9 };
    load('!fill quick', options).then(console.log);
    load('!fill never', { data: options.data });
    load('!fill never', { ...options, signal: stop.signal }).catch(console.log);
    setTimeout(() => stop.abort('aborted'));`;
  expect(node(['-e', code])).toEqual({ status: 0, stdout: '1\naborted\n', stderr: '' });
});

test.each([
  ['the object', '"${self:pool}"'],
  ['a part of it', '"${self:pool.name}"'],
  ['it through a merge', '{ <<: "${self:pool}" }'],
  ['it through another call', '!fill:wrap ["${self:pool}"]'],
])('after an abort, a pool stays open until a repository that was given %s is closed', async (_, argument) => {
  const { data, options, taken } = things();
  const [started, slow, stop] = [gate(), gate(), new AbortController()];
  const repo = () => (started.open(), slow.promise.then(() => data.make('repo')));
  const source = `log: !fill:make [log]\npool: !fill:make [pool]\nrepo: !fill:repo [${argument}]\nother: !fill never`;
  const loading = load(source, {
    data: { ...data, repo, never, wrap: (pool) => () => pool },
    dispose: { ...options.dispose, repo: 'end' },
    signal: stop.signal,
  });
  await started.promise;
  stop.abort('stop');
  expect(await failure(loading)).toBe('stop');
  const log = [];
  await eventually(() => expect((log.push(...taken()), log)).toContain('close log'));
  slow.open();
  await eventually(() => expect((log.push(...taken()), log)).toContain('close pool'));
  expect(log.slice(2)).toEqual(['close log', 'make repo', 'close repo', 'close pool']);
});

describe('inside onChange', () => {
  test.each([
    ['awaited', (app) => app.reload()],
    ['awaited through catch', (app) => app.reload().catch(() => undefined)],
  ])('a reload may be %s', async (_, reload) => {
    const [env, seen, done] = [{ N: 'a' }, [], gate()];
    const onChange = async ({ value }) => {
      seen.push(value.name);
      if (value.name !== 'b') return;
      env.N = 'c';
      await delay(1);
      done.open((await reload(app)).value.name);
    };
    const { app, taken } = await opened('!fill:make ["${env:N}"]', { env, onChange });
    env.N = 'b';
    await app.reload();
    expect([await done.promise, seen]).toEqual(['c', ['b', 'c']]);
    expect(taken()).toEqual(['make b', 'close a', 'make c', 'close b']);
  });

  test('a reload that is only started does not close the old objects early', async () => {
    const seen = [];
    const onChange = async () => {
      app.reload().catch(() => undefined);
      await delay(20);
      seen.push(...taken());
    };
    const { app, edit, taken } = await opened('!fill:make [a]', { onChange });
    await edit('[a]', '[b]');
    expect([seen, taken()]).toEqual([['make b'], ['close a']]);
  });
});

test('a stuck disposer keeps the process alive for its warning', () => {
  const code = `const timers = () => process.getActiveResourcesInfo().filter((one) => one === 'Timeout').length;
    const options = { files: { 'a.yml': '!fill make' }, data: { make: () => ({}) }, dispose: { make: () => new Promise(() => {}) } };
    require('yaml-fill').openFile('a.yml', options).then((app) => {
      app.close();
      setImmediate(() => process.exit(console.log(timers())));
    });`;
  expect(node(['-e', code]).stdout).toBe('1\n');
});

test('a misspelt method in dispose is a warning when the object is made', async () => {
  const onWarning = jest.fn();
  await load('pool: !fill make', { data: { make: () => ({ end() {} }) }, dispose: { make: 'edn' }, onWarning });
  expect(onWarning.mock.calls).toMatchObject([
    [{ code: 'DISPOSE_FAILED', path: 'pool', message: expect.stringContaining('Did you mean "end"?') }],
  ]);
});
