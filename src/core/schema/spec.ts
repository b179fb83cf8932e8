import { mayHoldSyntax } from '../../../tags/plain/text.js';
import { isThunk, kindOfContent, MERGE, TEXT, Thunk } from '../../../tags/vocabulary/thunk.js';
import { shortTag, STANDARD_TYPES, YAML_PREFIX } from './standard.js';

/** A type for plain scalars. js-yaml 3's and 4's own have this shape. */
export interface ScalarType {
  readonly tag: string;
  resolve(text: string): boolean;
  construct(text: string): unknown;
}

/** Describes a schema for any version of js-yaml. `bindJsYaml3Or4` and `bindJsYaml5` build the real schema from it. */
export interface SchemaSpec {
  /** Types for plain scalars. Each replaces any of the same tag in the base schema. */
  readonly implicit: readonly ScalarType[];
  /** Tags, in their short form, that go to `construct` with any kind of content. */
  readonly names: readonly string[];
  /** Whether tags that nothing else takes go to `construct` too. js-yaml 3 cannot do this. */
  readonly takesAnyTag: boolean;
  /** `content` is `null` for a tag that stands alone. */
  readonly construct: (tag: string, content: unknown) => unknown;
  /** Gets each untagged mapping when it is complete. Only js-yaml 5 can do this. */
  readonly finishMapping?: (entries: object) => unknown;
  /** The options that the schema stands for. With them, js-yaml 5 also makes thunks of strings. */
  readonly origin?: object | undefined;
}

export const MERGE_TAG = `${YAML_PREFIX}merge`;

/** The standard tags that get our own types, because js-yaml's cannot wait for a variable or an import. */
export const TAKEN_OVER = ['!!str', '!!int', '!!float', '!!bool', '!!merge'];

/** js-yaml's own merge would run while parsing, before an import has a value. These types put it off instead. */
export function mergeKeyTypes(operators: readonly string[], origin?: object): ScalarType[] {
  return [
    { tag: MERGE_TAG, resolve: () => false, construct: String },
    {
      tag: '!merge-key',
      resolve: (text) => operators.includes(text),
      construct: (text) => new Thunk(MERGE, text, origin),
    },
  ];
}

/** Gives a standard tag's value where its type takes the content, and otherwise a thunk. */
export function thunkConstructor(origin?: object): SchemaSpec['construct'] {
  return (longName, parsed) => {
    const tag = shortTag(longName);
    const content = asWritten(parsed);
    if (tag === '!!merge') return new Thunk(MERGE, '<<', origin);
    if (tag === '!!str' && typeof content !== 'object' && !meansMore(content as string)) return content;

    const type = STANDARD_TYPES.get(tag);
    const fits = type && (content === null || type.kind === kindOfContent(content)) && type.resolve(content);
    return fits ? type.construct(content) : new Thunk(tag, content, origin);
  };
}

/** A scalar on the line after its tag may reach it already typed, by a type of the base schema. */
function asWritten(content: unknown): unknown {
  if (typeof content === 'number' || typeof content === 'boolean') return String(content);
  return isThunk(content) && (content.tag === MERGE || content.tag === TEXT) ? content.content : content;
}

/** Whether a string, as a value or as a key, would be syntax if `!!str` did not protect it. */
function meansMore(text: string): boolean {
  return text === '$fill' || mayHoldSyntax(text);
}
