// The built package, in processes of its own.
import { buildSync } from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import vm from 'node:vm';
import { checkout, mainFile, node } from '../support/project';

/** Runs an ES module inside the package, where its own name resolves, and gives what it prints. */
function run(code) {
  const prelude = 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);';
  const { stdout, stderr } = node(['--input-type=module', '-e', prelude + code]);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

// Each name here is kept working for good. Add one only when a user cannot do without it.
test.each([
  [
    'yaml-fill',
    'ConfigError check dump explain fill getSchema load loadAll loadFile loadFileSync loadSync openFile parsePathObject resolve resolveSync show',
  ],
  ['yaml-fill/yaml-import', 'default getSchema read write'],
  ['yaml-fill/yaml-boost', 'default dump load resolve'],
  ['yaml-fill/yaml-boost/sync', 'default dump load resolve'],
])('%s exports just these names, in both formats', (name, names) => {
  const code = `console.log(JSON.stringify([await import("${name}"), require("${name}")].map((all) => Object.keys(all).sort().join(" "))))`;
  expect(run(code)).toEqual([names, names]);
});

test('yaml-fill exports just these types', () => {
  const declarations = fs.readFileSync(path.join(checkout, 'dist/esm/types/src/index.d.ts'), 'utf8');
  expect(declarations.match(/(?<=export type \{ ).*(?= \})/g)).toEqual(['Options', 'Problem']);
});

test('the package has just these entries', () => {
  const { exports } = jest.requireActual('../../package.json');
  expect(Object.keys(exports)).toEqual([
    '.',
    './yaml-import',
    './yaml-boost',
    './yaml-boost/sync',
    './config',
    './config/async',
    './config/defer',
    './config/raw',
    './package.json',
  ]);
});

test("the two builds, and js-yaml's two copies, take each other's thunks and errors", () => {
  const results = run(`
    const ours = [await import('yaml-fill'), require('yaml-fill')];
    const results = [];
    for (const yaml of [await import('js-yaml'), require('js-yaml')]) {
      for (const [a, b] of [ours, [...ours].reverse()]) {
        const parse = (source) => yaml.load(source, { schema: a.getSchema({ n: 1 }) });
        const document = parse('a: "{n}"\\n<<: { b: !fill n, c: <x }');
        const error = await b.resolve(parse('!!int x')).catch((error) => error);
        results.push([await b.resolve(document), b.dump(document).length > 0, error instanceof a.ConfigError, error.code]);
      }
    }
    console.log(JSON.stringify(results));
  `);
  expect(results).toEqual(Array(4).fill([{ a: 1, b: 1, c: '<x' }, true, true, 'BAD_CAST']));
});

test('ES modules load, with top-level await too, and are not changed', () => {
  const file = mainFile('[!import/single a.mjs, !import/single b.mjs#n]', {
    'a.mjs': 'export default Object.freeze({ n: "{n}" });',
    'b.mjs': 'export const n = await Promise.resolve("{n}");',
  });
  const load = `loadFile(${JSON.stringify(file)}, { allowCode: true, data: { n: 1 } })`;
  expect(
    run(`console.log(JSON.stringify([await require('yaml-fill').${load}, await (await import('yaml-fill')).${load}]))`),
  ).toEqual([
    [{ n: 1 }, 1],
    [{ n: 1 }, 1],
  ]);
});

test.each(['cjs', 'esm'])('it bundles for Node as %s, with what it loads on first use', (format) => {
  const contents = `import { getSchema, loadSync } from 'yaml-fill';
    console.log(typeof getSchema(), loadSync('!import/merge "m*.yml"'));`;
  const outfile = mainFile('found').replace('main.yml', format === 'cjs' ? 'app.cjs' : 'app.mjs');
  buildSync({ stdin: { contents, resolveDir: checkout }, bundle: true, platform: 'node', format, outfile });
  expect(node([outfile], { cwd: path.dirname(outfile) })).toEqual({ status: 0, stdout: 'object found\n', stderr: '' });
});

test.each(['import * as ours from "yaml-fill";', 'const ours = require("yaml-fill");'])(
  'with %s it bundles for a browser and runs',
  async (line) => {
    const contents = `${line}
    import * as yaml from 'js-yaml';
    const data = { add: async (a, b) => a + b };
    const schema = ours.getSchema(data, { opt: { n: 2 } });
    globalThis.results = Promise.all([
      ours.resolve(yaml.load('!fill:add [1, "\${opt:n}"]', { schema })),
      ours.load(new TextEncoder().encode('{ <<: { a: "\${env:A, 1}" } }')),
      ours.fill({ input: '{add;[2, 2]}', data }),
      ours.dump({ a: '{add}' }),
      ours.load('\\na: !import/single a.yml').catch(({ code, line }) => [code, line]),
    ]);`;
    const [bundle] = buildSync({
      stdin: { contents, resolveDir: checkout },
      bundle: true,
      platform: 'browser',
      write: false,
    }).outputFiles;
    // A context with only what every browser has: no process, Buffer or require.
    const page = { TextDecoder, TextEncoder, results: undefined };
    vm.runInNewContext(bundle.text, page);
    expect(JSON.parse(JSON.stringify(await page.results))).toEqual([
      3,
      { a: 1 },
      4,
      "a: !!str '{add}'\n",
      ['FILE_UNREADABLE', 2],
    ]);
  },
);

test('in a browser, files are all there is', async () => {
  const contents = `import { check, explain, loadFile } from 'yaml-fill';
    const files = { './config/main.yml': 'a: !import/merge ["p/{a,b}*.yml", optional:no.yml]\\nb: !import/single ../top.yml', './config/p/a.yml': 'x: 1', 'top.yml': '2' };
    globalThis.results = Promise.all([
      loadFile('config/main.yml', { files }),
      check('config/mian.yml', { files }).then(({ problems }) => problems[0].message),
      explain('config/main.yml', 'a.x', { files }).then(({ steps }) => steps[0].file),
    ]);`;
  const [bundle] = buildSync({
    stdin: { contents, resolveDir: checkout },
    bundle: true,
    platform: 'browser',
    write: false,
  }).outputFiles;
  const page = { TextDecoder, TextEncoder, results: undefined };
  vm.runInNewContext(bundle.text, page);
  expect(JSON.parse(JSON.stringify(await page.results))).toEqual([
    { a: { x: 1 }, b: 2 },
    expect.stringContaining('Did you mean "main.yml"'),
    '/config/p/a.yml',
  ]);
});

test('every CommonJS entry uses the one engine', () => {
  const folder = path.join(checkout, 'dist/cjs');
  const scripts = (fs.readdirSync(folder, { recursive: true }) as string[]).filter((name) => name.endsWith('.js'));
  expect(
    scripts.filter((name) => fs.readFileSync(path.join(folder, name), 'utf8').includes('breakLoop(')),
  ).toHaveLength(1);
});
