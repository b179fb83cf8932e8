import fc from 'fast-check';
import { z } from 'zod';
import { cli } from '../support/project';
import { smallProject } from '../support/small-project';
import { seeded } from '../support/random';

const SCHEMA = `z.strictObject({
  port: z.number(),
  level: z.enum(['a', 'b']),
  tls: z.boolean().nullable(),
  db: z.strictObject({ host: z.string(), max: z.literal([1, 2]).optional() }),
  rules: z.array(z.strictObject({ name: z.string(), weight: z.number().optional() })),
  labels: z.record(z.string(), z.union([z.string(), z.array(z.number())])),
  store: z.discriminatedUnion('type', [
    z.strictObject({ type: z.literal('a'), path: z.string() }),
    z.strictObject({ type: z.literal('b'), size: z.number() }),
  ]),
})`;
const RIGHT = {
  port: 1,
  level: 'a',
  tls: true,
  db: { host: 'h', max: 1 },
  rules: [{ name: 'x', weight: 1 }, { name: 'y' }],
  labels: { one: 'a', two: [1, 2] },
  store: { type: 'a', path: 'p' },
};

const pathsIn = (value): string[][] =>
  Object.entries(typeof value === 'object' ? value : {}).flatMap(([key, inner]) => [
    [key],
    ...pathsIn(inner).map((path) => [key, ...path]),
  ]);

/** `undefined` removes the key or item. */
function edited(edits) {
  const root = structuredClone(RIGHT);
  for (const [path, value] of edits) {
    const holder = path.slice(0, -1).reduce((outer, key) => outer?.[key], root);
    if (holder !== null && typeof holder === 'object') holder[path.at(-1)] = structuredClone(value);
  }
  return JSON.stringify(root);
}

test('a document gets WRONG_TYPE exactly when zod refuses it', () => {
  const paths = [
    ...pathsIn(RIGHT),
    ['extra'],
    ['db', 'extra'],
    ['rules', '1', 'extra'],
    ['store', 'size'],
    ['labels', 'x'],
  ];
  const values = fc.constantFrom<unknown>(undefined, null, 2, 3, 'a', 'b', 'c', false, [], [1], {}, { name: 'z' });
  const edits = fc.array(fc.tuple(fc.constantFrom(...paths), values), { minLength: 1, maxLength: 2 });
  const documents = fc.sample(edits, seeded(150)).map(edited);

  const files = {
    'main.yml': '!import/single ${opt:stage}.json',
    'settings.ts': `import { z } from 'zod'; export default ${SCHEMA};`,
    ...Object.fromEntries(documents.map((text, stage) => [`${stage}.json`, text])),
  };
  const at = smallProject(files, { schema: 'settings.ts', opt: documents.map((_, stage) => ({ stage })) });
  const { problems } = JSON.parse(cli(['check', '--format', 'json'], { cwd: at() }).stdout);
  const wrongTypes = problems.filter(({ code }) => code === 'WRONG_TYPE');
  const reported = new Set(wrongTypes.flatMap(({ stages }) => stages.map(({ stage }) => documents[stage])));
  const schema = new Function('z', `return ${SCHEMA}`)(z);
  expect(reported).toEqual(new Set(documents.filter((text) => !schema.safeParse(JSON.parse(text)).success)));
});
