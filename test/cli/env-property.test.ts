// Compares what `env` lists with what real loads read.
import fc from 'fast-check';
import { loadFile } from '../../src';
import { cli, project } from '../support/project';
import { seeded } from '../support/random';

const NAMES = [...'ABCDEFGH'];
const name = fc.constantFrom(...NAMES);
const variable = fc.oneof(
  name.map((a) => `\${env:${a}}`),
  name.map((a) => `\${env:${a}, 'x'}`),
  name.map((a) => `\${env:${a}:?ask}`),
  name.map((a) => `\${opt:given, env:${a}}`),
  name.map((a) => `\${opt:none, env:${a}}`),
  fc.tuple(name, name).map(([a, b]) => `\${env:${a}, env:${b}}`),
  fc.tuple(name, name).map(([a, b]) => `\${env:${a}:-x\${env:${b}, 1}}`),
);
const mappingOf = (value) =>
  fc
    .dictionary(fc.constantFrom('a', 'b', 'c'), value, { maxKeys: 3 })
    .map((entries) => `{ ${Object.entries(entries).map(([key, text]) => `${key}: ${text} `)} }`);
const { mapping } = fc.letrec((tie) => ({
  mapping: mappingOf(tie('value')),
  value: fc.oneof(
    { maxDepth: 3 },
    variable.map((text) => `"${text}"`),
    fc.constantFrom('1', '!reset'),
    name.map((a) => `"\${env:${a}, undefined}"`),
    tie('mapping'),
    tie('value').map((value) => `[${value} ]`),
    tie('mapping').map((inner) => `!fill:keep ${inner}`),
    tie('mapping').map((inner) => `!override ${inner}`),
    fc.tuple(tie('mapping'), tie('mapping')).map(([under, over]) => `{ <<: ${under}, <<<: ${over} }`),
    fc.tuple(variable, tie('value')).map(([key, value]) => `{ "k${key}": ${value} }`),
  ),
}));

test('a load reads only listed variables, and needs just the required ones', async () => {
  const samples = fc.sample(fc.tuple(mapping, mapping, fc.subarray(NAMES)), seeded(100));
  const files = samples.flatMap(([base, top], n) => [
    [`${n}/main.yml`, '!import/merge [base.yml, top.yml]'],
    [`${n}/base.yml`, base],
    [`${n}/top.yml`, top],
  ]);
  const at = project(Object.fromEntries(files));
  const args = ['env', ...samples.map((_, n) => `${n}/main.yml`), '--opt', 'given=1', '--format', 'json'];
  const { variables } = JSON.parse(cli(args, { cwd: at(), env: {} }).stdout);

  for (const [n, [base, top, extra]] of samples.entries()) {
    const namesWith = (fits) =>
      variables
        .filter(({ uses }) => uses.some((use) => use.file.startsWith(at(`${n}/`)) && fits(use)))
        .map((one) => one.name);
    const read = new Set();
    const loads = (names) => {
      const getters = names.map((one) => [one, { get: () => (read.add(one), 'v'), enumerable: true }]);
      const env = Object.defineProperties({}, Object.fromEntries(getters));
      const options = { env, opt: { given: 1 }, data: { keep: (value) => value }, onWarning: () => {} };
      return loadFile(at(`${n}/main.yml`), options).then(
        () => true,
        () => false,
      );
    };
    const [listed, required] = [namesWith(() => true), namesWith((use) => use.required)];
    // Whether a key that is built from a variable replaces another depends on the environment.
    const mayListMore = required.length > 0 && (base + top).includes('"k$');
    expect({
      base,
      top,
      loadsWithRequired: await loads([...required, ...extra]),
      loadsWithNone: !mayListMore && (await loads([])),
      unlisted: [...read].filter((one) => !listed.includes(one)),
    }).toEqual({ base, top, loadsWithRequired: true, loadsWithNone: required.length === 0, unlisted: [] });
  }
});
