// A reload follows what was read: for `refresh`, for the users of an exclusive object, and for what is shared.
import { inspect } from 'node:util';
import { opened } from '../support/opened';
import { failure } from '../support/project';

describe('refresh', () => {
  async function refreshed(main, key, files = {}) {
    const [ran, onWarning] = [[], jest.fn()];
    let count = 0;
    const logged =
      (name, make) =>
      (...args) => (ran.push(name), make(...args));
    class Client {
      #password = `v${++count}`;
      get password() {
        return this.#password;
      }
    }
    const data = {
      secret: logged('secret', async () => `v${++count}`),
      login: logged('login', () => ({ password: `v${++count}`, tls: { key: `v${count}` } })),
      logins: logged('logins', () => [{ password: `v${++count}` }]),
      other: logged('other', () => ({ host: 'h' })),
      upper: logged('upper', (text) => text.toUpperCase()),
      pool: logged('pool', (options) => Object.assign(new (class Pool {})(), options)),
      client: logged('client', () => new Client()),
    };
    const more = { data, files, onWarning, opt: { name: 'db' } };
    const { app } = await opened(`${main}\nunrelated: !fill other`, more);
    ran.length = 0;
    await app.reload({ refresh: [key] });
    return [ran.sort().join(' '), onWarning.mock.calls.map(([{ code }]) => code).join()].join(' ').trim();
  }

  test.each([
    ['<<', 'base: &b { password: !fill secret }\ndb: { <<: *b, host: !fill other }', 'secret'],
    ['<< of two calls', 'db: { <<: [!fill other , !fill login ] }', 'login'],
    ['an own key beside <<', 'db: { <<: !fill login , password: !fill secret }', 'secret'],
    ['<<<', 'db: { password: x, <<<: [!fill login , !fill other ] }', 'login'],
    ['an alias', 'pw: &p !fill secret\ndb: { password: *p }', 'secret'],
    ['an alias of its mapping', 'base: &b { password: !fill secret , a: !fill other }\ndb: *b', 'secret'],
    ['a reference', 'pw: !fill secret\ndb: { password: "${self:pw}" }', 'secret'],
    ['a reference in text', 'pw: !fill secret\ndb: { password: "x-${self:pw}" }', 'secret'],
    ['a reference to its mapping', 'a: { password: !fill secret , b: !fill other }\ndb: ${self:a}', 'secret'],
    ['a key built from a variable', '${opt:name}: { password: !fill secret }', 'secret'],
    ["a call's result", 'db: !fill login', 'login'],
    ["a reference into a call's result", 'a: !fill login\ndb: { password: "${self:a.tls.key}" }', 'login'],
    ["an instance's getter", 'db: !fill client', 'client'],
    ['!concat', 'a: !concat [[!fill other ], !fill logins ]\ndb: ${self:a.1}', 'logins'],
    ['a path object', 'a: { $fill: secret }\ndb: { password: "${self:a}" }', 'secret'],
    ['${fill:}', 'a: ${fill:secret}\ndb: { password: "${self:a}" }', 'secret'],
    ["a call's argument", 'pw: !fill secret\ndb: !fill:pool { password: "${self:pw}" }', 'pool secret'],
    ['<< in an argument', 'a: !fill login\ndb: !fill:pool { <<: "${self:a}" }', 'login pool'],
    ['nested calls', 'pw: !fill:upper [!fill secret ]\ndb: { password: "${self:pw}" }', 'secret upper'],
    ["an import's opt", 'pw: !fill secret\ndb: !import/payload { paths: db.yml, opt: { pw: "${self:pw}" } }', 'secret'],
    ['a chain of calls', 'pw: !fill secret\ndb: { password: !fill:upper "${self:pw}" }', 'secret upper'],
    ['a call that only uses a client', 'c: !fill client\ndb: { password: !fill:secret ["${self:c}"] }', 'secret'],
    ['${fill:} in an argument', 'pw: ${fill:secret}\ndb: !fill:secret { password: "${self:pw}" }', 'secret secret'],
    ["an import's data", 'a: !import/payload { paths: optional:x.yml, data: !fill login }\ndb: ${self:a}', 'login'],
    ['a written argument', 'db: !fill:pool { password: x }', ''],
    ['nothing', 'db: !fill other', 'KEY_NOT_FOUND'],
  ])('runs just the calls that supply a key through %s', async (_, main, ran) => {
    expect(await refreshed(main, 'db.password', { 'db.yml': 'password: ${opt:pw}' })).toBe(ran);
  });

  test('of a mapping covers each key of it, but not what a call in it merely refers to', async () => {
    const main = 'pw: !fill secret\nlog: !fill client\ndb: { a: "${self:pw}", b: !fill:pool { log: "${self:log}" } }';
    expect(await refreshed(main, 'db')).toBe('pool secret');
  });
});

describe('the users of an exclusive object', () => {
  const data = { list: (...items) => items, port: (server) => server.port };
  const files = { 'user.yml': '!fill:make [user, "${opt:port}"]' };

  test.each([
    ['<<', '!fill:make [user, { <<: "${self:web}" }]'],
    ['a key of <<', '!fill:make [user, "${self:x.port}"]\nx: { <<: "${self:web}" }'],
    ['!concat', '!fill:make [user, !concat [[1], "${self:web.uses}"]]'],
    ['a number', '!fill:make [user, "${self:web.port}"]'],
    ['a number in text', '!fill:make [user, "http://localhost:${self:web.port}"]'],
    ['a number from another call', '!fill:make [user, !fill:port ["${self:web}"]]'],
    ['a short-hand', `'{make;["user", "\${self:web.port}"]}'`],
    ["an import's opt", '!import/payload { paths: user.yml, opt: { port: "${self:web.port}" } }'],
  ])('are closed before it and made again, if they get it through %s', async (_, user) => {
    const { edit, taken } = await opened(`web: !fill:listen [80, 1]\nuser: ${user}`, { data, files });
    await edit('80, 1', '80, 2');
    expect(taken()).toEqual(['close user', 'stop 80', 'listen 80', 'make user']);
  });

  test('do not include a call that reads only another source of the same merge', async () => {
    const main = 'x: { <<: [!fill:listen [80, 1], { host: a }] }\nuser: !fill:make [user, "${self:x.host}"]';
    const { edit, taken } = await opened(main);
    await edit('80, 1', '80, 2');
    expect(taken()).toEqual(['stop 80', 'listen 80']);
  });

  test('are announced to onChange when they are made again after a failure', async () => {
    const onChange = jest.fn();
    const { app, edit } = await opened('web: !fill:listen [80]\nuser: !fill:make [user, "${self:web}"]', { onChange });
    const previous = app.value;
    await failure(edit('80]\nuser: !fill:make [user', '81]\nuser: !fill:make [bad'));
    expect(onChange.mock.calls).toEqual([[{ value: app.value, previous, changed: ['web', 'user'] }]]);
    expect(app.value.web).not.toBe(previous.web);
  });
});

describe('a reload shares what a fresh load shares', () => {
  class User {
    constructor(readonly held) {}
  }
  const data = { User, registry: () => ({ items: [] }), same: (given) => given };

  test.each([
    ['reg: !fill:registry [1]\nuser: !fill:User ["${self:reg}"]', ({ reg }) => reg],
    ['reg: !fill:registry [1]\nuser: !fill:User ["${self:reg.items}"]', ({ reg }) => reg.items],
    ['reg: !fill:same [{}, 1]\nuser: !fill:User ["${self:reg}"]', ({ reg }) => reg],
    ['reg: [0, !fill registry , !fill registry ]\nuser: !fill:User ["${self:reg.1}"]', ({ reg }) => reg[2]],
    ['reg: [0, !fill registry , !fill registry ]\nuser: { held: "${self:reg.1}" }', ({ reg }) => reg[2]],
  ])('in %j', async (main, shared) => {
    const { app, edit } = await opened(main, { data });
    const { value } = await edit('1', '2');
    expect(value.user.held).toBe(shared(value));
    expect((await app.reload()).value).toBe(value);
  });

  test('equal calls in a list keep their positions, whichever finished first', async () => {
    const waits = [20, 0];
    const slow = () => new Promise((resolve) => setTimeout(resolve, waits.shift(), new Map()));
    const { app } = await opened('[!fill slow , !fill slow ]', { data: { slow } });
    expect((await app.reload()).changed).toEqual([]);
  });

  test('but not the bytes and dates of a file with the load before', async () => {
    const seen = [];
    const wipe = ({ key, when, again }) => {
      seen.push([key[0], when.getUTCFullYear(), key === again]);
      key.fill(0);
      when.setTime(0);
    };
    const files = { 'key.yml': 'key: &k !!binary YQ==\nwhen: !!timestamp 2020-01-01\nagain: *k' };
    const { app, edit } = await opened('!fill:wipe [!import/single key.yml, 1]', { files, data: { wipe } });
    await app.reload();
    await edit('1]', '2]');
    expect(seen).toEqual(Array(2).fill([97, 2020, true]));
  });
});

describe('secrets', () => {
  test('a key that is built from the environment is masked in changed, and one from opt is not', async () => {
    const env = { NAME: 'hunter2-old' };
    const { app, edit } = await opened('a:\n  ${env:NAME}: 1\n  ${opt:stage}: 1', { env, opt: { stage: 'prod' } });
    expect((await edit(/1/g, '2')).changed).toEqual(['a.***', 'a.prod']);
    env.NAME = 'hunter2-new';
    expect((await app.reload()).changed).toEqual(['a.***']);
  });

  test('the warning for what onChange throws shows neither the new secret nor the old', async () => {
    const [env, onWarning] = [{ PW: 'hunter2-old' }, jest.fn()];
    const onChange = ({ value, previous }) => Promise.reject(new Error(`${previous.pw} is now ${value.pw}`));
    const { app } = await opened('pw: ${env:PW}', { env, onChange, onWarning });
    env.PW = 'hunter2-new';
    await app.reload();
    const [[warning]] = onWarning.mock.calls;
    expect(warning.message).toContain('*** is now ***');
    expect(inspect(warning) + JSON.stringify(warning)).not.toContain('hunter2');
    expect(warning.cause.message).toContain('hunter2');
  });
});
