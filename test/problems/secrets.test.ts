import fc from 'fast-check';
import { inspect } from 'node:util';
import { z } from 'zod';
import { check, explain, load, loadFile, loadSync } from '../../src';
import { cli, codesOf, delay, failure, mainFile, project } from '../support/project';
import { seeded } from '../support/random';

const SECRET = 'Zq7-swordfish';
const complain = (...values) => {
  throw new Error(`cannot use ${inspect(values, { depth: 9 })}`);
};
class Login {
  password = SECRET;
}
const options = {
  env: { S: SECRET },
  opt: { s: SECRET, deep: { list: [SECRET] }, login: new Login(), map: new Map([['k', SECRET]]) },
  data: { s: SECRET, complain, fetch: async () => ({ password: SECRET }) },
  sources: { vault: () => ({ login: new Login() }) },
  tags: { '!vault': () => [SECRET] },
};

// Each gives YAML that stands on one line, inside brackets.
const fromEnvironment = [
  '"${env:S}"',
  '"pg://${env:S}@db"',
  '"${env:NONE:-${env:S}}"',
  '"${self:kept}"',
  '"${file(part.yml), k=${env:S}}"',
];
const fromElsewhere = [
  '"${opt:s}"',
  '"${opt:deep}"',
  '"${opt:login}"',
  '"${opt:map}"',
  '"{s}"',
  '!fill fetch ',
  '"${vault:x}"',
  '!vault x ',
];
const carriers = [
  (inner) => `[${inner}]`,
  (inner) => `{ k: ${inner} }`,
  (inner) => `{ <<: { k: ${inner} }, j: 1 }`,
  (inner) => `{ k: { j: 1 }, <<<: { k: { i: ${inner} } } }`,
  (inner) => `{ "\${env:S}": ${inner} }`,
  (inner) => `{ "\${env:S}": { j: ${inner} }, <<<: { "\${env:S}": { i: 1 } } }`,
  (inner) => `{ "\${env:S}": [${inner}], <<<: { "\${env:S}": !append [1] } }`,
];
const carried = (sources) =>
  fc
    .tuple(fc.constantFrom(...sources), fc.array(fc.constantFrom(...carriers), { maxLength: 3 }))
    .map(([source, wraps]) => wraps.reduce((inner, wrap) => wrap(inner), source));
const fileOf = (value, rest = '') => mainFile(`kept: \${env:S}\na: ${value}\n${rest}`, { 'part.yml': '${opt:k}' });

test('a planted secret is in no fault or warning', () => {
  const faults = [
    'b: !fill:complain ["${self:a}"]',
    'b: x${self:a}\nc: ${self:a.k.k.k.k}',
    'b: !!int ${self:a}',
    'b: { <<: "${self:a}", c: !fill nope }',
  ];
  const nearMiss = 'near: { "${env:S}": 1 }\nmiss: ${self:near.Zq7-swordfis}';
  return fc.assert(
    fc.asyncProperty(
      carried([...fromEnvironment, ...fromElsewhere, '!fill nope ']),
      fc.constantFrom(...faults, nearMiss, ''),
      async (value, fault) => {
        const file = fileOf(value, fault);
        const warnings = [];
        const leaves = z.lazy(() => z.union([z.array(leaves), z.record(z.string(), leaves)]));
        const validate = z.object({ a: z.record(z.string(), z.record(z.string(), z.never())), kept: leaves });
        const { problems } = await failure(
          loadFile(file, { ...options, validate, onWarning: (warning) => warnings.push(warning) }),
        );
        const shown = [...problems, ...warnings, ...(await check(file, options)).problems].map(({ message, path }) => [
          message,
          path,
        ]);
        expect(JSON.stringify(shown)).not.toContain(SECRET);
      },
    ),
    seeded(200),
  );
});

test('a secret from the environment is in no explanation', () =>
  fc.assert(
    fc.asyncProperty(
      carried(fromEnvironment),
      fc.constantFrom('', 'a', 'a.k', 'a.0', 'a.Zq7-swordfis'),
      async (value, key) => {
        const told = await explain(fileOf(value), key, options).catch(({ message }) => message);
        expect(JSON.stringify(told)).not.toContain(SECRET);
      },
    ),
    seeded(200),
  ));

test.each(['${self:kept.0}', '${self:kept.length}', 'x${self:kept.1}', '${file(main.yml):kept.0}'])(
  'explain masks %s of a secret',
  async (value) => {
    const file = fileOf(value);
    expect([(await explain(file, 'a', options)).value, (await explain(file, 'kept.0', options)).value]).toEqual([
      '***',
      '***',
    ]);
  },
);

test('a value under four characters spoils no message', async () => {
  const { message } = await failure(load('!fill:complain ["${env:N}", 127.0.0.1]', { ...options, env: { N: '1' } }));
  expect(message).toContain("[ '1', '127.0.0.1' ]");
});

describe('a getter', () => {
  const withGetter = (get) => Object.defineProperty({}, 'x', { get, enumerable: true });
  const sources = [
    '${opt:x}',
    '${opt:}',
    '<<: ${opt:set}',
    '{ a: { y: 1 }, <<<: "${opt:deep}" }',
    '${file(part.yml), k=1}',
  ];
  const optOf = (get) => Object.assign(withGetter(get), { set: withGetter(get), deep: { a: withGetter(get) } });

  test.each(sources)('is not run by check or explain for %s', async (source) => {
    const [get, file] = [jest.fn(), mainFile(source, { 'part.yml': '${opt:x}' })];
    expect(codesOf(await check(file, { opt: optOf(get) }))).toEqual([]);
    await explain(file, '', { opt: optOf(get) });
    expect(get).not.toHaveBeenCalled();
  });

  test.each(sources)('that throws is CALL_FAILED for %s', async (source) => {
    const file = mainFile(source, { 'part.yml': '${opt:x}' });
    expect(await failure(loadFile(file, { opt: optOf(complain) }))).toMatchObject({ code: 'CALL_FAILED', line: 1 });
  });

  test('that throws in what a loader gave is CALL_FAILED', async () => {
    const loading = loadFile(mainFile('!import/single a.ini', { 'a.ini': '' }), {
      loaders: { ini: () => withGetter(complain) },
    });
    expect(await failure(loading)).toMatchObject({ code: 'CALL_FAILED', line: 1 });
  });
});

test.each(['text', 'json'])('explain runs no toJSON or inspect.custom for %s', (format) => {
  const code = `const ran = () => process.exit(9), hooks = { toJSON: ran, [Symbol.for('nodejs.util.inspect.custom')]: ran };
    module.exports = { plain: hooks, instance: Object.create(hooks) };`;
  const at = project({
    'data.cjs': code,
    'main.yml': 'a: ["{plain}", "{instance}", "${file(b.yml), k=1}"]',
    'b.yml': '${opt:}',
  });
  expect(cli(['explain', 'main.yml', 'a', '--data', 'data.cjs', '--format', format], { cwd: at() })).toMatchObject({
    status: 0,
    stderr: '',
  });
});

test('explain credits the variable that supplied a merged value', async () => {
  const file = mainFile('db: { host: a, port: 1 }\n<<<: ${opt:set}');
  const story = async (key) => {
    const { value, steps } = await explain(file, key, { opt: { set: { db: { host: 'b' } } } });
    return [value, ...steps.map(({ action, line }) => `${action} ${line}`)];
  };
  expect([await story('db.host'), await story('db.port')]).toEqual([
    ['b', 'set 2', 'variable 2', 'replaced 1'],
    [1, 'set 1'],
  ]);
});

test('what an async function returned is left alone after ASYNC_IN_SYNC or LIMIT', async () => {
  const dispose = jest.fn();
  const data = { shared: () => delay(5, { [Symbol.dispose]: dispose }) };
  expect(() => loadSync('!fill shared', { data })).toThrow('ASYNC_IN_SYNC');
  const limited = load('[!fill shared, "x${opt:long}"]', { data, opt: { long: 'long' }, limits: { textLength: 2 } });
  expect(await failure(limited)).toMatchObject({ code: 'LIMIT' });
  await delay(30);
  expect(dispose).not.toHaveBeenCalled();
});

test('a suggestion does not tell whether something outside the root exists', async () => {
  const cwd = project({ 'config.yml': '1', '../out/there/.keep': '' })();
  const said = async (name) =>
    (await failure(load(`!import/single ../out/${name}/../../project/confg.yml`, { cwd }))).message;
  expect((await said('there')).replaceAll('there', 'where')).toBe(await said('where'));
});
