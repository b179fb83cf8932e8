import fc from 'fast-check';
import { z } from 'zod';
import { check, loadFile } from '../../src';
import { cli, mainFile, project } from '../support/project';
import { seeded } from '../support/random';

const ENTRY = '/app/main.yml';
const inMemory = (main, files) => ({
  files: Object.fromEntries(
    Object.entries({ 'main.yml': main, ...files }).map(([name, text]) => [`/app/${name}`, text]),
  ),
});

async function problemsOf(main, files = {}, options = {}) {
  return (await check(ENTRY, { ...inMemory(main, files), env: {}, ...options })).problems;
}

/** Each problem as its code, its place and its suggestion. */
const brief = (problems) =>
  problems.map(({ code, file, line, column, suggestion }) =>
    `${code} ${file?.slice('/app/'.length)}:${line}:${column} ${suggestion ?? ''}`.trim(),
  );

const found = async (...args: Parameters<typeof problemsOf>) => brief(await problemsOf(...args));

const layered = (base, prod, options = {}) =>
  found('!import/merge [base.yml, prod.yml]', { 'base.yml': base, 'prod.yml': prod }, options);

describe('each kind of merge is compared', () => {
  const files = { 'base.yml': 'db: { host: a, port: 1 }', 'prod.yml': 'db:\n  hots: b\n  port: ten' };
  test.each([
    '!import/merge [base.yml, prod.yml]',
    '!import/deep [base.yml, prod.yml]',
    '!import/shallow [base.yml, prod.yml]',
    '!import/payload { paths: [base.yml, prod.yml] }',
    '!import/merge "{base,prod}.yml"',
    '<<: [!import/single prod.yml, !import/single base.yml]',
    "<<<: ['${file(base.yml)}', '${file(prod.yml)}']",
    'app: !import/merge [base.yml, prod.yml]',
    '- !fill:use [!import/merge [base.yml, prod.yml]]',
  ])('%s', async (main) => {
    expect(await found(main, files)).toEqual(['MISSPELT_KEY prod.yml:2:3 host', 'KIND_CHANGED prod.yml:3:9']);
  });

  test("a mapping's own keys over a template", async () => {
    expect(await found('base: &base { host: a, port: 1 }\nprod:\n  <<: *base\n  hots: b\n  port: ten')).toEqual([
      'MISSPELT_KEY main.yml:4:3 host',
      'KIND_CHANGED main.yml:5:9',
    ]);
  });

  test('the data of a payload', async () => {
    expect(await found('!import/payload\npaths: base.yml\ndata:\n  db: { hots: b }', files)).toEqual([
      'MISSPELT_KEY main.yml:4:9 host',
    ]);
  });

  test('trees, where a key may be the name of a file', async () => {
    const tree = { 'a/db.yml': 'host: a', 'a/cache.yml': 'x: 1', 'b/db.yml': '\nhots: b', 'b/cahce.yml': 'x: 2' };
    expect((await found('!import/tree { paths: [a, b] }', tree)).sort()).toEqual([
      'MISSPELT_KEY b/cahce.yml:1:1 cache',
      'MISSPELT_KEY b/db.yml:2:1 host',
    ]);
  });

  test.each([
    ['a mapping', 'db: { host: a, port: 1 }'],
    ['a call', 'db: !fill:Pool { host: a, port: 1 }'],
    ['a reference', 'shared: { host: a, port: 1 }\ndb: ${self:shared}'],
  ])('a patch of %s', async (_, base) => {
    expect(await layered(base, 'db: !patch\n  hots: b\n  port: { x: 1 }')).toEqual([
      'MISSPELT_KEY prod.yml:2:3 host',
      'KIND_CHANGED prod.yml:3:9',
    ]);
  });

  test('a patch of an item of a list', async () => {
    expect(await layered('env: [{ name: LOG, value: a }]', 'env: !patch\n  name=LOG: { valeu: b }')).toEqual([
      'MISSPELT_KEY prod.yml:2:15 value',
    ]);
  });

  test('a patch of an item that is a scalar', async () => {
    expect(await layered('ports: [80, 81]', 'ports: !patch\n  0: 82\n  1: ten')).toEqual(['KIND_CHANGED prod.yml:3:6']);
  });

  test('JSON', async () => {
    const json = { 'base.yml': 'host: a', 'prod.json': '{\n  "hots": "b"\n}' };
    expect(await found('!import/merge [base.yml, prod.json]', json)).toEqual(['MISSPELT_KEY prod.json:2:3 host']);
  });
});

describe('MISSPELT_KEY', () => {
  test('names both keys, and has the key path', async () => {
    const files = { 'base.yml': 'db: { host: a }', 'prod.yml': 'db: { hots: b }' };
    expect(await problemsOf('!import/merge [base.yml, prod.yml]', files)).toMatchObject([
      { severity: 'warning', path: 'db.hots', text: 'No earlier layer has the key "hots" here. Did you mean "host"?' },
    ]);
  });

  test.each([
    ['poolSize', 'pool_size'],
    ['poolSize', 'POOL-SIZE'],
    ['id', 'ID'],
    ['node1', 'node_1'],
    ['poolSize', 'pool_sise'],
    ['poolSize', 'poolSSize'],
    ['timeout', 'timout'],
    ['hosts', 'host'],
    ['port', 'p0rt'],
    ['port', 'post'],
    ['ssl', 'ssll'],
    ['port', 'prt'],
    ['url', 'ulr'],
    ['größe', 'gröse'],
  ])('%s is meant by %s', async (key, slip) => {
    expect(await layered(`${key}: 1`, `${slip}: 2`)).toEqual([`MISSPELT_KEY prod.yml:1:1 ${key}`]);
  });

  test.each([
    ['url', 'uri'],
    ['page', 'age'],
    ['keys', 'key'],
    ['host', 'hot'],
    ['node1', 'node2'],
    ['node', 'node2'],
    ['v1_1', 'v11'],
    ['10.0.0.1', '10.0.0.11'],
    ['us-east-1a', 'us-east-1b'],
    ['worker', 'workerB'],
    ['offsetX', 'offsetY'],
    ['en-US', 'es-US'],
    ['cdn-us', 'cdn-uk'],
    ['HTTP_PROXY', 'HTTPS_PROXY'],
    ['PUID', 'PGID'],
    ['snsTopic', 'sqsTopic'],
    ['.build', 'build'],
    ['数据库主机', '数据库主键'],
  ])('%s and %s are two names', async (key, other) => {
    expect(await layered(`${key}: 1`, `${other}: 2`)).toEqual([]);
  });

  test('a short word with another letter is a name of its own when its value is unlike', async () => {
    expect(await layered('main: { title: a }\nauth: { key: a }', 'mail: { host: b }\noauth: { id: b }')).toEqual([]);
    expect(await layered('main: { title: a }', 'mail: { title: b }')).toEqual(['MISSPELT_KEY prod.yml:1:1 main']);
  });

  test('one more whole entry among names is no slip, but a part of one is', async () => {
    const users = 'mark: { role: a, id: 1 }\nzoe: { role: b, id: 2 }';
    expect(await layered(users, 'mary: { role: a, id: 3 }')).toEqual([]);
    expect(await layered(users, 'mary: { role: a }')).toEqual(['MISSPELT_KEY prod.yml:1:1 mark']);
  });

  test.each([
    ['an indent', 'db:\n  port: 2\nhost: b', 'prod.yml:3:1 db.host'],
    ['an indent, under the section above it', 'cache:\n  ttl: 2\nhost: b', 'prod.yml:3:1 cache.host'],
    ['an indent under a patch of a call', 'pool: !patch\n  min: 2\nmax: 3', 'prod.yml:3:1 pool.max'],
    ['its section altogether', 'port: 2', 'prod.yml:1:1 db.port'],
    ['nesting', 'db.port: 2', 'prod.yml:1:1 db.port'],
    ['nesting, twice', 'db.tls.ca: b', 'prod.yml:1:1 db.tls.ca'],
  ])('a key that lacks %s', async (_, prod, place) => {
    const base = 'db: { host: a, port: 1, tls: { ca: a } }\ncache: { host: a, ttl: 1 }\npool: !fill:Pool { max: 1 }';
    expect(await layered(base, prod)).toEqual([`MISSPELT_KEY ${place}`]);
  });

  test.each([
    ['the layer sets it in the section too', 'db: { port: 2 }\nport: 3'],
    ['it has another shape', 'port: { http: 1 }'],
    ['it has other keys', 'tls: { version: 1 }'],
    ['its dots lead to no key', 'db.example.com: 1'],
  ])('a key is not missing its section when %s', async (_, prod) => {
    expect(await layered('db: { port: 1, tls: { ca: a } }', prod)).toEqual([]);
  });

  test('a key that lacks its section is found among many sections', async () => {
    const base = Array.from({ length: 50 }, (_, n) => `part${n}: { size${n}: 1 }`).join('\n');
    expect(await layered(base, 'region: eu\nsize7: 2')).toEqual(['MISSPELT_KEY prod.yml:2:1 part7.size7']);
  });

  test('a key that lies under an outer merge is not new', async () => {
    const prod = 'db:\n  <<: { host: b }\n  hosts: [c]';
    expect(await layered('db: { host: a, hosts: [a] }', prod)).toEqual([]);
    expect(await layered('db: { host: a }', prod)).toEqual(['MISSPELT_KEY prod.yml:3:3 host']);
  });

  test('a slip does not become what later layers are compared with', async () => {
    const files = { 'a.yml': 'host: a\nport: 1', 'b.yml': 'hots: b\nport: ten', 'c.yml': 'hots: c\nport: 2' };
    expect(await found('!import/merge [a.yml, b.yml, c.yml]', files)).toEqual([
      'MISSPELT_KEY b.yml:1:1 host',
      'KIND_CHANGED b.yml:2:7',
      'MISSPELT_KEY c.yml:1:1 host',
    ]);
  });

  test('a key that a variable makes is never named', async () => {
    const env = { KEY: 'hunter' };
    expect(await layered('${env:KEY}: 1', 'huntre: 1', { env })).toEqual([]);
    expect(await layered('huntre: 1', '${env:KEY}: 1', { env })).toEqual([]);
  });

  test('any one edit is found among many new keys', async () => {
    const word = fc.stringMatching(/^[a-m]{8,12}$/);
    const edits = [
      (key, at) => key.slice(0, at) + key.slice(at + 1),
      (key, at) => `${key.slice(0, at)}z${key.slice(at)}`,
      (key, at) => `${key.slice(0, at)}z${key.slice(at + 1)}`,
      (key, at) => key.slice(0, at) + key.charAt(at + 1) + key[at] + key.slice(at + 2),
    ];
    const others = Array.from({ length: 20 }, (_, n) => `${'x'.repeat(4 + 2 * n)}: 1\n`).join('');
    await fc.assert(
      fc.asyncProperty(word, fc.constantFrom(...edits), fc.nat(), async (key, edit, at) => {
        const slip = edit(key, at % key.length);
        fc.pre(slip !== key);
        expect(await layered(`${key}: 1`, `${others}${slip}: 2`)).toEqual([`MISSPELT_KEY prod.yml:21:1 ${key}`]);
      }),
      seeded(100),
    );
  });
});

describe('KIND_CHANGED', () => {
  const shared = 'n: 1\nraw: ${env:P, 1}\n';
  const over = async (earlier, later, options = {}) =>
    (await layered(`${shared}a: ${earlier}`, `a: ${later}`, { anyEnv: true, ...options })).filter((one) =>
      one.startsWith('KIND_CHANGED'),
    );

  test.each([
    ['80', '8O', ''],
    ['80', '"80"', '80'],
    ['80', 'true', ''],
    ['80', '${env:PORT}', '!!int ${env:PORT}'],
    ['0.5', '${env:RATE}', '!!float ${env:RATE}'],
    ['80', '${PORT}', ''],
    ['80', 'x${env:PORT}', ''],
    ['true', 'no', 'false'],
    ['false', 'yes', 'true'],
    ['false', '"false"', 'false'],
    ['false', 'ture', 'true'],
    ['v1', '2', "'2'"],
    ['[a]', 'b', ''],
    ['[a]', '{ b: 1 }', ''],
    ['{ b: 1 }', '[a]', ''],
    ['{ b: 1 }', 'true', ''],
    ['x', '{ <<: { b: 1 } }', ''],
    ['!!int ${env:PORT}', 'ten', ''],
    ['${env:HOST}', '1', "'1'"],
    ['${self:n}', 'ten', ''],
    ['[a]', '${self:n}', ''],
  ])('%s is replaced by %s', async (earlier, later, suggestion) => {
    expect(await over(earlier, later)).toEqual([`KIND_CHANGED prod.yml:1:4 ${suggestion}`.trim()]);
  });

  test.each([
    ['1', '1.5'],
    ['1', '!!int ${env:PORT}'],
    ['1', '${self:n}'],
    ['1', '${env:PORT, 80}'],
    ['1', '${ssm:/port}'],
    ['1', '!fill:port []'],
    ['1', '!required'],
    ['1', '!reset'],
    ['1', '!override ${env:PORT}'],
    ['1', '{ $fill: port }'],
    ['!required', '1'],
    ['!fill:port []', '[a]'],
    ['${env:PORT, 80}', '81'],
    ['${self:raw}', '81'],
    ['${PORT}', '81'],
    ['false', 'http://proxy'],
    ['false', 'tree'],
    ['false', '${env:PROXY}'],
    ['[a]', 'false'],
  ])('%s may be replaced by %s', async (earlier, later) => {
    expect(await over(earlier, later)).toEqual([]);
  });

  test('a variable that turns `false` into the text "false" is reported without its value', async () => {
    expect(await over('false', '${env:DEBUG}', { anyEnv: false, env: { DEBUG: 'false' } })).toEqual([
      'KIND_CHANGED prod.yml:1:4 !!bool ${env:DEBUG}',
    ]);
  });

  test('a variable that the schema converts is no change', async () => {
    expect(await over('1', '${env:PORT}', { validate: z.object({ a: z.number() }) })).toEqual([]);
    expect(await over('1', '${env:PORT}', { validate: z.object({ a: z.string() }) })).toHaveLength(1);
  });

  test('what REPLACED_WHOLE says is not repeated', async () => {
    expect(await layered('db: { port: 1 }\nn: 1\nx: ${self:n}', 'db: port:80\nx: { y: 1 }')).toEqual([
      'REPLACED_WHOLE prod.yml:1:5',
      'REPLACED_WHOLE prod.yml:2:4',
    ]);
  });

  test('a replaced value that would fail gives no error, and its file is not listed', async () => {
    const files = { 'base.yml': 'a: !import/single gone.yml\nb: !import/single b.yml\nc: ${self:no}', 'b.yml': '[1]' };
    const options = inMemory('!import/merge [base.yml, prod.yml]', { ...files, 'prod.yml': 'a: 1\nb: x\nc: 1' });
    const result = await check(ENTRY, options);
    expect(brief(result.problems)).toEqual(['KIND_CHANGED prod.yml:2:4']);
    expect(result.files).not.toContain('/app/b.yml');
  });

  test('an error elsewhere does not hide it', async () => {
    expect(await layered('a: 1\nb: ${self:no}', 'a: x')).toEqual([
      'VARIABLE_NOT_FOUND base.yml:2:4',
      'KIND_CHANGED prod.yml:1:4',
    ]);
  });
});

test.each([
  [
    'Compose',
    `x-app: &app { image: app, command: serve, depends_on: [db], environment: { PORT: 80, HTTP_PROXY: a }, cpus: 1 }
web:
  <<: *app
  command: [serve, --fast]
  depends_on: { db: { condition: service_healthy } }
  environment: { PORT: '81', HTTPS_PROXY: b }
  cpus: \${CPUS:-2}`,
  ],
  [
    'GitLab',
    `.job: &job { image: node, script: [test], retry: 1, artifacts: { when: always }, allow_failure: true }
deploy:
  <<: *job
  image: { name: node }
  script: deploy
  when: manual
  retry: { max: 2 }
  allow_failure: { exit_codes: 1 }`,
  ],
  [
    'Rails',
    `default: &default { adapter: pg, pool: '<%= ENV.fetch("POOL") %>', timeout: 5000 }
production:
  <<: *default
  pool: 20
  timeout: <%= ENV["TIMEOUT"] %>`,
  ],
])('the templates of a %s file get no warning', async (_, main) => {
  expect(await found(main)).toEqual([]);
});

test('nested aliases that replace each other are compared once', async () => {
  const tower = (name, leaf) => [
    `${name}0: &${name}0 ${leaf}`,
    ...Array.from({ length: 25 }, (_, n) => `${name}${n + 1}: &${name}${n + 1} { l: *${name}${n}, r: *${name}${n} }`),
  ];
  const main = [...tower('a', '{ host: a }'), ...tower('b', '{ hots: b }'), 'top: { <<: *a25, l: *b24 }'];
  expect(await found(main.join('\n'))).toEqual(['MISSPELT_KEY main.yml:27:11 host']);
});

describe('# yaml-fill-ignore', () => {
  test.each([
    'hots: b # yaml-fill-ignore',
    "hots: it's # yaml-fill-ignore: the old name",
    'hots: "a # b" # it\'s: "old" # yaml-fill-ignore',
    'port: x #yaml-fill-ignore',
    'port: # yaml-fill-ignore\n  - 1',
    'zip: 01234 # yaml-fill-ignore',
    'db: # yaml-fill-ignore',
  ])('silences %j', async (line) => {
    const base = 'host: a\nport: 1\ndb: { a: 1 }';
    expect(await layered(base, line)).toEqual([]);
    expect(await layered(base, line.replace('yaml-fill-ignore', 'note'))).toHaveLength(1);
  });

  test.each([
    'hots: "b # yaml-fill-ignore"',
    'hots: b#yaml-fill-ignore',
    'hots: b # yaml-fill-ignored',
    '# yaml-fill-ignore\nhots: b',
    'a: ${self:no} # yaml-fill-ignore',
  ])('does not silence %j', async (line) => {
    expect(await layered('host: a', line)).toHaveLength(1);
  });

  test('silenced warnings do not count towards the most that are listed', async () => {
    const lines = Array.from({ length: 150 }, (_, n) => `v${n}: 01234 # yaml-fill-ignore`);
    expect(await layered('host: a', [...lines, 'hots: b'].join('\n'))).toEqual(['MISSPELT_KEY prod.yml:151:1 host']);
  });

  test('a key that it allows is known to later layers', async () => {
    const files = { 'a.yml': 'host: a', 'b.yml': 'hosts: [b] # yaml-fill-ignore', 'c.yml': 'hosts: [c]' };
    expect(await found('!import/merge [a.yml, b.yml, c.yml]', files)).toEqual([]);
  });
});

describe('a config/ folder', () => {
  const inFolder = async (files, env = {}) => {
    const options = inMemory('', { 'default.yml': 'db: { host: a, port: 1, name: a }\ndebug: true', ...files });
    return brief((await check('/app', { ...options, env, allowCode: true, opt: { stage: 'prod' } })).problems);
  };

  test('has its stage compared with default', async () => {
    const json =
      '{\n  // The real one.\n  "db": { "hots": "b" },\n  "debug": 1,\n  "debugg": 1, // yaml-fill-ignore\n}';
    expect(await inFolder({ 'prod.json': json })).toEqual([
      'MISSPELT_KEY prod.json:3:11 host',
      'KIND_CHANGED prod.json:4:12',
    ]);
  });

  test('has the files under a module compared', async () => {
    const files = { 'prod.yml': 'db: { hots: b }', 'local.js': 'module.exports = {};' };
    expect(await inFolder(files)).toEqual(['MISSPELT_KEY prod.yml:1:7 host']);
  });

  test.each([{}, { HOST_: 'b', PORT: '2', DEBUG: 'no', NAME: 'b', DB: '{}', NODE_CONFIG: '{"debug":1}' }])(
    'has its map of variables checked for spelling only, with the environment %j',
    async (env) => {
      const map = 'db:\n  __name: DB\n  __format: json\n  hots: HOST_\n  port: PORT\ndebug: DEBUG\nname: NAME';
      expect(await inFolder({ 'custom-environment-variables.yml': map }, env)).toEqual([
        'MISSPELT_KEY custom-environment-variables.yml:4:3 host',
      ]);
    },
  );
});

test('a load gives neither warning', async () => {
  const onWarning = jest.fn();
  const entry = mainFile('<<: { host: a, port: 1 }\nhots: b\nport: ten');
  expect(await loadFile(entry, { onWarning })).toEqual({ host: 'a', port: 'ten', hots: 'b' });
  expect(onWarning).not.toHaveBeenCalled();
});

test('the command fails on a slip under --strict', () => {
  const at = project({ 'main.yml': '<<: { host: a }\nhots: b' });
  const { status, stdout, stderr } = cli(['check', 'main.yml', '--strict'], { cwd: at() });
  expect([status, stdout + stderr]).toEqual([1, expect.stringContaining('main.yml:2:1 warning MISSPELT_KEY')]);
});

test('a key right below its section lacks an indent, even if it is near another key', async () => {
  expect(await layered('db: { host: a }\nhosts: [a]', 'db:\n  port: 1\nhost: b')).toEqual([
    'MISSPELT_KEY prod.yml:3:1 db.host',
  ]);
});

test('api and app are two names', async () => {
  expect(await layered('apiUrl: a\napi.example.com: a', 'appUrl: b\napp.example.com: b')).toEqual([]);
});
