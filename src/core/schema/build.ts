import type { Schema } from 'js-yaml-4';
import type { Tag } from '../../../tags/vocabulary/tag.js';
import type { Parser } from './file-schema.js';
import { bindJsYaml3Or4, isJsYaml3Or4 } from './js-yaml-3-and-4.js';
import { bindJsYaml5, type JsYaml5, type Schema5 } from './js-yaml-5.js';
import { mergeKeyTypes, TAKEN_OVER, thunkConstructor, type SchemaSpec } from './spec.js';
import { CORE_SCALARS, STANDARD_TYPES } from './standard.js';

/** js-yaml, in any version. */
export interface Yaml extends Partial<JsYaml5> {
  readonly FAILSAFE_SCHEMA: object;
  loadAll(text: string, iterator: null, options: object): unknown[];
}

/** js-yaml itself, from a module namespace that may hold it as its default export. */
export function unwrapYaml(module: object): Yaml {
  const yaml = 'FAILSAFE_SCHEMA' in module ? module : (module as { default?: object }).default;
  if (yaml && 'FAILSAFE_SCHEMA' in yaml) return yaml as Yaml;
  throw new TypeError('The option "yaml" must be the js-yaml module, version 3.14 or later.');
}

export function bindSchema(spec: SchemaSpec, base: object, yaml: Yaml): object {
  if (isJsYaml3Or4(base)) return bindJsYaml3Or4(spec, base);
  return bindJsYaml5(spec, base as Schema5, yaml as JsYaml5);
}

/** The language as a schema for the user's js-yaml. */
export function languageSchema(
  tags: ReadonlyMap<string, Tag>,
  yaml: Yaml,
  base: object | undefined,
  origin?: object,
): object {
  if (base && versionOf(base) !== versionOf(yaml.FAILSAFE_SCHEMA)) {
    const version = versionOf(base);
    throw new TypeError(`The option "baseSchema" is for js-yaml ${version}. Give that js-yaml as the option "yaml".`);
  }
  // The base's own type for a standard tag wins. js-yaml 3 has no catch-all type, so the other standard tags are listed.
  const inBase = (name: string): boolean => isJsYaml3Or4(base ?? {}) && hasType(base as Schema, name);
  const standard = versionOf(yaml.FAILSAFE_SCHEMA) === 3 ? [...STANDARD_TYPES.keys()] : [];
  const tagNames = [...tags].flatMap(([name, { isOurs }]) =>
    isOurs && base && namesIn(base).includes(name) ? [] : [name],
  );
  const names = [...tagNames, ...standard.filter((name) => !inBase(name) && name !== '!!map' && name !== '!!seq')];
  const spec: SchemaSpec = {
    implicit: [...(base ? [] : CORE_SCALARS), ...mergeKeyTypes(['<<', '<<<'], origin)],
    names: [...new Set([...TAKEN_OVER, ...names])],
    takesAnyTag: true,
    construct: thunkConstructor(origin),
    origin,
  };
  return bindSchema(spec, base ?? yaml.FAILSAFE_SCHEMA, yaml);
}

export function parserOf(schema: object, yaml: Yaml): Parser {
  return (text, options) => yaml.loadAll(text, null, { ...options, schema });
}

export function versionOf(schema: object): 3 | 4 | 5 {
  if (!isJsYaml3Or4(schema)) return 5;
  return 'extend' in schema ? 4 : 3;
}

const namesIn = (schema: object): string[] =>
  isJsYaml3Or4(schema)
    ? schema.compiledExplicit.map(({ tag }) => tag)
    : (schema as Schema5).tags.map(({ tagName }) => tagName);

function hasType(schema: Schema, name: string): boolean {
  return [...schema.compiledImplicit, ...schema.compiledExplicit].some(({ tag }) => tag.endsWith(`:${name.slice(2)}`));
}
