import { cli } from '../support/project';
import { linesOf, smallProject } from '../support/small-project';

const FLAGS = ['--validate', '--options', 'options.mjs'];
const withSchema = (schema, files, settings = {}, typescript: string | null = null) => {
  const options = `import { z } from 'zod'; import * as v from 'valibot';
    export const schema = ${schema};
    export default { validate: schema, data: { boom() { throw new Error('A call ran.'); } } };`;
  return smallProject({ 'options.mjs': options, ...files }, settings, typescript);
};

test('--validate reports each stage at the layer that wrote the value, and only with the flag', () => {
  const files = {
    'main.yml': '!import/merge [base.yml, "${opt:stage}.yml"]',
    'base.yml': 'port: 80\nurl: https://example.test',
    'dev.yml': 'port: ten',
    'prod.yml': 'port: 70000\nurl: nowhere',
  };
  const at = withSchema('z.object({ port: z.number().max(65535), url: z.url() })', files, {
    opt: [{ stage: 'dev' }, { stage: 'prod' }],
  });
  expect(linesOf(at, FLAGS)).toEqual([
    expect.stringMatching(/^dev.yml:1 INVALID .*expected number/),
    expect.stringMatching(/^prod.yml:1 INVALID .*65535/),
    'prod.yml:2 INVALID Invalid URL',
  ]);
  expect(linesOf(at, FLAGS.slice(1))).toEqual([expect.stringMatching(/^dev.yml:1 KIND_CHANGED/)]);
});

test.each([
  [
    'zod',
    `z.object({ pool: z.object({ size: z.number() }), url: z.url(), list: z.array(z.number()).max(1),
       store: z.union([z.object({ path: z.string() }), z.object({ size: z.number() })]) })`,
  ],
  [
    'valibot',
    `v.object({ pool: v.object({ size: v.number() }), url: v.pipe(v.string(), v.url()), list: v.strictTuple([v.number()]),
       store: v.union([v.object({ path: v.string() }), v.object({ size: v.number() })]) })`,
  ],
])('with %s, an issue that depends on an unknown value is dropped', (_, schema) => {
  const main = 'pool: !fill boom\nurl: ${env:URL}\nstore: { path: "${env:DIR}" }\nlist: [!fill boom, 2]';
  expect(linesOf(withSchema(schema, { 'main.yml': main }), FLAGS)).toEqual([
    expect.stringMatching(/^main.yml:4 INVALID/),
  ]);
});

test('the real environment is validated as a load converts it, and is not shown', () => {
  const schema = `z.object({ port: z.number().max(100), key: z.string().refine(async () => false, { error: (issue) => 'Not ' + issue.input }) })`;
  const at = withSchema(schema, { 'main.yml': 'port: ${env:PORT, 80}\nkey: ${env:KEY}' });
  expect(linesOf(at, FLAGS, { PORT: '101', KEY: 'hunter2' })).toEqual([
    expect.stringMatching(/^main.yml:1 INVALID Too big/),
    'main.yml:2 INVALID Not ***',
  ]);
});

test('a schema that throws is an error, unless an unknown value may be the cause', () => {
  const schema = 'z.object({ a: z.any().transform((value) => value.trim()) })';
  expect(linesOf(withSchema(schema, { 'main.yml': 'a: 1' }), FLAGS)).toEqual([expect.stringMatching(/INVALID .*trim/)]);
  expect(linesOf(withSchema(schema, { 'main.yml': 'a: ${env:A}' }), FLAGS)).toEqual([
    expect.stringMatching(/UNCHECKED_CALL validate threw/),
  ]);
});

test('what WRONG_TYPE says is not said again', () => {
  const schema = 'z.object({ a: z.number(), b: z.number().max(1), c: z.object({ d: z.number() }) })';
  const at = withSchema(schema, { 'main.yml': 'a: x\nb: 2\nc: {}' }, { schema: 'options.mjs#schema' }, 'typescript-7');
  expect(linesOf(at, FLAGS).map((line) => line.split(' ', 2).join(' '))).toEqual([
    'main.yml:1 WRONG_TYPE',
    'main.yml:2 INVALID',
    'main.yml:3 WRONG_TYPE',
  ]);
});

test('--validate without a validate is a wrong use of the command', () => {
  const at = smallProject({ 'main.yml': 'a: 1' }, {}, null);
  expect(cli(['check', '--validate'], { cwd: at() })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--options'),
  });
});
