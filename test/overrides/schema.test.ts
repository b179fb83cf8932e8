import { z } from 'zod';
import { load } from '../../src';
import { failure } from '../support/project';

async function loaded(main, validate, env, options = {}) {
  const warnings = [];
  const value = await load(main, {
    validate,
    env,
    envPrefix: 'APP',
    onWarning: ({ code }) => warnings.push(code),
    ...options,
  });
  return { value, warnings };
}

test('a whole-string variable becomes the number or boolean that the schema asks for', async () => {
  const validate = z.object({
    port: z.int(),
    debug: z.boolean().optional(),
    name: z.string(),
    copy: z.number(),
    sizes: z.array(z.union([z.literal('auto'), z.number()])),
    byName: z.record(z.string(), z.object({ on: z.boolean().nullable() })),
    either: z.union([z.string(), z.number()]),
    url: z.instanceof(URL),
  });
  const main = `
    port: \${env:N, 1}
    debug: \${env:B, true}
    name: \${env:N}
    copy: \${self:port}
    sizes: ['\${env:N}', '\${env:AUTO}']
    byName: { a: { on: '\${env:ONE}' } }
    either: \${env:N}
    url: !fill:URL http://a.test`;
  expect(await loaded(main, validate, { N: '80', B: 'false', AUTO: 'auto', ONE: '1' }, { data: { URL } })).toEqual({
    value: {
      port: 80,
      debug: false,
      name: '80',
      copy: 80,
      sizes: [80, 'auto'],
      byName: { a: { on: true } },
      either: '80',
      url: new URL('http://a.test'),
    },
    warnings: [],
  });
});

test('an override takes the type of the schema where the files give none', async () => {
  const validate = z.object({
    a: z.boolean(),
    b: z.number(),
    c: z.number(),
    d: z.array(z.string()),
    e: z.number().nullable(),
  });
  const env = { APP__A: 'false', APP__B: '2', APP__D: '[3.10]', APP__E: '' };
  expect(await loaded('{ a: null, b: !required it, d: [], e: null }', validate, env, { overrides: ['+c=3'] })).toEqual({
    value: { a: false, b: 2, c: 3, d: ['3.10'], e: null },
    warnings: [],
  });
});

test('a variable sets a key that only the schema declares', async () => {
  const db = z.object({ host: z.string(), poolSize: z.number().default(5) });
  const validate = z.object({
    db,
    cache: z.object({ tls: z.object({ on: z.boolean() }), ttl: z.number().optional() }).optional(),
    mail: z.object({ to: z.string() }).optional(),
  });
  const env = { APP__DB__POOL_SIZE: '9', APP__CACHE__TLS__ON: 'true', APP__CACHE__TTL: '', APP__MAIL__NOPE: 'x' };
  expect(await loaded('<<: { db: { host: a } }', validate, env)).toEqual({
    value: { db: { host: 'a', poolSize: 9 }, cache: { tls: { on: true } } },
    warnings: ['UNUSED_OVERRIDE'],
  });
});

test('a recursive schema, and the option key', async () => {
  const node = z.object({
    size: z.number(),
    get next() {
      return node.optional();
    },
  });
  const main = 'top: { size: 1, next: { size: "${env:N}" } }';
  expect((await loaded(main, node, { N: '2' }, { key: 'top' })).value).toEqual({ size: 1, next: { size: 2 } });
});

test('text that fits nothing is refused by the schema, at its line', async () => {
  const error = await failure(loaded('a: 1\nport: ${env:N}', z.object({ port: z.number() }), { N: '80x' }));
  expect(error.problems).toMatchObject([{ code: 'INVALID', line: 2, path: 'port' }]);
});

test('a schema or a call that converts text itself still gets text', async () => {
  const validate = z.object({
    a: z.preprocess((text) => text === 'true', z.boolean()),
    b: z.stringbool(),
    c: z.object({ size: z.number() }),
  });
  const data = { parse: ({ size }) => ({ size: size.length }) };
  const main = 'a: ${env:B, false}\nb: ${env:B, false}\nc: !fill:parse { size: "${env:N}" }';
  expect(await loaded(main, validate, { B: 'true', N: '800' }, { data })).toEqual({
    value: { a: true, b: true, c: { size: 3 } },
    warnings: [],
  });
});

test('the JSON Schema is asked for once, and only for text from outside', async () => {
  const input = jest.fn(() => ({ properties: { a: { type: 'number' } } }));
  const validate = { '~standard': { validate: (value) => ({ value }), jsonSchema: { input } } };
  await loaded('a: !!int ${env:N}\nb: ${env:NO, 1}\nc: 1', validate, { N: '1', APP__C: '2' });
  expect(input).not.toHaveBeenCalled();
  expect((await loaded('a: ${env:N}\nb: ${env:N}', validate, { N: '1' })).value).toEqual({ a: 1, b: '1' });
  expect(input).toHaveBeenCalledTimes(1);
});

test('a JSON Schema that cannot be had changes nothing', async () => {
  const input = () => {
    throw new Error('no');
  };
  const validate = { '~standard': { validate: (value) => ({ value }), jsonSchema: { input } } };
  expect(await loaded('a: ${env:B, true}', validate, { B: 'false' })).toEqual({
    value: { a: 'false' },
    warnings: ['NEEDS_CAST'],
  });
});

test('text is converted also after an alias, a reference or a shell default, and in the chosen branch of a union', async () => {
  const store = z.discriminatedUnion('type', [
    z.object({ type: z.literal('redis'), port: z.int() }),
    z.object({ type: z.literal('pipe'), port: z.string() }),
  ]);
  const validate = z.object({
    shared: z.object({ port: z.string() }),
    db: z.object({ port: z.int() }),
    copy: z.int(),
    on: z.coerce.boolean(),
    store,
  });
  const main = `
    shared: &shared { port: '\${env:N}' }
    db: *shared
    copy: \${self:shared.port}
    on: \${env:ON:-false}
    store: { type: redis, port: '\${env:N}' }`;
  expect((await loaded(main, validate, { N: '80' })).value).toEqual({
    shared: { port: '80' },
    db: { port: 80 },
    copy: 80,
    on: false,
    store: { type: 'redis', port: 80 },
  });
});

test('a variable that nearly names a key of the schema is a warning', async () => {
  const validate = z.object({ db: z.object({ poolSize: z.int().default(1) }) });
  expect((await loaded('db: {}', validate, { APP_DB_POOL_SIZE: '2' })).warnings).toEqual(['UNUSED_OVERRIDE']);
});
