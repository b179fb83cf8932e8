import { setKey, type Entries } from '../../../tags/keys/mapping.js';
import { isMarked, keyText } from '../../../tags/keys/marks.js';
import { mayHoldSyntax } from '../../../tags/plain/text.js';
import { isThunk, TEXT, Thunk } from '../../../tags/vocabulary/thunk.js';
import { markOrigin } from './origin.js';
import type { SchemaSpec } from './spec.js';
import { longTag, YAML_PREFIX } from './standard.js';

interface Definition {
  readonly tagName: string;
  readonly nodeKind: string;
  readonly implicit: boolean;
  readonly resolve: (source: string, isExplicit: boolean, tagName: string) => unknown;
}

export interface Schema5 {
  readonly tags: readonly Definition[];
  withTags(tags: readonly Definition[]): Schema5;
}

type Define = (tagName: string, options: object) => Definition;

export interface JsYaml5 {
  readonly defineScalarTag: Define;
  readonly defineSequenceTag: Define;
  readonly defineMappingTag: Define;
}

const identify = (): boolean => false;

/**
 * Builds a schema for js-yaml 5 on `base`. No tag in it ever answers NOT_RESOLVED, because that symbol differs
 * between js-yaml's ESM and CommonJS copies, and the user may load with the other copy.
 */
export function bindJsYaml5(spec: SchemaSpec, base: Schema5, yaml: JsYaml5): Schema5 {
  const { origin, construct } = spec;
  const text = (source: string): unknown =>
    origin && mayHoldSyntax(source) ? new Thunk(TEXT, source, origin) : source;
  const replaced = new Set(spec.implicit.map(({ tag }) => tag));
  const inherited = base.tags.filter(({ nodeKind }) => nodeKind === 'scalar');
  const implicit = inherited.filter((tag) => tag.implicit && !replaced.has(tag.tagName));

  const plain = (source: string): unknown => {
    // js-yaml 4's types know a missing value as `null`, where js-yaml 5 gives empty text.
    const written = source || 'null';
    for (const type of spec.implicit) if (type.resolve(written)) return type.construct(written);
    for (const tag of implicit) {
      const value = tag.resolve(source, false, tag.tagName);
      if (typeof value !== 'symbol') return value;
    }
    return text(source);
  };

  const explicitOnly = (tag: Definition): Definition => ({
    ...tag,
    implicit: false,
    resolve(source, isExplicit, name) {
      const value = tag.resolve(source, isExplicit, name);
      return typeof value === 'symbol' ? construct(name, source) : value;
    },
  });

  const mapping = mappingOptions(origin);
  const list = { identify, create: () => [], addItem: (items: unknown[], item: unknown) => void items.push(item) };
  // The tag's name is known only when a collection is begun, and is needed when it ends.
  const names = new WeakMap<object, string>();
  const tagged = (options: { create: () => object }, matchByTagPrefix: boolean): object => ({
    ...options,
    matchByTagPrefix,
    create(name: string) {
      const carrier = options.create();
      names.set(carrier, name);
      return carrier;
    },
    finalize: (carrier: object) => construct(names.get(carrier) ?? '', carrier),
  });
  const define = (tag: string, matchByTagPrefix: boolean): Definition[] => [
    yaml.defineScalarTag(tag, {
      identify,
      matchByTagPrefix,
      resolve: (source: string, _: boolean, name: string) => construct(name, source || null),
    }),
    yaml.defineSequenceTag(tag, tagged(list, matchByTagPrefix)),
    yaml.defineMappingTag(tag, tagged(mapping, matchByTagPrefix)),
  ];

  const plainTag = yaml.defineScalarTag('!plain', { identify, implicit: true, resolve: plain });
  if (origin) markOrigin(plainTag, origin);
  const tags = [
    ...inherited.map(explicitOnly),
    plainTag,
    // js-yaml merges at once under a tag that is defined as `!!merge`, but not under one that takes any tag.
    ...spec.names
      .filter((name) => name !== '!!str' && name !== '!!merge')
      .flatMap((name) => define(longTag(name), false)),
    ...(spec.takesAnyTag ? define('', true) : []),
    yaml.defineMappingTag(`${YAML_PREFIX}map`, { ...mapping, finalize: spec.finishMapping }),
  ];
  if (spec.names.includes('!!str')) {
    const resolve: Definition['resolve'] = (source, isExplicit, name) =>
      isExplicit ? construct(name, source) : text(source);
    tags.push(yaml.defineScalarTag(`${YAML_PREFIX}str`, { identify, resolve }));
  }
  return base.withTags(tags);
}

/** A plain object, as js-yaml 4 makes one, whose keys may be thunks. */
function mappingOptions(origin: object | undefined): { create: () => Entries } & Record<string, unknown> {
  return {
    identify,
    create: () => ({}),
    addPair(entries: Entries, key: unknown, value: unknown): string {
      const name = keyText(key);
      if (name === undefined) return 'a list or a mapping cannot be a key';
      setKey(entries, name, value);
      // A document may have no thunk besides this mapping, so the mapping remembers its schema's options too.
      if (origin && (name === '$fill' || isThunk(key) || isMarked(name))) markOrigin(entries, origin);
      return '';
    },
    has: (entries: Entries, key: unknown) => Object.hasOwn(entries, keyText(key) ?? Symbol()),
    keys: (entries: Entries) => Object.keys(entries),
    get: (entries: Entries, key: string) => entries[key],
  };
}
