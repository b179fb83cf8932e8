import * as yaml from 'js-yaml-4';
import { isMapping } from '../../../tags/keys/mapping.js';
import { readBoolean, readFloat, readInteger } from '../../../tags/variables/casts.js';
import { wholeVariable } from '../../../tags/variables/referent.js';
import { Fault } from '../../../tags/vocabulary/fault.js';
import { sourceOf } from '../../../tags/vocabulary/template.js';
import { contentOf, Control, Deferred, Mapping, Pointer, tagOf, type Term } from '../../../tags/vocabulary/term.js';
import { CORE_SCALARS } from '../schema/standard.js';
import type { Override } from './override.js';

/** What the text of an override is read as. */
export type TextKind = 'a number' | 'a whole number' | 'true or false' | 'a list' | 'a mapping' | 'text';

const CASTS: Record<string, TextKind> = { '!!int': 'a whole number', '!!float': 'a number', '!!bool': 'true or false' };

/** The kind of a term, if that shows without evaluating anything. */
export function plainKindOf(term: Term): TextKind | undefined {
  if (term instanceof Mapping && term.isPathObject) return 'text';
  if (term instanceof Deferred) {
    const [first] = wholeVariable(term)?.choices ?? [];
    if (first && sourceOf(first)?.gives === 'boolean') return 'true or false';
    return term.role === 'structure' || term instanceof Pointer ? undefined : (CASTS[tagOf(term)] ?? 'text');
  }
  if (term instanceof Control) return undefined;
  const value = contentOf(term);
  if (typeof value === 'number') return 'a number';
  if (typeof value === 'boolean') return 'true or false';
  return Array.isArray(value) ? 'a list' : isMapping(value) ? 'a mapping' : 'text';
}

const READERS: Record<TextKind, (text: string) => unknown> = {
  'a whole number': (text) => readInteger(text.trim()),
  'a number': (text) => (/^\s*[-+]?(?:\d+\s*$|0[xob])/.test(text) ? readInteger : readFloat)(text.trim()),
  'true or false': (text) => readBoolean(text.trim()),
  'a list': (text) => readFlow(text, '['),
  'a mapping': (text) => readFlow(text, '{'),
  text: (text) => text,
};
const EXAMPLES: Partial<Record<TextKind, string>> = { 'a list': '[a, b]', 'a mapping': '{a: 1}' };

export function readAs(kind: TextKind, { name, given, isFromEnv }: Override): unknown {
  const value = READERS[kind](given as string);
  if (value !== undefined) return value;
  const wanted = EXAMPLES[kind] ? `${kind}, written as ${EXAMPLES[kind]} with no tag or alias` : kind;
  const advice = isFromEnv ? '' : ' For a value of another kind, write := and JSON.';
  throw new Fault('BAD_CAST', `The text of ${name} must be ${wanted}, like the value that it replaces.${advice}`);
}

export function readJson({ name, given }: Override): unknown {
  try {
    return JSON.parse(given as string);
  } catch {
    throw new Fault('BAD_CAST', `After :=, ${name} must have JSON, in which text needs double quotes.`);
  }
}

function readFlow(text: string, bracket: string): unknown {
  const refuseMarks = (event: string, { position }: yaml.State): void => {
    if (event === 'open' && /^\s*[!&*]/.test(text.slice(position))) throw new SyntaxError();
  };
  try {
    const schema = yaml.FAILSAFE_SCHEMA.extend({ implicit: [...CORE_SCALARS] });
    const [value, ...more] = yaml.loadAll(text, { schema, listener: refuseMarks });
    const fits = text.trimStart().startsWith(bracket) && Array.isArray(value) === (bracket === '[');
    return fits && more.length === 0 ? value : undefined;
  } catch {
    return undefined;
  }
}
