import { alternativesOf, isResult, type Result, type Shape } from './shape.js';
import { isIdentifier, literalOf } from './virtual-file.js';

/** A type that is longer than this, and stands in several places, gets a name. Shorter ones read best in place. */
const MAX_REPEATED_LENGTH = 500;

/** Lists can mix their items' types in very many ways. Past this many values, the rest are `unknown`. */
const MAX_VALUES = 500_000;

/** Stands in a type for a long type inside it, by that type's number. A key cannot hold `\0`, as keys are escaped. */
const placeholderOf = (index: number): string => `\0${index}\0`;
// eslint-disable-next-line no-control-regex -- see placeholderOf
const PLACEHOLDER = /\x00(\d+)\x00/g;

/** The type that covers the shapes of all stages, and the named types that it uses. */
export function configTypeOf(
  stages: readonly Shape[],
  results: ReadonlyMap<Result, string>,
): { type: string; shared: Map<string, string> } {
  const writer = new ShapeWriter(results);
  const root = writer.unionOf(stages, '');
  const long = [...writer.longTypes];
  const all = [root, ...long.map(([text]) => text)].join('\n');
  const uses = long.map(() => 0);
  for (const [, index] of all.matchAll(PLACEHOLDER)) uses[Number(index)]++;

  const taken = new Set(['Config', ...(all.match(/[\w$]+/g) ?? [])]);
  const shared = new Map<string, string>();
  const names = new Map<number, string>();
  function nameOf(index: number): string {
    let name = names.get(index);
    if (name !== undefined) return name;
    const [text, { key }] = long[index];
    names.set(index, (name = newName(key, taken)));
    // The name is entered before the types inside it are named, so that they follow it in the file.
    shared.set(name, '').set(name, expand(text));
    return name;
  }
  function expand(type: string): string {
    return type.replace(PLACEHOLDER, (_, digits: string, at: number) => {
      const index = Number(digits);
      if (uses[index] > 1) return nameOf(index);
      const [indent] = /^ */.exec(type.slice(type.lastIndexOf('\n', at) + 1, at)) ?? [''];
      return expand(long[index][0]).replaceAll('\n', `\n${indent}`);
    });
  }
  return { type: expand(root), shared };
}

/** `ReadReplicaConfig` for the key `read-replica`. */
function newName(key: string, taken: Set<string>): string {
  const words = key.match(/[A-Za-z][A-Za-z\d]*/g) ?? ['Shared'];
  const base = `${words.map((word) => word[0].toUpperCase() + word.slice(1)).join('')}Config`;
  let name = base;
  for (let count = 2; taken.has(name); count++) name = `${base}${count}`;
  taken.add(name);
  return name;
}

class ShapeWriter {
  /** Each long type, with its number and the first key that has it. */
  readonly longTypes = new Map<string, { index: number; key: string }>();
  /** Aliases make one shape stand in many places, so the type of each set of collections is written once. */
  private readonly written = new Map<string, string>();
  private readonly ids = new Map<Shape, number>();
  private values = 0;

  constructor(private readonly results: ReadonlyMap<Result, string>) {}

  unionOf(shapes: readonly Shape[], key: string): string {
    const all = [...new Set(shapes.flatMap(alternativesOf))].filter(({ kind }) => kind !== 'absent');
    const mappings = all.filter((shape) => shape.kind === 'mapping');
    const lists = all.filter((shape) => shape.kind === 'list');
    const leaves = all.filter(({ kind }) => kind !== 'mapping' && kind !== 'list');
    const names = new Set(leaves.map((shape) => this.leafType(shape)));
    if (names.has('unknown') || (this.values += all.length) > MAX_VALUES) return 'unknown';
    if (lists.length > 0) names.add(this.once(lists, key, () => this.listType(lists, key)));
    if (mappings.length > 0) names.add(this.once(mappings, key, () => this.mappingType(mappings)));
    if (names.size <= 1) return [...names].at(0) ?? 'unknown';
    const sorted = [...names].sort((a, b) => Number(a === 'null') - Number(b === 'null'));
    const isFunction = (name: string): boolean => /^(?:new )?[(<]/.test(name);
    return sorted.map((name) => (isFunction(name) ? `(${name})` : name)).join(' | ');
  }

  private once(collections: readonly Shape[], key: string, write: () => string): string {
    for (const shape of collections) if (!this.ids.has(shape)) this.ids.set(shape, this.ids.size);
    const identity = collections.map((shape) => this.ids.get(shape)).join();
    let type = this.written.get(identity);
    if (type !== undefined) return type;
    type = write();
    if (type.length > MAX_REPEATED_LENGTH) {
      const long = this.longTypes.get(type) ?? { index: this.longTypes.size, key };
      this.longTypes.set(type, long);
      type = placeholderOf(long.index);
    }
    this.written.set(identity, type);
    return type;
  }

  private listType(lists: readonly Extract<Shape, { kind: 'list' }>[], key: string): string {
    const items = lists.flatMap((list) => list.items.map(({ shape }) => shape));
    const item = this.unionOf(items, key);
    return /^[\w.]+(?:\[\])*$/.test(item) ? `${item}[]` : `Array<${item}>`;
  }

  private mappingType(mappings: readonly Extract<Shape, { kind: 'mapping' }>[]): string {
    const keys = new Set(mappings.flatMap(({ entries }) => [...entries.keys()]));
    const lines = [...keys].map((key) => {
      const values = mappings.flatMap(({ entries }) => entries.get(key)?.shape ?? []);
      const mayBeLeftOut = values.flatMap(alternativesOf).some(({ kind }) => kind === 'absent');
      const mayBeOther = mappings.some(({ entries, isOpen }) => isOpen && !entries.has(key));
      const name = isIdentifier(key) ? key : literalOf(key);
      const mark = values.length < mappings.length || mayBeLeftOut ? '?' : '';
      return `${name}${mark}: ${mayBeOther ? 'unknown' : this.unionOf(values, key)};`;
    });
    if (keys.size === 0 || mappings.some(({ isOpen }) => isOpen)) lines.push('[key: string]: unknown;');
    return `{\n  ${lines.join('\n').replaceAll('\n', '\n  ')}\n}`;
  }

  private leafType(shape: Shape): string {
    if (shape.kind === 'literal') return shape.value === null ? 'null' : typeof shape.value;
    if (shape.kind === 'typed') return shape.type;
    return (isResult(shape) ? this.results.get(shape) : undefined) ?? 'unknown';
  }
}
