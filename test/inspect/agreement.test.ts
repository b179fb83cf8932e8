import fc from 'fast-check';
import { ConfigError, explain, loadFileSync } from '../../src';
import { seeded } from '../support/random';

const key = fc.constantFrom('a', 'b', 'c');
const leaf = fc.constantFrom(
  ...['1', '2.5', 'true', 'x', 'null', '[x, y]', '!append [2]', '!required it', '!reset x'],
  ...["'${env:X}'", "'${env:N, 3}'", "!!int '${env:N, 4}'", "'${self:b.c, 0}'", "'${env:N, undefined}'"],
);
const mappingOf = (value) =>
  fc.dictionary(key, value, { minKeys: 1 }).map((entries) => `{ ${Object.entries(entries).map(pairOf).join(' , ')} }`);
const pairOf = ([name, value]) => `${name}: ${value}`;
const layer = mappingOf(fc.oneof(leaf, mappingOf(leaf)));
const variable = fc.tuple(
  fc.array(key, { minLength: 1, maxLength: 2 }).map((keys) => `APP__${keys.join('__').toUpperCase()}`),
  fc.constantFrom('5', 'true', 'y', '[1]', ''),
);

function loadOrNothing(options) {
  try {
    return loadFileSync('main.yml', { ...options, onWarning: () => undefined });
  } catch (error) {
    if (error instanceof ConfigError) return undefined;
    throw error;
  }
}

test('an override over two layers has the type of the later one', async () => {
  const files = { 'main.yml': '!import/merge [base.yml, prod.yml]', 'base.yml': 'size: 2', 'prod.yml': 'size: 20' };
  const options = { files, env: { APP__SIZE: '5' }, envPrefix: 'APP', reveal: true };
  expect((await explain('main.yml', 'size', options)).value).toBe(5);
});

test('explain gives the value that a load gives, for any layers and overrides', async () => {
  let compared = 0;
  const inputs = fc.tuple(layer, layer, fc.array(variable, { minLength: 1, maxLength: 2 }));
  for (const [base, prod, variables] of fc.sample(inputs, seeded(300))) {
    const files = { 'main.yml': '!import/merge [base.yml, prod.yml]', 'base.yml': base, 'prod.yml': prod };
    const options = { files, env: { X: 'x', ...Object.fromEntries(variables) }, envPrefix: 'APP' };
    const loaded = loadOrNothing(options);
    if (loaded === undefined) continue;
    compared++;
    const { value } = await explain('main.yml', '', { ...options, reveal: true });
    expect({ ...options, value }).toEqual({ ...options, value: loaded });
  }
  expect(compared).toBeGreaterThan(50);
});
