// The browser build shortens the names of properties (build/short-names.mjs). That must change no result.
import { build } from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import { inspect } from 'node:util';
import { caseData } from '../support/data';
import { checkout } from '../support/project';
import { yaml4 } from '../support/versions';

const browserVariants = {
  name: 'variants',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\..*\.js$/ }, ({ path: name, resolveDir }) => {
      const variants = ['browser.ts', 'bundler.ts'].map((end) => path.resolve(resolveDir, name.replace(/js$/, end)));
      return { path: variants.find((file) => fs.existsSync(file)) };
    }),
};

async function bundled(entry) {
  const options = { bundle: true, write: false, globalName: 'api', plugins: [browserVariants] };
  const { outputFiles } = await build({ entryPoints: [path.join(checkout, entry)], ...options });
  return new Function(`${outputFiles[0].text}; return api;`)();
}

/** All that a user can see of a case, by each function. */
async function outcomes({ loadFile, check, explain, openFile }, item) {
  const warnings = [];
  const options = {
    data: caseData().data,
    files: { 'main.yml': item.main, ...item.files },
    onWarning: ({ message }) => warnings.push(message),
    ...item.options,
  };
  const reloaded = async () => {
    const opened = await openFile('main.yml', options);
    const { changed } = await opened.reload();
    await opened.close();
    return changed;
  };
  const runs = [
    () => loadFile('main.yml', options),
    () => check('main.yml', options),
    () => explain('main.yml', Object.keys(item.want ?? {})[0] ?? '', options),
    reloaded,
  ];
  const results = [];
  for (const run of runs) results.push(await run().catch((error) => error.problems ?? error.message));
  return [item.name, inspect([results, warnings], { depth: 8 }).replace(/^ +at .*\n?/gm, '')];
}

test('the browser build gives what its source gives, in every case', async () => {
  const [built, source] = await Promise.all(['dist/esm/browser.js', 'src/index.ts'].map(bundled));
  const folder = path.join(checkout, 'fixtures/cases');
  const cases = fs.readdirSync(folder).flatMap((name) => yaml4.load(fs.readFileSync(path.join(folder, name), 'utf8')));
  expect(await built.load('a: !import/single b.yml', { files: { 'b.yml': '1' } })).toEqual({ a: 1 });
  for (const item of cases) expect(await outcomes(built, item)).toEqual(await outcomes(source, item));
});
