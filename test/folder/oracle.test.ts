// Random folders and environments must load as they do with node-config 3.3, under js-yaml 3 and under js-yaml 4.
import fc from 'fast-check';
import path from 'node:path';
import { loadFileSync } from '../../src';
import { project } from '../support/project';
import { seeded } from '../support/random';

// Both packages ask for the program's own js-yaml.
let mockVersion = 'js-yaml-4';
jest.mock('js-yaml', () => ({ load: (text) => jest.requireActual(mockVersion).load(text) }));

const savedEnv = process.env;
let real, dropIn;
beforeAll(() => {
  process.env = { SUPPRESS_NO_CONFIG_WARNING: 'y', NODE_CONFIG_DIR: project()('none') };
  [real, dropIn] = [jest.requireActual('config-3'), jest.requireActual('../../src/compat/config')];
  jest.spyOn(console, 'error').mockImplementation(() => undefined);
});
afterAll(() => {
  process.env = savedEnv;
});

const oneOf = fc.constantFrom;
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const key = oneOf('a', 'b', 'db', 'port', 'get', 'x.y', '0');
const plainKeys = { maxKeys: 3, noNullPrototype: true };

/** Trees whose leaves come from `leaf`. */
const treeOf = (leaf, hasLists = true) =>
  fc.letrec((tie) => ({
    mapping: fc.dictionary(key, tie('value'), plainKeys),
    value: fc.oneof(
      { maxDepth: 3 },
      leaf,
      tie('mapping'),
      tie('mapping'),
      hasLists ? fc.array(tie('value'), { maxLength: 2 }) : leaf,
    ),
  })).mapping;

const TEXTS = ['', 'text', '${HOME}', '${a:b}', '${PORT:-80}', '{name}', '{a;b}', '{{ x }}', '$fill', 'é', '<<', '1'];
const jsonValue = oneOf<unknown>(null, true, false, 0, -1.5, 8080, ...TEXTS);
const jsonTree = treeOf(jsonValue);

class Written {
  constructor(readonly text) {}
}
const USUAL = ['', '~', 'yes', 'True', '12', '-3', '1.50', '1e3', '.inf', '1.2.3', '10.0.0.1:80', '30s', 'a b'];
const DISPUTED = ['0755', '089', '0x1F', '-0b11', '1_000', '1_0.5', '_1', '1:30', '22:22', '-.5', '00', '01.5'];
const yamlValue = (scalars) => fc.oneof(oneOf(...scalars.map((text) => new Written(text))), oneOf(...TEXTS));

function yamlOf(value, indent = '') {
  if (value instanceof Written) return ` ${value.text}\n`;
  if (typeof value === 'string' || Object.keys(value).length === 0) return ` ${JSON.stringify(value)}\n`;
  const lines = Object.entries(value).map(
    ([name, inner]) => `${indent}${Array.isArray(value) ? '-' : `${name}:`}${yamlOf(inner, `${indent}  `)}`,
  );
  return `\n${lines.join('')}`;
}

function yamlFile(isExotic) {
  const tree = treeOf(yamlValue(isExotic ? [...USUAL, ...DISPUTED] : USUAL));
  const body = (mapping, indent = '') => (Object.keys(mapping).length > 0 ? yamlOf(mapping, indent) : '\n');
  const merging = fc.tuple(tree, tree, key).map(([base, own, name]) => ({
    name,
    text: `base: &base${yamlOf(base, '  ')}${name}:\n  <<: *base${body(own, '  ')}`,
  }));
  const date = oneOf('2024-01-15', '2001-12-14 21:59:43.10 -5', '2024-01-15T10:00:00Z', "'2024-01-15'", '2024-1-5');
  const written = fc
    .tuple(tree, maybe(merging), isExotic ? maybe(date) : oneOf(undefined))
    .map(([root, merge, day]) => {
      const rest = Object.fromEntries(Object.entries(root).filter(([name]) => name !== merge?.name));
      return `${body(rest)}${merge?.text ?? ''}${day ? `day: ${day}\n` : ''}`;
    });
  return fc.oneof({ arbitrary: written, weight: 6 }, oneOf('', '# nothing\n', '---\n', 'null\n', 'a: 1\na: 2\n'));
}

const json5File = jsonTree.map((tree) =>
  `// JSON5\n${JSON.stringify(tree, null, 1)}`
    .replace(/([^[{\s,])\n( *[}\]])/g, '$1, /* end */\n$2')
    .replace('"db":', 'db:'),
);
const jsonFile = fc.oneof(
  jsonTree.map((tree) => JSON.stringify(tree)),
  json5File,
  oneOf('{"a":{"b":1},"a":{"db":2}}'),
);
const moduleFile = treeOf(fc.oneof(jsonValue, oneOf('UNDEFINED', '${env:A}'))).map(
  (tree) => `module.exports = ${JSON.stringify(tree).replaceAll(':"UNDEFINED"', ':undefined')}`,
);

const VARIABLES = ['A', 'B', 'NUMBER', 'JSON', 'YAML'];
const formatted = oneOf(
  { __name: 'NUMBER', __format: 'number' },
  { __name: 'A', __format: 'boolean' },
  { __name: 'JSON', __format: 'json' },
  { __name: 'JSON', __format: 'json', port: 'B' },
  { __name: 'YAML', __format: 'yaml' },
);
const mapFile = treeOf(fc.oneof(oneOf(...VARIABLES), formatted), false).map((tree) => JSON.stringify(tree));

const BASES = ['default', 'default', 'development', 'prod', 'eu', 'web', 'web-prod', 'web.example', 'web.example-eu'];
const layerName = fc
  .tuple(oneOf(...BASES, 'local', 'local-prod', 'local-eu', 'other'), oneOf('', '', '-1'))
  .map((parts) => parts.join(''));

function folder(isExotic) {
  const named = (names, extensions, content) =>
    fc.tuple(names, oneOf(...extensions), content).map(([name, extension, text]) => [`${name}.${extension}`, text]);
  const file = fc.oneof(
    { arbitrary: named(layerName, ['yml', 'yaml'], yamlFile(isExotic)), weight: 5 },
    { arbitrary: named(layerName, ['json', 'json5'], jsonFile), weight: 3 },
    { arbitrary: named(layerName, ['js', 'cjs'], moduleFile), weight: 2 },
    { arbitrary: named(oneOf('custom-environment-variables'), ['json', 'yml'], mapFile), weight: 3 },
    named(oneOf('runtime'), ['json'], jsonFile),
    named(oneOf('redis', 'default.yml', 'Default'), ['js', 'bak'], oneOf('throw new Error("This is no layer")')),
  );
  return fc.array(file, { minLength: 3, maxLength: 14, size: 'max' });
}

const jsonText = jsonTree.map((tree) => JSON.stringify(tree));
const environment = (isExotic) =>
  fc.record({
    NODE_ENV: maybe(oneOf('', 'prod', 'prod', 'eu', 'prod,eu', 'eu,prod', 'local')),
    NODE_CONFIG_ENV: maybe(oneOf('', '', 'eu', 'prod,eu')),
    NODE_APP_INSTANCE: maybe(oneOf('', '1')),
    HOST: maybe(oneOf('', 'web', 'web.example')),
    HOSTNAME: maybe(oneOf('web.example', 'other')),
    NODE_CONFIG: maybe(fc.oneof(jsonText, oneOf('', isExotic ? '{malformed' : '{}'))),
    A: maybe(oneOf('', 'true', 'false', '${self:a}', '!fill x', '{a}')),
    B: maybe(oneOf('', 'b', '0', 'null')),
    NUMBER: maybe(oneOf('', '80', ' 1.5 ', '0x10', '1e3', isExotic ? 'ten' : '-0')),
    JSON: maybe(fc.oneof(jsonText, oneOf('', 'null', '[1,]', "'${env:A}'", '{a: 1}', '{'))),
    YAML: maybe(oneOf('a: [1, 2]', '~', 'text', '- ${env:A}', '{', ...(isExotic ? ['db: { port: 0755 }'] : []))),
  });

function outcomeOf(load) {
  try {
    return load();
  } catch {
    return 'an error';
  }
}

function setUp(folders, variables) {
  const files = folders.flatMap((entries, index) => entries.map(([name, text]) => [`config${index}/${name}`, text]));
  const at = project({ 'config0/default.cjs': 'module.exports = {}', ...Object.fromEntries(files) });
  const NODE_CONFIG_DIR = folders.map((_, index) => at(`config${index}`)).join(path.delimiter);
  const set = Object.entries({ ...variables, NODE_CONFIG_DIR }).filter(([, value]) => value !== undefined);
  process.env = Object.fromEntries(set) as NodeJS.ProcessEnv;
  return at;
}

test.each(['js-yaml-3', 'js-yaml-4'])('the drop-in gives what node-config gives with %s', (version) => {
  mockVersion = version;
  let loaded = 0;
  const folders = fc.array(folder(true), { minLength: 1, maxLength: 2 });
  const property = fc.property(folders, environment(true), (files, variables) => {
    setUp(files, variables);
    const expected = outcomeOf(() => real.util.loadFileConfigs());
    if (expected !== 'an error') loaded++;
    const actual = outcomeOf(() => dropIn.util.loadFileConfigs());
    expect(actual).toStrictEqual(expected);
    // The keys have the same order too.
    expect(JSON.stringify(actual)).toBe(JSON.stringify(expected));
  });
  fc.assert(property, seeded(150));
  expect(loaded).toBeGreaterThan(100);
});

test('loadFile gives what node-config gives for a folder', () => {
  mockVersion = 'js-yaml-4';
  const property = fc.property(folder(false), environment(false), (files, variables) => {
    const at = setUp([files], variables);
    const options = { allowCode: true, onWarning: () => undefined };
    expect(outcomeOf(() => loadFileSync(at('config0'), options))).toStrictEqual(
      outcomeOf(() => real.util.loadFileConfigs()),
    );
  });
  fc.assert(property, seeded(150));
});
