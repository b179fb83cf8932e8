// A secret is planted by each way in, carried through the language, and looked for on each way out.
import fc from 'fast-check';
import { inspect } from 'node:util';
import { z } from 'zod';
import { check, explain, loadFile, openFile, show } from '../../src';
import { cli, mainFile, project } from '../support/project';
import { seeded } from '../support/random';

const SECRET = 'Zq7-swordfish';
const complain = (...values) => {
  throw Object.assign(new Error(`cannot use ${inspect(values, { depth: 9 })}`), { values });
};
const data = { complain, keep: (value) => value, Pool: class {} };

/** Each way in makes `${self:db.password}` the secret. */
const waysIn = [
  { yaml: 'db: { password: "${env:S}" }', env: { S: SECRET } },
  { yaml: 'db: { password: !import/secret pw }' },
  { yaml: 'db: { password: "${env:NONE, secret(${env:PW_FILE})}" }', env: { PW_FILE: 'pw' } },
  { yaml: 'db: { password: "${env:S:?ask}" }', env: { S: SECRET } },
  { yaml: 'db: { password: "${S:-x}" }', env: { S: SECRET }, shellVariables: true },
  { yaml: 'db: { password: x, <<<: { password: "${env:S, undefined}" } }', env: { S: SECRET } },
  { yaml: 'db: { password: "${env:S}", <<<: { password: "${env:NONE, undefined}" } }', env: { S: SECRET } },
  { yaml: 'db: { password: x }', env: { APP__DB__PASSWORD: SECRET } },
  { yaml: 'db: { password: x }', env: { APP__DB__PASSWORD_FILE: 'pw' } },
  { yaml: 'db: { password: x }', env: { APP__DB: `{password: ${SECRET}, b: 1}` }, overrides: ['~db.b'] },
  { yaml: 'db: { password: x }', map: 'db: { password: S }', env: { S: SECRET } },
  { yaml: 'db: {}', map: 'db: { __name: S, __format: json }', env: { S: `{"password": "${SECRET}"}` } },
  { yaml: 'db: ${self:l.0}', map: 'l: { __name: S, __format: yaml }', env: { S: `[{password: ${SECRET}}]` } },
  { yaml: 'db: {}', map: '{}', env: { NODE_CONFIG: `{"db": {"password": "${SECRET}"}}` } },
  {
    yaml: 'l: []\ndb: { password: "${self:l[name=a].value}" }',
    env: { APP__L: `[{name: a, value: ${SECRET}}]` },
    overrides: ['l[name=a].name=a'],
  },
  { yaml: 'db: { password: x }', env: { APP__DB: `{password: ${SECRET}}` } },
  { yaml: 'db: { password: x }', env: { APP__DB: `{password: ${SECRET}, host: a}`, APP__DB__HOST: 'b' } },
  { yaml: 'db: { password: x }', env: { APP__DB: `{password: ${SECRET}}` }, overrides: ['+db.host=b'] },
  { yaml: 'db: { password: x }', dotenv: '.env' },
  { yaml: 'l: []\ndb: { password: "${self:l.0}" }', env: { APP__L: `[${SECRET}]` } },
  { yaml: 'l: []\ndb: { password: "${self:l.0}" }', env: { APP__L: `[${SECRET}, a]`, APP__L__1: 'b' } },
  { yaml: 'l: []\ndb: ${self:l.0}', env: { APP__L: `[{password: ${SECRET}}]` } },
  { yaml: 'l: []\ndb: { <<: "${self:l}" }', env: { APP__L: `[{password: ${SECRET}}]` } },
  { yaml: 'm: {}\ndb: { <<: "${self:m}", host: a }', env: { APP__M: `{password: ${SECRET}}` } },
  { yaml: 'm: {}\ndb: { password: x, <<<: "${self:m.k}" }', env: { APP__M: `{k: {password: ${SECRET}}}` } },
  { yaml: 'm: {}\ndb: ${self:m}\n<<<: { db: !patch { host: a } }', env: { APP__M: `{password: ${SECRET}}` } },
];

/** Each gives YAML that stands on one line, inside brackets. */
const reads = [
  '"${self:db}"',
  '"${self:db.password}"',
  '"pg://${self:db.password}@db"',
  '"${opt:none, self:db.password}"',
  '"${file(part.yml), k=${self:db.password}}"',
  '!import/payload { paths: part.yml, opt: { k: "${self:db}" } }',
  '!import/payload { paths: empty.yml, data: "${self:db}" }',
  '!concat [[1], ["${self:db}"]]',
  '{ <<: "${self:db}" }',
];
const carriers = [
  (inner) => `[${inner}]`,
  (inner) => `{ k: ${inner} }`,
  (inner) => `{ <<: { k: ${inner} }, j: 1 }`,
  (inner) => `{ k: { j: 1 }, <<<: { k: { i: ${inner} } } }`,
  (inner) => `{ k: [${inner}], <<<: { k: !append [1] } }`,
  (inner) => `{ k: { i: ${inner} }, <<<: { k: !patch { j: 1 } } }`,
  (inner) => `{ "\${self:db.password}": ${inner} }`,
  (inner) => `{ "x-\${self:db.password}": { j: ${inner} }, <<<: { "x-\${self:db.password}": { i: 1 } } }`,
  (inner) => `!fill:keep [${inner}]`,
  (inner) => `!Kept [${inner}]`,
];

const configurations = fc
  .tuple(
    fc.constantFrom(...waysIn),
    fc.constantFrom(...reads),
    fc.array(fc.constantFrom(...carriers), { maxLength: 3 }),
  )
  .map(([wayIn, read, wraps]) => ({ ...wayIn, value: wraps.reduce((inner, wrap) => wrap(inner), read) }));

const at = project();

/** The arguments of a load. With a `map` of variables, the entry is a folder. */
function planted(configuration, rest = ''): [string, object] {
  const { yaml, value, map, env = {}, ...options } = configuration;
  const files = {
    'default.yml': `${yaml}\na: ${value}\n${rest}`,
    'custom-environment-variables.yml': map ?? '',
    '.env': `APP__DB='{password: ${SECRET}}'`,
    'part.yml': '${opt:k}',
    'empty.yml': '{}',
    pw: SECRET,
  };
  return [
    at(map ? '.' : 'default.yml'),
    { data, env, envPrefix: 'APP', unknownTags: 'keep', cwd: at(), files, ...options },
  ];
}

/** All that a log could show of a value. Node prints an uncaught error without `inspect.custom`. */
const logged = (value) => JSON.stringify(value) + inspect(value, { depth: null, customInspect: false });

test.each(waysIn)('the secret arrives by %j', async (wayIn) => {
  const [file, options] = planted({ ...wayIn, value: '${self:db.password}' });
  expect(await loadFile(file, options)).toMatchObject({ a: SECRET });
  expect(await show(file, { ...options, reveal: true })).toContain(`a: ${SECRET}`);
});

test('a secret is in no error, problem or warning, however it is logged', () => {
  const slips = [
    'b: !fill:complain ["${self:a}"]',
    'b: x${self:a}\nc: ${self:a.k.k.k.k}',
    'b: !!int ${self:a}',
    'b: { <<: "${self:a}", c: !fill nope }',
    'b: ${self:a.Zq7-swordfis}\nc: ${self:a.x-Zq7-swordfis}',
    '',
  ];
  const refuses = z.any().superRefine((value, context) => context.addIssue(`not ${inspect(value, { depth: 9 })}`));
  const nothing = z.record(z.string(), z.record(z.string(), z.never()));
  return fc.assert(
    fc.asyncProperty(
      configurations,
      fc.constantFrom(...slips),
      fc.constantFrom(refuses, z.object({ a: nothing, db: z.never() })),
      async (configuration, slip, validate) => {
        const [file, options] = planted(configuration, slip);
        const warnings = [];
        const onWarning = (warning) => warnings.push(warning);
        const error = await loadFile(file, { ...options, validate, onWarning }).catch((thrown) => thrown);
        expect(error.problems).not.toHaveLength(0);
        expect(logged([error, warnings, await check(file, options)])).not.toContain(SECRET);
      },
    ),
    seeded(150),
  );
});

test('a secret is not in what show and explain give', () =>
  fc.assert(
    fc.asyncProperty(configurations, async (configuration) => {
      const [file, options] = planted(configuration);
      const keys = ['', 'db', 'db.password', 'l.0', 'a', 'a.k', 'a.0', 'a.password', 'a.k.password'];
      const explained = keys.map((key) => explain(file, key, options).catch((error) => error));
      expect(logged([await show(file, options), await Promise.all(explained)])).not.toContain(SECRET);
    }),
    seeded(150),
  ));

test('a secret is not in the keys that a reload changed, or in the warning for what onChange throws', () =>
  fc.assert(
    fc.asyncProperty(configurations, async (configuration) => {
      const [file, options] = planted(configuration, 'b: { "k-${self:db.password}": { n: "${opt:n}" } }');
      const [opt, warnings] = [{ n: 1 }, [] as unknown[]];
      const config = await openFile(file, {
        ...options,
        opt,
        onChange: ({ value, previous }) => complain(value, previous),
        onWarning: (warning) => void warnings.push(warning),
      });
      opt.n = 2;
      const { changed } = await config.reload();
      await config.close();
      expect([changed, warnings.at(-1)]).toMatchObject([expect.arrayContaining(['b.***.n']), { code: 'CALL_FAILED' }]);
      expect(logged([changed, warnings])).not.toContain(SECRET);
    }),
    seeded(100),
  ));

test.each(['check', 'show', 'env', 'graph'])('a secret is not in what the command %s prints', (command) => {
  const main =
    'db: {}\n${env:S}: { a: !fill:keep ["${env:S}"], b: !!int "${self:db.pw}" }\n${self:db.pw}-x: !fill Pool';
  const env = { S: SECRET, APP__DB: `{pw: ${SECRET}}` };
  const { stdout, stderr } = cli([command, mainFile(main), '--env-prefix', 'APP'], { env });
  expect(stdout + stderr).toContain('${env:S}');
  expect(stdout + stderr).not.toContain(SECRET);
});

test.each([
  ['{ "${env:S}": { pool: !fill Pool } }', 'yaml', 'at ***.pool is an instance'],
  ['{ "x-${env:S}": [1, .inf] }', 'json', 'at ***.1 is a number'],
  ['a: !fill:keyed ${env:S}', 'yaml', 'at a.x-*** is an instance'],
])("a key built from a variable is not in the command's message about %s", (main, format, words) => {
  const module = 'module.exports = { Pool: class {}, keyed: (key) => ({ [`x-${key}`]: new Map() }) }';
  const file = mainFile(main, { 'data.cjs': module });
  const args = [file, '--data', file.replace('main.yml', 'data.cjs'), '--format', format, '--trace'];
  const { status, stderr } = cli(args, { env: { S: SECRET } });
  expect([status, stderr]).toEqual([1, expect.stringContaining(words)]);
  expect(stderr).not.toContain(SECRET);
});
