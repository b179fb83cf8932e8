import { types, type Type } from 'js-yaml-4';

export const YAML_PREFIX = 'tag:yaml.org,2002:';

export const shortTag = (tag: string): string =>
  tag.startsWith(YAML_PREFIX) ? `!!${tag.slice(YAML_PREFIX.length)}` : tag;
export const longTag = (tag: string): string => (tag.startsWith('!!') ? YAML_PREFIX + tag.slice(2) : tag);

/** The core schema's plain scalars. These are js-yaml 4's under every version, so that all versions agree. */
export const CORE_SCALARS: readonly Type[] = [types.null, types.bool, types.int, types.float];

/** YAML's own tags, by their short names. */
export const STANDARD_TYPES: ReadonlyMap<string, Type> = new Map(
  [...CORE_SCALARS, types.timestamp, types.binary, types.omap, types.pairs, types.set, types.map, types.seq].map(
    (type) => [shortTag(type.tag), type],
  ),
);
