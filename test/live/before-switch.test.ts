// What keeps a bad configuration from going live: `verify`, `watch.retry`, and the watcher's refusal of empty files.
import fs from 'node:fs';
import { openFile } from '../../src';
import { opened } from '../support/opened';
import { delay, failure, mainFile, project } from '../support/project';
import { eventually, things } from '../support/things';

describe('verify', () => {
  test('is awaited before the switch, and a reload that it refuses leaves the old objects', async () => {
    const seen = [];
    const verify = async (value, previous) => {
      seen.push([value.name, previous?.name]);
      if (await delay(1, value.name === 'hunter2')) throw new Error(`${value.name} is wrong`);
    };
    const [env, onChange] = [{ PW: 'right' }, jest.fn()];
    const { app, taken } = await opened('!fill:make ["${env:PW}"]', { env, verify, onChange });
    env.PW = 'hunter2';
    const error = await failure(app.reload());
    expect([error.code, error.message]).toEqual(['CALL_FAILED', expect.stringContaining('*** is wrong')]);
    expect([app.value.name, taken(), onChange.mock.calls]).toEqual(['right', ['make hunter2', 'close hunter2'], []]);
    expect(seen).toEqual([
      ['right', undefined],
      ['hunter2', 'right'],
    ]);
  });

  test('fails the first load too, and is not asked about a load that has errors', async () => {
    const { options, taken } = things();
    const verify = jest.fn(() => Promise.reject(new Error('no')));
    const open = (main) => failure(openFile('main.yml', { ...options, files: { 'main.yml': main }, verify }));
    expect([(await open('!fill:make [a]')).cause.message, taken()]).toEqual(['no', ['make a', 'close a']]);
    await open('!import/merge [{ a: !nope 1 }, { a: 2 }]');
    expect(verify).toHaveBeenCalledTimes(1);
  });

  test('that refuses a new exclusive object has the old one made again', async () => {
    const verify = ({ port }) => port === 81 && Promise.reject(new Error('no'));
    const { edit, taken } = await opened('!fill:listen [80]', { verify });
    await failure(edit('80', '81'));
    expect(taken()).toEqual(['stop 80', 'listen 81', 'stop 81', 'listen 80']);
  });
});

test.each([
  [{ retyr: true }, 'Did you mean "watch.retry"?'],
  [{ retry: 1 }, '"watch.retry" must be true or false'],
  [{ poll: 0 }, '"watch.poll" must be'],
])('watch: %j is a TypeError', async (watch, words) => {
  await expect(opened('1', { watch })).rejects.toThrow(words);
});

describe('watch.retry', () => {
  beforeEach(() => void jest.useFakeTimers());
  afterEach(() => void jest.useRealTimers());

  const main = (size) => `pw: !fill secret\ndb: !fill:connect [${size}, "\${self:pw}"]`;

  async function setUp(retry) {
    const state = { isDown: false, secret: 'old', tries: [] };
    const connect = (...args) => {
      state.tries.push(Date.now());
      return state.isDown ? Promise.reject(new Error('down')) : args.join();
    };
    const file = mainFile(main(1));
    const data = { connect, secret: () => state.secret };
    const app = await openFile(file, { data, watch: { poll: 100, retry }, onError() {} });
    state.isDown = true;
    state.tries.length = 0;
    return {
      app,
      state,
      write: (text) => fs.writeFileSync(file, text),
      pass: (ms) => jest.advanceTimersByTimeAsync(ms),
    };
  }

  test('tries again after 1 s, doubling up to a minute, until the call works', async () => {
    const { app, write, state, pass } = await setUp(true);
    write(main(2));
    await pass(190_000);
    state.isDown = false;
    await pass(200_000);
    const gaps = state.tries.slice(1).map((time, index) => (time - state.tries[index]) / 1000);
    expect([gaps, app.value['db']]).toEqual([[1, 2, 4, 8, 16, 32, 60, 60, 60], '2,old']);
    await app.close();
  });

  test('repeats a failed refresh, and stops for an error in the files and at close', async () => {
    const { app, write, state, pass } = await setUp(true);
    state.secret = 'new';
    await failure(app.reload({ refresh: ['pw'] }));
    state.isDown = false;
    await pass(1000);
    expect(app.value['db']).toBe('1,new');

    write('a: !fill:connect [3]\nb: ${self:nope}');
    await pass(10_000);
    expect(state.tries).toHaveLength(3);
    state.isDown = true;
    write('a: !fill:connect [4]');
    await pass(500);
    await app.close();
    expect([state.tries.length, jest.getTimerCount()]).toEqual([4, 0]);
  });

  test('is off by default', async () => {
    const { app, write, state, pass } = await setUp(undefined);
    write(main(2));
    await pass(10_000);
    expect(state.tries).toHaveLength(1);
    await app.close();
  });
});

describe('under watch', () => {
  const apps = [];
  afterEach(() => Promise.all(apps.splice(0).map((app) => app.close())));

  async function watched(files, entry, options = {}) {
    const [at, errors, onChange] = [project(files), [], jest.fn()];
    const onError = (error) => errors.push(error);
    const app = await openFile(entry, { cwd: at(), watch: true, env: {}, onChange, onError, ...options });
    apps.push(app);
    return { app, errors, onChange, write: (name, text) => fs.writeFileSync(at(name), text) };
  }

  test.each([
    ['an entry file', { 'main.yml': 'pw: old' }, 'main.yml', 'main.yml', '# nothing\n', 'pw: new'],
    ["a folder's default layer", { 'c/default.yml': 'pw: old' }, 'c', 'c/default.yml', '', 'pw: new'],
    ['!import/secret', { 'main.yml': 'pw: !import/secret pw', pw: 'old\n' }, 'main.yml', 'pw', '\n', 'new'],
    ['a _FILE secret', { 'main.yml': 'pw: none', pw: 'old\n' }, 'main.yml', 'pw', '', 'new'],
    ['${secret()}', { 'main.yml': 'pw: ${secret(pw)}', pw: 'old' }, 'main.yml', 'pw', '', 'new'],
  ])(
    '%s that has become empty is refused until it has content again',
    async (name, files, entry, file, empty, full) => {
      const options = name.includes('_FILE') ? { envPrefix: 'APP', env: { APP__PW_FILE: 'pw' } } : {};
      const { app, errors, onChange, write } = await watched(files, entry, options);
      write(file, empty);
      await eventually(() => expect(errors).toMatchObject([{ message: expect.stringContaining('has become empty') }]));
      expect([app.value, onChange.mock.calls]).toEqual([{ pw: 'old' }, []]);
      write(file, full);
      await eventually(() => expect(app.value).toEqual({ pw: 'new' }));
    },
  );

  test('a secret that was always empty stops no reload, and only a plain reload() takes an emptied one', async () => {
    const files = { 'main.yml': '[1, !import/secret a, !import/secret b]', a: '', b: 'old' };
    const { app, write } = await watched(files, 'main.yml');
    write('main.yml', files['main.yml'].replace('1', '2'));
    await eventually(() => expect(app.value).toEqual([2, '', 'old']));
    write('b', '');
    await expect(app.reload({ refresh: ['0'] })).rejects.toMatchObject({ code: 'FILE_UNREADABLE' });
    expect((await app.reload()).value).toEqual([2, '', '']);
  });

  test('a broken package.json is an error for onError, and the watching goes on', async () => {
    const manifest = 'node_modules/p/package.json';
    const files = {
      'main.yml': '!import/single pkg:p',
      [manifest]: '{ "main": "a.yml" }',
      'node_modules/p/a.yml': '1',
    };
    const { app, errors, write } = await watched({ ...files, 'node_modules/p/b.yml': '2' }, 'main.yml');
    write(manifest, '{ "main": false }');
    await eventually(() => expect(errors).toHaveLength(1));
    write(manifest, '{ "main": "b.yml" }');
    await eventually(() => expect(app.value).toBe(2));
  });
});
