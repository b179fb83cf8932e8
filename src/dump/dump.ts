import * as yaml from 'js-yaml-4';
import { isBraced } from '../../tags/fill/shorthand.js';
import { classOf } from '../../tags/keys/mapping.js';
import { readKey } from '../../tags/keys/marks.js';
import { looksLikeSyntax } from '../../tags/plain/text.js';
import { isJsYaml3Or4, rebuildForVersion4 } from '../core/schema/js-yaml-3-and-4.js';
import { originOfSchema } from '../core/schema/origin.js';
import { longTag, YAML_PREFIX } from '../core/schema/standard.js';
import type { DumpOptions } from './options.js';
import { Prepared, Tagged } from './prepare.js';

/**
 * js-yaml 4's `dump`. Thunks and kept tags are written as the tags they were. In a resolved value, a string that
 * looks like our syntax is written with `!!str`, so that loading the output never runs anything.
 */
export function dump(value: unknown, given?: DumpOptions): string {
  const options = given ?? {};
  const prepared = new Prepared(value);
  return yaml.dump(prepared.value, {
    ...options,
    schema: baseOf(options.schema).extend(typesFor(prepared, options)),
    // js-yaml's search for shared objects takes quadratic time, so it is skipped when there are none.
    noRefs: options.noRefs || !prepared.mayShare,
    // This puts every key in quotes, which would turn `<<` and `!!str key` into other keys.
    condenseFlow: options.condenseFlow && !prepared.hasSpecialKeys,
  });
}

function baseOf(given: object | undefined): yaml.Schema {
  const origin = given && (originOfSchema(given) as { baseSchema?: object } | undefined);
  const schema = origin ? origin.baseSchema : given;
  if (!schema) return yaml.DEFAULT_SCHEMA;
  if (isJsYaml3Or4(schema)) return rebuildForVersion4([schema]);
  throw new TypeError('The option "schema" of dump must be a schema of js-yaml 3 or 4.');
}

/** js-yaml types for what `dump` writes. js-yaml prints an implicit type's text unchanged, which allows `<<` and anchors. */
function typesFor(
  { isUnresolved }: Prepared,
  { noRefs, noCompatMode, flowLevel = -1 }: DumpOptions,
): Record<'implicit' | 'explicit', yaml.Type[]> {
  const anchors = new Map<Tagged, string>();
  const keyKind = (value: unknown): string | undefined => (typeof value === 'string' ? readKey(value).kind : undefined);
  const isText = (value: unknown): boolean =>
    typeof value === 'string' && !isUnresolved && (value === '$fill' || isBraced(value) || looksLikeSyntax(value));

  const mergeKey = new yaml.Type('!merge-key', {
    kind: 'scalar',
    resolve: (text) => text === '<<' || text === '<<<',
    predicate: (value) => keyKind(value) === 'merge',
    represent: (key: string) => readKey(key).text,
  });
  // js-yaml would leave `a:,b` unquoted inside brackets, where it reads back as a mapping.
  const needsQuotes = new yaml.Type('!needs-quotes', {
    kind: 'scalar',
    resolve: (text) => flowLevel >= 0 && /:[,[\]{}]/.test(text as string),
  });
  // js-yaml gives anchors only to collections, but an alias of any thunk shares its one result.
  const sharedScalar = new yaml.Type('!shared', {
    kind: 'scalar',
    resolve: () => false,
    predicate: (value) => !noRefs && value instanceof Tagged && value.isShared && typeof value.content === 'string',
    represent(tagged: Tagged) {
      if (anchors.has(tagged)) return `*${anchors.get(tagged)}`;
      anchors.set(tagged, `tag_${anchors.size}`);
      const tag = tagged.tag.startsWith('!') ? encodeURI(tagged.tag) : `!<${encodeURI(tagged.tag)}>`;
      return `&${anchors.get(tagged)} ${tag} ${yaml.dump(tagged.content, ONE_LINE).trimEnd()}`;
    },
  });
  // Without its tag, a date would be read back as a string.
  const date = new yaml.Type(`${YAML_PREFIX}timestamp`, {
    kind: 'scalar',
    resolve: (text) => yaml.types.timestamp.resolve(text),
    predicate: (value) => classOf(value) === 'Date',
    represent: (value: Date) => `!!timestamp ${value.toISOString()}`,
  });

  const text = new yaml.Type(`${YAML_PREFIX}str`, {
    kind: 'scalar',
    predicate: (value) => keyKind(value) === 'verbatim' || isText(value),
    represent: (value: string) => readKey(value).text,
  });
  const regexp = new yaml.Type(`${YAML_PREFIX}js/regexp`, {
    kind: 'scalar',
    predicate: (value) => classOf(value) === 'RegExp',
    represent: String,
  });
  const tagged = new yaml.Type('!', {
    kind: 'scalar',
    multi: true,
    instanceOf: Tagged,
    representName: ({ tag }: Tagged) => longTag(tag),
    represent: ({ content }: Tagged) => content,
  });
  return {
    implicit: [mergeKey, needsQuotes, sharedScalar, date, ...(noCompatMode ? [] : [groupedDigits])],
    explicit: [text, regexp, tagged],
  };
}

/** Makes `dump` quote text such as `2024_01_15`, which YAML 1.1 and older versions of js-yaml read as a number. */
const groupedDigits = new yaml.Type('!grouped-digits', {
  kind: 'scalar',
  resolve: (text) =>
    (text as string).includes('_') &&
    /^[-+]?(?:0[box][\da-fA-F_]+|(?:\d[\d_]*(?::[0-5]?\d)*(?:\.[\d_]*)?|\.[\d_]+)(?:[eE][-+]?\d+)?)$/.test(
      text as string,
    ),
});

const ONE_LINE = { flowLevel: 0, forceQuotes: true, quotingType: '"' };
