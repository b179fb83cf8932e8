import { isBraced } from '../../../tags/fill/shorthand.js';
import { Secret } from '../../../tags/import/secret.js';
import { isMapping } from '../../../tags/keys/mapping.js';
import { reach } from '../../../tags/merge/reach.js';
import { wholeVariable } from '../../../tags/variables/referent.js';
import { secretSource } from '../../../tags/variables/secret.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import { leavesOut, sourceOf, type Choice } from '../../../tags/vocabulary/template.js';
import { contentOf, Control, Deferred, Mapping, Pointer, tagOf, type Term } from '../../../tags/vocabulary/term.js';
import type { Work } from '../../../tags/vocabulary/work.js';
import type { JsonSchema } from '../settings/json-schema.js';

/** What an override replaces, which decides how its text is read. */
export type ValueKind =
  | 'a number'
  | 'a whole number'
  | 'true or false'
  | 'a list'
  | 'a list of text'
  | 'a mapping'
  | 'text'
  | 'secret'
  | 'required'
  | 'unknown';

const KIND_BY_TAG: Readonly<Record<string, ValueKind | undefined>> = {
  '!!int': 'a whole number',
  '!!float': 'a number',
  '!!bool': 'true or false',
  '!!str': 'text',
  '!required': 'required',
};

/** The kind of a term, if that shows without evaluating anything. */
export function visibleKindOf(term: Term): ValueKind | undefined {
  if (term instanceof Mapping && term.isPathObject) return 'unknown';
  if (term instanceof Deferred) return kindOfDeferred(term);
  if (term instanceof Control) return undefined;
  const value = contentOf(term);
  if (typeof value === 'string') return 'text';
  if (typeof value === 'number') return 'a number';
  if (typeof value === 'boolean') return 'true or false';
  if (!Array.isArray(value)) return isMapping(value) ? 'a mapping' : 'unknown';
  return value.length > 0 && value.every(isText) ? 'a list of text' : 'a list';
}

function kindOfDeferred(node: Deferred): ValueKind | undefined {
  if (node instanceof Secret) return 'secret';
  const choices = wholeVariable(node)?.choices ?? [];
  if (choices.some((choice) => sourceOf(choice) === secretSource)) return 'secret';
  if (choices.some((choice) => 'source' in choice && choice.requiredMessage !== undefined)) return 'required';
  if (choices.length > 0 && sourceOf(choices[0])?.gives === 'boolean') return 'true or false';
  if (node.role === 'structure' || node instanceof Pointer) return undefined;
  if (typeof node.written === 'string') return isBraced(node.written) ? 'unknown' : 'text';
  return KIND_BY_TAG[tagOf(node)] ?? 'unknown';
}

function isText(item: Term): boolean {
  if (!(item instanceof Deferred)) return typeof contentOf(item) === 'string';
  if (!(item instanceof Pointer)) return kindOfDeferred(item) === 'text';
  return wholeVariable(item)?.choices.every((choice) => givesText(choice) || leavesOut(choice)) ?? true;
}

const givesText = (choice: Choice): boolean =>
  'source' in choice ? choice.source?.gives === 'string' : Array.isArray(choice.value);

/** The kind of what an import, a merge or a variable would give. This is for a dry pass, in which errors do not count. */
export function* evaluatedKindOf(term: Term, context: Context): Work<ValueKind> {
  const target = yield* context.layer(yield* reach(term, context));
  const visible = visibleKindOf(target);
  if (visible !== undefined && visible !== 'unknown') return visible;
  const kind = visibleKindOf(yield* context.open(target)) ?? 'unknown';
  // The environment has only text, so a variable that gave text shows nothing unless its fallback is text too.
  const last = target instanceof Deferred ? wholeVariable(target)?.choices.at(-1) : undefined;
  return kind === 'text' && last && ('source' in last || !givesText(last)) ? 'unknown' : kind;
}

/** What the schema asks for at some keys, for a key whose value in the files does not tell. */
export function kindBySchema(schema: JsonSchema, keys: readonly (string | number)[]): ValueKind | undefined {
  const types = schema.typesAt(keys);
  types.delete('null');
  if (types.size !== 1) return undefined;
  if (types.has('object')) return 'a mapping';
  if (!types.has('array')) return undefined;
  return [...schema.typesAt([...keys, 0])].join() === 'string' ? 'a list of text' : 'a list';
}
