import * as yaml4 from 'js-yaml-4';
import { importTags } from '../../tags/index.js';
import { isMarked } from '../../tags/keys/marks.js';
import type { Tag } from '../../tags/vocabulary/tag.js';
import { Thunk } from '../../tags/vocabulary/thunk.js';
import { requirePeer } from '../core/platform/on-demand.js';
import { bindSchema, languageSchema, unwrapYaml, versionOf, type Yaml } from '../core/schema/build.js';
import { bindJsYaml3Or4, isJsYaml3Or4, rebuildForVersion4 } from '../core/schema/js-yaml-3-and-4.js';
import type { Schema5 } from '../core/schema/js-yaml-5.js';
import { originOfSchema } from '../core/schema/origin.js';
import { MERGE_TAG, mergeKeyTypes, thunkConstructor, type SchemaSpec } from '../core/schema/spec.js';
import { shortTag } from '../core/schema/standard.js';
import type { Options } from '../core/settings/options.js';
import { tagsOf } from '../core/settings/settings.js';
import { numbersOfVersion3, quoting } from './older-numbers.js';

const namesOf = (tags: readonly Tag[]): string[] => tags.flatMap(({ names }) => names);

/** js-yaml 3's safe schema, or the user's schemas in its place, for our js-yaml 4. */
function baseSchema(schemas: object[] | undefined): yaml4.Schema {
  if (schemas) return rebuildForVersion4([schemas].flat().map(asJsYaml3Or4));
  const { binary } = yaml4.types;
  const construct = (text: unknown): Buffer => Buffer.from(binary.construct(text) as Uint8Array);
  return yaml4.DEFAULT_SCHEMA.extend({
    implicit: numbersOfVersion3.map(({ tag, ...type }) => new yaml4.Type(tag, { ...typeOptions(tag), ...type })),
    explicit: [new yaml4.Type(binary.tag, { ...typeOptions(binary.tag), construct })],
  });
}

function typeOptions(tag: string): yaml4.TypeOptions {
  return Object.values(yaml4.types).find((type) => type.tag === tag)?.options ?? { kind: 'scalar' };
}

function asJsYaml3Or4(schema: object): yaml4.Schema {
  if (isJsYaml3Or4(schema)) return schema;
  const origin: Options | undefined = originOfSchema(schema);
  if (!origin) throw new TypeError('Each of "schemas" must be a schema of js-yaml 3 or 4, or one from getSchema.');
  return languageSchema(tagsOf(origin), yaml4 as unknown as Yaml, undefined, origin) as yaml4.Schema;
}

/** The schema that files are read with. Imports and `<<` become thunks, for the engine. */
export function readingSchema(schemas: object[] | undefined): yaml4.Schema {
  const base = baseSchema(schemas);
  const hasMerge = base.compiledImplicit.some(({ tag }) => tag === MERGE_TAG);
  const spec = {
    implicit: hasMerge ? mergeKeyTypes(['<<']) : [],
    names: namesOf(importTags),
    takesAnyTag: !base.compiledExplicit.some(({ multi, tag }) => multi && tag === ''),
    construct: thunkConstructor(),
  };
  return bindJsYaml3Or4(spec, base);
}

/** It quotes whatever either js-yaml 3 or 4 would take for a number. */
export function writingSchema(schema: object | undefined, schemas: object[] | undefined): yaml4.Schema {
  const given = [...(schemas ?? []), ...(schema ? [schema] : [])].filter((other) => !originOfSchema(other));
  return rebuildForVersion4([yaml4.DEFAULT_SCHEMA, ...given.map(asJsYaml3Or4)]).extend({
    implicit: [quoting(numbersOfVersion3)],
  });
}

/** A schema for the user's js-yaml, or for that of `schemas`, in which `tags` are evaluated as they are met. */
export function eagerSchema(
  tags: readonly Tag[],
  evaluate: (value: object) => unknown,
  schemas: object[] | undefined,
): object {
  const [first] = schemas ?? [];
  const spec: SchemaSpec = {
    implicit: first ? [] : numbersOfVersion3,
    names: namesOf(tags),
    takesAnyTag: false,
    construct: (tag, content) => evaluate(new Thunk(shortTag(tag), content)),
  };
  if (first && versionOf(first) === 4) return bindJsYaml3Or4(spec, baseSchema(schemas));
  if (first && versionOf(first) === 3) {
    const Schema3 = first.constructor as new (definition: object) => yaml4.Schema;
    return bindJsYaml3Or4(spec, new Schema3({ include: schemas }));
  }

  const yaml = unwrapYaml(requirePeer());
  const base = first ?? defaultSchemaOf(yaml);
  if (isJsYaml3Or4(base)) return bindJsYaml3Or4(spec, base);
  // js-yaml 5's own `<<` takes nothing that a scalar or a sequence tag gives, so the engine merges instead.
  const implicit = [...spec.implicit, ...mergeKeyTypes(['<<'])];
  const finishMapping = (entries: object): unknown =>
    Object.keys(entries).some(isMarked) ? evaluate(entries) : entries;
  return bindSchema({ ...spec, implicit, finishMapping }, base, yaml);
}

function defaultSchemaOf(yaml: Yaml): object {
  const exported = yaml as unknown as Record<string, object | undefined>;
  const older = exported.DEFAULT_SAFE_SCHEMA ?? exported.DEFAULT_SCHEMA;
  const extras = ['timestampTag', 'binaryTag', 'omapTag', 'pairsTag', 'setTag'].map((name) => exported[name]);
  return older ?? (exported.CORE_SCHEMA as Schema5).withTags(extras as Schema5['tags']);
}
