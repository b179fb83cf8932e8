import fc from 'fast-check';
import { z } from 'zod';
import { loadFile, loadSync, openFile } from '../../src';
import { opened } from '../support/opened';
import { checkout, codesOf, delay, failure, gate, mainFile, node } from '../support/project';
import { seeded } from '../support/random';
import { things } from '../support/things';

describe('closing', () => {
  test('a load that fails closes what it made, each after all that use it', async () => {
    const { data, options, taken } = things();
    const file = mainFile('user: !fill:make [user, "${self:pool}"]\npool: !fill:make [pool]');
    await failure(loadFile(file, { data, dispose: options.dispose, validate: z.string() }));
    expect(taken()).toEqual(['make pool', 'make user', 'close user', 'close pool']);
  });

  test.each([
    [{ mkae: true }, '"mkae" is not in the data. Did you mean "make"?'],
    [{ 'make.name': true }, 'not a function'],
    [{ make: 1 }, '"dispose" must be'],
  ])('dispose: %j is a TypeError', (dispose, words) => {
    expect(() => loadSync('1', { data: things().data, dispose } as never)).toThrow(words);
  });

  test('one that throws is a warning at its line, and the others are still closed, once', async () => {
    const warnings = [];
    const main = 'a: !fill:make [a]\nb: !fill:same ["${self:a}"]\nc: !fill:listen [1]';
    const dispose = { make: 'end', same: 'end', listen: 'sotp' };
    const { app, taken } = await opened(main, {
      data: { same: (one) => one },
      dispose,
      onWarning: (one) => warnings.push(one),
    });
    await Promise.all([app.close(), app.close(), app[Symbol['asyncDispose']]()]);
    expect(taken()).toEqual(['close a']);
    expect(warnings).toMatchObject([{ code: 'DISPOSE_FAILED', line: 3, message: expect.stringContaining('"sotp"') }]);
    await expect(app.reload()).rejects.toThrow('closed');
  });

  test('during a reload, close waits for it; inside onChange, it does not wait for itself', async () => {
    const slow = gate();
    const { app, edit, taken } = await opened('a: !fill:make [a]', { data: { slow: () => slow.promise } });
    const all = Promise.all([edit('[a]', '[b, !fill slow]'), app.reload(), app.close()]);
    slow.open();
    await all;
    expect(taken()).toEqual(['make b', 'close a', 'close b']);

    const inner = await opened('a: !fill:make [a]', { onChange: () => delay(1).then(() => inner.app.close()) });
    await inner.edit('[a]', '[b]');
    await inner.app.close();
    expect(inner.taken()).toEqual(['make b', 'close a', 'close b']);
  });

  test('a shared object that is given again is not closed under its new holder', async () => {
    const shared = { end: jest.fn() };
    const { app, edit } = await opened('a: !fill:get [1]\nb: 1', {
      data: { get: () => shared },
      dispose: { get: 'end' },
    });
    await edit('[1]', '[2]');
    await failure(edit('[2]\nb: 1', '[3]\nb: !fill:make [bad]'));
    expect(shared.end).not.toHaveBeenCalled();
    await app.close();
    expect(shared.end).toHaveBeenCalledTimes(1);
  });
});

describe('reloading', () => {
  test('builds the new, switches, awaits onChange, and then closes what was dropped', async () => {
    const seen = [];
    const onChange = async ({ value }) => {
      await delay(5);
      seen.push(value === app.value, taken());
    };
    const main =
      'size: 1\npool: !fill:make [pool, "${self:size}"]\nuser: !fill:make [user, "${self:pool}"]\nlog: !fill:make [log]';
    const { app, edit, taken } = await opened(main, { onChange });
    const { value, previous, changed } = await edit('size: 1', 'size: 2');
    expect([changed, value.log === previous.log]).toEqual([['size', 'pool', 'user'], true]);
    expect([...seen, taken()]).toEqual([true, ['make pool', 'make user'], ['close user', 'close pool']]);
    expect(await app.reload()).toEqual({ value, previous: value, changed: [] });
    expect(seen).toHaveLength(2);
  });

  test('keeps calls whose options or results were changed afterwards, moved items, partials, dates and patterns', async () => {
    const data = { spoil: jest.fn((options) => Object.assign(options, { added: 1 }) && { count: 0 }) };
    const main = `
      options: { when: !!timestamp 2020-01-01, like: !!js/regexp a, bytes: !!binary YQ== }
      state: !fill:spoil ['\${self:options}']
      users: [!fill:make [a, '\${self:state}', '\${self:options}'], !fill:make [b, !fill { path: make, partial: true }]]`;
    const { app, edit, taken } = await opened(main, { data });
    app.value.state.count++;
    expect((await edit('users: [', 'users: [!fill:make [c], ')).changed).toEqual(['users.0', 'users.1', 'users.2']);
    expect([taken(), data.spoil.mock.calls.length]).toEqual([['make c'], 1]);
  });

  test('asks sources and the environment again, and runs a call again only for refresh', async () => {
    let count = 0;
    const [env, onWarning] = [{ A: 'a' }, jest.fn()];
    const more = { env, onWarning, sources: { s: () => env.A }, data: { next: () => ++count } };
    const { app } = await opened('db: { password: !fill next }\nlist: ["${env:A}", { b: "${s:b}" }]', more);
    env.A = 'b';
    expect((await app.reload()).changed).toEqual(['list.0', 'list.1.b']);
    expect((await app.reload({ refresh: ['db', 'list'] })).changed).toEqual(['db.password']);
    await app.reload({ refresh: ['db.pasword'] });
    expect(onWarning.mock.calls).toMatchObject([[{ message: expect.stringContaining('Did you mean "db.password"?') }]]);
  });

  test('a reload that fails closes what it made, and leaves the rest', async () => {
    const validate = z.object({ a: z.any(), b: z.any(), n: z.number() });
    const { app, edit, taken } = await opened('a: !fill:make [a]\nb: !fill:make [b]\nn: 1', { validate });
    const { value } = app;
    expect(await failure(edit('[b]\nn: 1', '[c]\nn: x'))).toMatchObject({ code: 'INVALID', line: 3 });
    expect([taken(), app.value === value]).toEqual([['make c', 'close c'], true]);
  });

  test('reloads that are asked for meanwhile become one, and what onChange throws goes to onError', async () => {
    const [asked, onError] = [jest.fn(async () => asked.mock.calls.length), jest.fn()];
    const { app } = await opened('${s:a}', {
      sources: { s: asked },
      onError,
      onChange: () => Promise.reject(new Error('mine')),
    });
    const results = await Promise.all([1, 2, 3, 4].map(() => app.reload()));
    expect(results.map(({ value }) => value)).toEqual([2, 3, 3, 3]);
    expect(onError.mock.calls).toMatchObject([[{ message: 'mine' }], [{ message: 'mine' }]]);
  });

  test('nothing of an earlier load is kept alive', () => {
    const code = `const files = {}, refs = [];
      const options = { files, data: { f: (x) => ({ x }), Map }, exclusive: ['f'], onChange() {} };
      const write = (n) => (files['a.yml'] = '{ a: !fill:f [' + n + '], b: !fill Map, c: !fill { path: f, partial: true }, d: {} }');
      write(0);
      require('yaml-fill').openFile('a.yml', options).then(async (app) => {
        for (let n = 1; n <= 50; n++) { write(n); refs.push(new WeakRef((await app.reload()).value.a)); }
        await new Promise((resolve) => setTimeout(resolve));
        gc();
        console.log(refs.filter((ref) => ref.deref()).length <= 2, app.value.a.x);
      });`;
    expect(node(['--expose-gc', '-e', code], { cwd: checkout }).stdout).toBe('true 50\n');
  });
});

describe('exclusive', () => {
  const main = `
    web: !fill:listen [80, '\${self:pool}']
    client: !fill:make [client, '\${self:web.socket}']
    admin: { port: 81, <<: { server: !fill:listen ['\${self:admin.port}'] } }
    pool: !fill:make [pool, '\${s:secret}']`;
  const sources = { s: () => 'old' };

  test('the old one and its users are closed just before its replacement is made', async () => {
    const { edit, taken } = await opened(main, { sources });
    await edit('[pool,', '[pool2,');
    expect(taken()).toEqual(['make pool2', 'close client', 'stop 80', 'listen 80', 'make client', 'close pool']);
  });

  test('two may swap their ports, and one may move to another key', async () => {
    const { edit, ports } = await opened('a: !fill:listen [1]\nb: !fill:listen [2]');
    await edit(/.*/s, 'a: !fill:listen [2]\nc: !fill:listen [1]');
    expect([...ports]).toEqual([2, 1]);
  });

  test.each([
    ['CYCLE', 'x: { <<: "${self:web}", y: "${self:loop}" }\nloop: !fill:make ["${self:loop}"]'],
    ['VARIABLE_NOT_FOUND', 'x: { <<: "${self:web}", y: "${self:nope}" }'],
    ['CALL_FAILED', 'x: !fill:make [bad]'],
  ])('it is not closed for a %s that can be found first', async (code, more) => {
    const { edit, taken } = await opened('web: !fill:listen [80]');
    expect(codesOf(await failure(edit('80]', `80, new]\n${more}`)))).toContain(code);
    expect(taken()).toEqual([]);
  });

  test('after a later failure it is made again from the last good configuration', async () => {
    let secret = 'old';
    const { app, edit, taken } = await opened(main, { sources: { s: () => secret } });
    const { pool, web } = app.value;
    secret = 'new';
    expect(await failure(edit('[client,', '[bad,'))).toMatchObject({ code: 'CALL_FAILED', path: 'client' });
    expect(taken().join()).toBe('make pool,close client,stop 80,listen 80,stop 80,close pool,listen 80,make client');
    expect([app.value.pool === pool, app.value.web === web, app.value.web.uses[0] === pool]).toEqual([
      true,
      false,
      true,
    ]);
  });

  test('if that fails too, the error says both, and the next reload tries again', async () => {
    const blocked = new Set();
    const data = { bind: (port) => (blocked.has(port) ? Promise.reject(new Error(`${port} is taken`)) : { port }) };
    const { app, edit } = await opened('web: !fill:bind [port-a]', { data, exclusive: ['bind'] });
    const { web } = app.value;
    blocked.add('port-a').add('port-b');
    expect((await failure(edit('port-a', 'port-b'))).message).toMatch(/port-b is taken.*last good.*port-a is taken/s);
    blocked.delete('port-a');
    expect(codesOf(await failure(app.reload()))).toEqual(['CALL_FAILED']);
    expect([app.value.web, app.value.web === web]).toEqual([{ port: 'port-a' }, false]);
  });
});

test('after random edits, the value is that of a fresh load, no untouched call ran, and all is closed once, in order', async () => {
  const SIZE = 6;
  const call = fc.record({
    how: fc.constantFrom('make', 'make', 'sole', 'plain'),
    n: fc.nat(2),
    uses: fc.uniqueArray(fc.nat(SIZE - 1), { maxLength: 2 }),
  });
  const edit = fc.record({
    at: fc.nat(SIZE - 1),
    call,
    fault: fc.constantFrom('', '', '', 'x: [', 'x: !fill:fail ["${self:k5}"]'),
  });
  const usesOf = (graph, at) => graph[at].uses.filter((other) => other < at);
  const textOf = (graph) =>
    graph
      .map(
        ({ how, n }, at) =>
          `k${at}: !fill:${how} [k${at}, ${n}, ${usesOf(graph, at).map((other) => `'\${self:k${other}}'`)}]\n`,
      )
      .reverse()
      .join('');
  const signature = (graph, at) =>
    JSON.stringify([graph[at].how, graph[at].n, usesOf(graph, at).map((other) => [other, signature(graph, other)])]);
  const within = (value) => [value, ...value.uses.flatMap(within)];

  await fc.assert(
    fc.asyncProperty(
      fc.array(call, { minLength: SIZE, maxLength: SIZE }),
      fc.array(edit, { maxLength: 6 }),
      async (first, edits) => {
        const [open, ran, faults] = [new Set<{ key; how }>(), [], []];
        const record =
          (how) =>
          (key, n, ...uses) => ({ how, key, n, uses });
        const maker =
          (how) =>
          async (...args: [string, number]) => {
            const made = record(how)(...args);
            if (within(made).some((one) => one !== made && one.how !== 'plain' && !open.has(one)))
              faults.push('uses a closed one');
            if (how === 'sole' && [...open].some((one) => one.how === how && one.key === made.key))
              faults.push('exists twice');
            ran.push(made.key);
            if (how !== 'plain') open.add(made);
            return made;
          };
        const close = (made) => {
          if (!open.delete(made)) faults.push('closed twice');
          if ([...open].some((one) => within(one).includes(made))) faults.push('closed before its user');
        };
        const dataBy = (make) => ({
          make: make('make'),
          sole: make('sole'),
          plain: make('plain'),
          fail: () => Promise.reject(new Error('no')),
        });
        const files = { 'main.yml': textOf(first) };
        const app = await openFile('main.yml', {
          files,
          data: dataBy(maker),
          dispose: { make: close, sole: close },
          exclusive: ['sole'],
        });

        let good = first;
        for (const { at, call, fault } of edits) {
          const graph = good.with(at, call);
          files['main.yml'] = textOf(graph) + fault;
          ran.length = 0;
          await (fault ? failure(app.reload()) : app.reload());
          if (!fault) {
            expect(ran.sort()).toEqual(
              graph.flatMap((_, key) => (signature(graph, key) === signature(good, key) ? [] : [`k${key}`])),
            );
            good = graph;
          }
          expect(app.value).toEqual(loadSync(textOf(good), { data: dataBy(record) }));
          const inUse = Object.values(app.value).filter(({ how }) => how !== 'plain');
          expect([open.size, inUse.every((one) => open.has(one))]).toEqual([inUse.length, true]);
        }
        await app.close();
        expect([faults, open.size]).toEqual([[], 0]);
      },
    ),
    seeded(300),
  );
});
