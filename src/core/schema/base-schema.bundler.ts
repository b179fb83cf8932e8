// Takes the place of base-schema.ts in a bundle. To ask for the user's js-yaml here would put a second YAML parser in
// every bundle, for an option that few programs use. So our own js-yaml 4 reads with the user's types.
import * as yaml from 'js-yaml-4';
import type { Yaml } from './build.js';
import { isJsYaml3Or4, rebuildForVersion4 } from './js-yaml-3-and-4.js';
import { shortTag } from './standard.js';

/** A tag of js-yaml 5. It has the methods for its kind of node. */
interface Tag5 {
  readonly tagName: string;
  readonly nodeKind: yaml.TypeOptions['kind'];
  readonly implicit: boolean;
  readonly matchByTagPrefix: boolean;
  /** Gives a symbol if the text is not of this type. */
  resolve(text: string, isExplicit: boolean, name: string): unknown;
  create(name: string): unknown;
  /** This and `addPair` give a message if they refuse. */
  addItem(carrier: unknown, item: unknown, index: number): unknown;
  addPair(carrier: unknown, key: unknown, value: unknown): unknown;
  finalize(carrier: unknown): unknown;
}

export function defaultReaderOf(base: object): { yaml: Yaml; base: object } {
  const own = { FAILSAFE_SCHEMA: yaml.FAILSAFE_SCHEMA, loadAll: yaml.loadAll as unknown as Yaml['loadAll'] };
  return { yaml: own, base: isJsYaml3Or4(base) ? rebuildForVersion4([base]) : fromVersion5(base as { tags: Tag5[] }) };
}

function fromVersion5({ tags }: { tags: Tag5[] }): yaml.Schema {
  const wanted = tags.filter(({ tagName }) => !['!!map', '!!seq', '!!str', '!!merge'].includes(shortTag(tagName)));
  const implicit = wanted.filter((tag) => tag.implicit);

  // js-yaml 4 has made each key text by now, where js-yaml 5 gives a tag the number, boolean or null.
  const keyOf = (text: string): unknown => {
    const values = implicit.map((tag) => tag.resolve(text, false, tag.tagName));
    const index = values.findIndex((value) => typeof value !== 'symbol' && String(value) === text);
    return index < 0 ? text : values[index];
  };

  /** Gives a symbol if the tag refuses the content. */
  const construct = (tag: Tag5, content: unknown, isExplicit: boolean, name: string): unknown => {
    if (tag.nodeKind === 'scalar') return tag.resolve((content ?? '') as string, isExplicit, name);
    const carrier = tag.create(name);
    const isRefused = Array.isArray(content)
      ? content.some((item, index) => tag.addItem(carrier, item, index))
      : Object.entries(content ?? {}).some(([key, value]) => tag.addPair(carrier, keyOf(key), value));
    return isRefused ? Symbol() : tag.finalize(carrier);
  };

  const typeOf = (tag: Tag5, isExplicit: boolean): yaml.Type => {
    // js-yaml 4 calls `construct` straight after a `resolve` that says yes.
    let value: unknown;
    return new yaml.Type(tag.tagName, {
      kind: tag.nodeKind,
      multi: isExplicit && tag.matchByTagPrefix,
      resolve: (content, name: string = tag.tagName) =>
        typeof (value = construct(tag, content, isExplicit, name)) !== 'symbol',
      construct: () => value,
    });
  };
  return yaml.FAILSAFE_SCHEMA.extend({
    implicit: implicit.map((tag) => typeOf(tag, false)),
    explicit: wanted.map((tag) => typeOf(tag, true)),
  });
}
