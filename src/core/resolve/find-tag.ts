import { nearest, suggesting } from '../../../tags/keys/suggest.js';
import { kept } from '../../../tags/plain/kept.js';
import { Fault, type ProblemText } from '../../../tags/vocabulary/fault.js';
import { tagNamed, type Kind, type Rules, type Tag } from '../../../tags/vocabulary/tag.js';
import { kindOfContent, type Thunk } from '../../../tags/vocabulary/thunk.js';
import { STANDARD_TYPES } from '../schema/standard.js';

const WORDS: Record<Kind, string> = { scalar: 'text', sequence: 'a list', mapping: 'a mapping' };

/** What other languages call the types that YAML has casts for. */
const OTHER_NAMES = new Map(
  Object.entries({ '!!number': '!!int', '!!integer': '!!int', '!!boolean': '!!bool', '!!string': '!!str' }),
);

/** The definition of the tag that a thunk was written with, or the fault if it is unknown or misused. */
export function findTag({ tag: name, content }: Thunk, { tags, unknownTags }: Rules): Tag | Fault {
  const tag = tagNamed(name, tags);
  if (tag && (unknownTags !== 'keep' || (tag.isOurs?.(content) ?? true))) {
    const kind = kindOfContent(content);
    if (tag.kinds.includes(kind)) return tag;
    const wanted = tag.kinds.map((other) => WORDS[other]).join(' or ');
    return new Fault('BAD_TAG', `${name} takes ${wanted}, not ${content === null ? 'nothing' : WORDS[kind]}.`);
  }

  // A standard tag gives a thunk only when js-yaml's own type refuses its content.
  if (STANDARD_TYPES.has(name)) return new Fault('BAD_TAG', `This is not a valid ${name}.`);
  if (unknownTags === 'keep') return kept;

  const hint = (): ProblemText => {
    const stem = name.includes(':') ? name.slice(0, name.indexOf(':') + 1) : name;
    const names = [...tags.keys(), ...STANDARD_TYPES.keys()].filter(
      (other) => other.endsWith(':') === stem.endsWith(':'),
    );
    const match = OTHER_NAMES.get(name) ?? nearest(stem, names);
    if (match) return suggesting(match + name.slice(stem.length));
    return { text: ` Define it in the option tags, or keep it with unknownTags: 'keep' (--keep-tags).` };
  };
  return new Fault('UNKNOWN_TAG', `The tag ${name} is not known.`, { hint });
}
