import * as yaml from 'js-yaml-4';
import type { WarningCode } from '../../../tags/error-code.js';
import { isChanged } from '../../../tags/plain/numbers.js';
import { readInteger, readNumber, readSwitch } from '../../../tags/variables/casts.js';
import { Fault } from '../../../tags/vocabulary/fault.js';
import { Place } from '../../../tags/vocabulary/place.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import { Locator } from '../parse/locator.js';
import { slipsIn } from '../parse/slips.js';
import { CORE_SCALARS } from '../schema/standard.js';
import type { ValueKind } from './kinds.js';
import type { Override } from './override.js';

/** Each gives `undefined` for text that does not fit. Over any other kind, text stays text. */
const READERS: Partial<Record<ValueKind, (text: string) => unknown>> = {
  'a whole number': (text) => readInteger(text.trim()),
  'a number': readNumber,
  'true or false': readSwitch,
  'a list': (text) => readFlow(text, '[', CORE_SCALARS),
  'a list of text': readListOfText,
  'a mapping': (text) => readFlow(text, '{', CORE_SCALARS),
};

export const keepsText = (kind: ValueKind): boolean => READERS[kind] === undefined;

export const fits = (kind: ValueKind, text: string): boolean => keepsText(kind) || READERS[kind]?.(text) !== undefined;

export function readAs(kind: ValueKind, text: string, { name, variable }: Override): unknown {
  const value = keepsText(kind) ? text : READERS[kind]?.(text);
  if (value !== undefined) return value;
  let wanted: string = kind;
  if (kind.startsWith('a list')) wanted = 'a list, written as [a, b] with no tag or alias';
  if (kind === 'a mapping') wanted = 'a mapping, written as {a: 1} with no tag or alias';
  const advice = variable ? '' : ' For a value of another kind, write := and JSON.';
  throw new Fault('BAD_CAST', `The text of ${name} must be ${wanted}, like the value that it replaces.${advice}`);
}

export function readJson(text: string, { name }: Override): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new Fault('BAD_CAST', `After :=, ${name} must have JSON, in which text needs double quotes.`);
  }
}

/** An item that would be a number or a boolean keeps its letters. */
function readListOfText(text: string): unknown {
  const [typed, written] = [CORE_SCALARS, []].map((types) => readFlow(text, '[', types) as unknown[] | undefined);
  return typed?.map((item, index) => (typeof item === 'object' ? item : written?.[index]));
}

function readFlow(text: string, bracket: string, scalarTypes: readonly yaml.Type[]): unknown {
  const refuseTagOrAlias = (event: string, { position }: yaml.State): void => {
    if (event === 'open' && /^\s*[!&*]/.test(text.slice(position))) throw new SyntaxError();
  };
  try {
    const schema = yaml.FAILSAFE_SCHEMA.extend({ implicit: [...scalarTypes] });
    const [value, ...more] = yaml.loadAll(text, { schema, listener: refuseTagOrAlias });
    const isWanted = text.trimStart().startsWith(bracket) && Array.isArray(value) === (bracket === '[');
    return isWanted && more.length === 0 ? value : undefined;
  } catch {
    return undefined;
  }
}

/** The warnings that a file would get for the same text. They quote none of it, as it may be a secret. */
export function warnOfSlips(text: string, value: unknown, { name, form }: Override, context: Context): void {
  const codes = new Set<WarningCode>();
  if (typeof value === 'number' && isChanged(text.trim(), value)) codes.add('NUMBER_CHANGED');
  if (typeof value === 'object' && value !== null) {
    const root = new Place({ ...context.place.scope, document: 0, source: { file: undefined, text: () => text } });
    for (const { code, place } of slipsIn(root, new Locator())) {
      const isKeptAsText = place.depth === 1 && Array.isArray(value) && typeof value[Number(place.key)] === 'string';
      if (!isKeptAsText) codes.add(code);
    }
  }
  if (codes.has('NUMBER_CHANGED')) {
    const quoting = typeof value === 'object' || form === 'json' ? ' To keep it as text, put it in quotes.' : '';
    const octal = /(?<![\w.])0[0-7]{3,4}\b/.test(text) ? ' An octal number starts with 0o.' : '';
    const cause = 'is not read as it is written: leading zeros, a sign or digits are lost.';
    context.warn('NUMBER_CHANGED', () => `A number in ${name} ${cause}${octal}${quoting}`);
  }
  if (codes.has('ODD_KEY')) {
    const cause = 'lacks the space after its colon, has an invisible character, or is a list or a mapping.';
    context.warn('ODD_KEY', () => `A key in ${name} ${cause} To keep it as written, put it in quotes.`);
  }
}
