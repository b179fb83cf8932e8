// Plants slips in a layer over real default files, and counts those that `check` finds.
// Usage: node bench/check-slips.mjs default.yml [more files]. SEED chooses other slips, and VERBOSE lists the misses.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import fc from 'fast-check';

const require = createRequire(import.meta.url);
const { check } = require('yaml-fill');
const yaml = require('js-yaml-4');

const numbers = fc.sample(fc.noBias(fc.nat()), { seed: Number(process.env.SEED ?? 1), numRuns: 50_000 });
let drawn = 0;
const pick = (items) => items[numbers[drawn++ % numbers.length] % items.length];

const isMapping = (value) => value?.constructor === Object;
const nest = (keys, value) => keys.reduceRight((inner, key) => ({ [key]: inner }), value);

/** Each key of a mapping at any depth, with the keys that lead to it and the mapping that holds it. */
function* keysIn(holder, sections = []) {
  for (const [key, value] of Object.entries(holder)) {
    yield { sections, holder, key, value };
    if (isMapping(value)) yield* keysIn(value, [...sections, key]);
  }
}

/** A slip that respells a key at one of its letters. There is none if that gives a key which exists. */
const respelt = (edit) => (target) => {
  const { sections, holder, key, value } = target;
  const at = pick([...key.matchAll(/[a-z]/gi)])?.index;
  const slip = at === undefined ? key : edit(key, at, pick('abcdefghijklmnopqrstuvwxyz'));
  return Object.hasOwn(holder, slip) ? undefined : nest([...sections, slip], value);
};

function otherStyle(key) {
  if (/[-_]/.test(key)) return key.replace(/[-_](.)/g, (_, letter) => letter.toUpperCase());
  return key.replace(/(?<=[a-z])[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

function otherValues(value) {
  if (typeof value === 'number') return ['ten', `${value}s`, String(value), [value]];
  if (typeof value === 'boolean') return ['yes', 'no', String(value)];
  if (typeof value === 'string') return [12345, true, [value]];
  if (Array.isArray(value)) return ['text', { key: 1 }];
  return isMapping(value) ? ['text', [value]] : [];
}

/** Each gives a layer with one slip at a key, or nothing if that key cannot have such a slip. */
const SLIPS = {
  'Two letters swapped': respelt((key, at) => key.slice(0, at) + key.charAt(at + 1) + key[at] + key.slice(at + 2)),
  'A letter dropped': respelt((key, at) => key.slice(0, at) + key.slice(at + 1)),
  'A letter doubled': respelt((key, at) => key.slice(0, at + 1) + key.slice(at)),
  'A letter added': respelt((key, at, letter) => key.slice(0, at) + letter + key.slice(at)),
  'A letter replaced': respelt((key, at, letter) => key.slice(0, at) + letter + key.slice(at + 1)),
  'Another letter case': respelt((key) => pick([key.toLowerCase(), key.toUpperCase()])),
  'Another naming style': respelt(otherStyle),
  'An indent missing': ({ sections, holder, key, value }, root) => {
    const outer = sections.slice(0, -1);
    const parent = outer.reduce((mapping, name) => mapping[name], root);
    if (sections.length === 0 || Object.hasOwn(parent, key)) return undefined;
    const [sibling] = Object.entries(holder).filter(([name]) => name !== key);
    return nest(outer, { ...(sibling && { [sections.at(-1)]: Object.fromEntries([sibling]) }), [key]: value });
  },
  'A key path written flat': ({ sections, key, value }) =>
    sections.length > 0 && { [[...sections, key].join('.')]: value },
  'Another kind': ({ sections, key, value }) => {
    const others = otherValues(value);
    return others.length > 0 && nest([...sections, key], pick(others));
  },
};

async function isFound(base, layer) {
  const files = {
    '/app/main.yml': '!import/merge [base.json, prod.json]',
    '/app/base.json': JSON.stringify(base),
    '/app/prod.json': JSON.stringify(layer),
  };
  const { problems } = await check('/app/main.yml', { files, variables: false });
  return problems.some(({ code }) => ['MISSPELT_KEY', 'KIND_CHANGED', 'REPLACED_WHOLE'].includes(code));
}

const bases = process.argv.slice(2).map((file) => yaml.load(fs.readFileSync(file, 'utf8')));
const [totals, atLongerKeys] = [0, 1].map(() => ({ planted: 0, found: 0 }));
const printRow = (name, { planted, found }) =>
  console.log(`| ${name} | ${planted} | ${found} | ${((100 * found) / planted).toFixed(1)}% |`);

console.log('| Slip | Planted | Found | Share |\n| --- | --: | --: | --: |');
for (const [name, plant] of Object.entries(SLIPS)) {
  const count = { planted: 0, found: 0 };
  for (const base of bases) {
    for (const target of keysIn(base)) {
      const layer = plant(target, base);
      if (!layer) continue;
      const wasFound = await isFound(base, layer);
      for (const sum of [count, totals, ...(target.key.length > 4 ? [atLongerKeys] : [])])
        Object.assign(sum, { planted: sum.planted + 1, found: sum.found + wasFound });
      if (!wasFound && process.env.VERBOSE)
        console.error(`Missed at ${target.key}: ${JSON.stringify(layer).slice(0, 100)}`);
    }
  }
  printRow(name, count);
}
printRow('All', totals);
printRow('All at keys of five or more characters', atLongerKeys);
