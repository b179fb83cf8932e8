// Runs each case in fixtures/cases by every route. A case has `main` and `files`, then `want` or `error`.
// In `error`, `says` and `hides` look at the message, and `codes` and `paths` at all problems.
// `warns` lists every warning, as `CODE file:line`.
// Jest's sandbox cannot load an ES module, so builds.test.ts tries those in a process of its own.
import fs from 'node:fs';
import path from 'node:path';
import { ConfigError, getSchema, loadFile, resolve } from '../../src';
import { caseData } from '../support/data';
import { checkout, codesOf, failure, project } from '../support/project';
import { yaml3, yaml4, yaml5 } from '../support/versions';

const throughSchema =
  (yaml) =>
  (file, source, { data, ...options }) => {
    const schema = getSchema(data, { ...options, yaml, filename: file });
    return resolve(yaml.load(source, { schema }), schema);
  };
const acceptAll = { '~standard': { validate: (value) => ({ value }) } };

const routes = {
  loadFile: (file, _, options) => loadFile(file, options),
  'loadFile with validate': (file, _, options) => loadFile(file, { ...options, validate: acceptAll }),
  'loadFile from memory': (file, _, options) => loadFile(file, options),
  'js-yaml 5': throughSchema(yaml5),
  'js-yaml 4': throughSchema(yaml4),
  'js-yaml 3': throughSchema(yaml3),
};

function applies(route, { only, main, needsVersion4 }) {
  if (route === 'js-yaml 3' && (needsVersion4 || main.includes('!fill:'))) return false;
  return !only || route.startsWith(only);
}

/** Instances and functions in the form that a case can write. */
function stated(value) {
  if (typeof value === 'function') return { $function: value.name };
  if (Array.isArray(value)) return value.map(stated);
  if (typeof value !== 'object' || value === null) return value;
  const { name } = Object.getPrototypeOf(value).constructor;
  const fields = Object.entries(value).map(([key, inner]) => [key, stated(inner)]);
  return Object.fromEntries(name === 'Object' ? fields : [...fields, ['$class', name]]);
}

function expectError(error, { says = '', hides, codes, paths, file, ...fields }, at) {
  expect(error).toBeInstanceOf(ConfigError);
  if (codes) expect(codesOf(error)).toEqual(codes);
  if (paths) expect(error.problems.map((problem) => problem.path)).toEqual(paths);
  expect(error.problems[0]).toMatchObject({ ...fields, ...(file && { file: at(file) }) });
  expect(error.message).toContain(says);
  if (hides) expect(JSON.stringify(error.problems).replace(/\d \| .*?\\n/g, '')).not.toContain(hides);
}

const folder = path.join(checkout, 'fixtures/cases');
for (const name of fs.readdirSync(folder)) {
  const cases = yaml4.load(fs.readFileSync(path.join(folder, name), 'utf8'));
  describe.each(Object.keys(routes))(`${name} through %s`, (route) => {
    test.each(cases.filter((item) => applies(route, item)))('$name', async (item) => {
      const files = { 'package.json': '{}', 'main.yml': item.main, ...item.files };
      // A file that a case puts outside the root stays on the disk, as one in memory counts as inside.
      const isInMemory = (name) => route.endsWith('memory') && !name.startsWith('../');
      const at = project(Object.fromEntries(Object.entries<string>(files).filter(([name]) => !isInMemory(name))));
      const inMemory = Object.entries(files).flatMap(([name, text]) => (isInMemory(name) ? [[at(name), text]] : []));
      const { data, calls } = caseData();
      const warnings = [];
      const loading = routes[route](at('main.yml'), item.main, {
        ...(item.data !== false && { data }),
        ...(inMemory.length > 0 && { files: Object.fromEntries(inMemory) }),
        env: {},
        onWarning: ({ code, file, line }) => warnings.push(`${code} ${file && path.relative(at(), file)}:${line}`),
        ...item.options,
      });

      if (item.error) {
        expectError(await failure(loading), item.error, at);
      } else {
        const result = await loading;
        const objectsAt = (paths) =>
          new Set(paths.map((keys) => keys.split('.').reduce((inner, key) => inner[key], result)));
        expect(stated(result)).toEqual(item.want);
        if (item.same) expect(objectsAt(item.same).size).toBe(1);
        if (item.distinct) expect(objectsAt(item.distinct).size).toBe(item.distinct.length);
      }
      if (item.warns) expect(warnings.sort()).toEqual([...item.warns].sort());
      expect(calls).toMatchObject(item.calls ?? {});
      expect({}).not.toHaveProperty('polluted');
    });
  });
}
