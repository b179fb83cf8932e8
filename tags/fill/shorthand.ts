import { deferVariables } from '../variables/interpolate.js';
import { Fault, quote } from '../vocabulary/fault.js';
import type { Call, Context } from '../vocabulary/tag.js';
import type { Term } from '../vocabulary/term.js';
import type { Work } from '../vocabulary/work.js';
import { fillCall } from './call.js';
import { isInData } from './data-path.js';

export interface Shorthand {
  readonly path: string;
  readonly parameters?: unknown[];
  readonly call?: boolean;
}

export const isBraced = (text: string): boolean => text.charCodeAt(0) === 0x7b && text.endsWith('}');

const pathOf = (body: string): string => (body.includes(';') ? body.slice(0, body.indexOf(';')) : body);

// A pattern for every script takes V8 a millisecond to read, so it is made only for a path that needs it.
let inAnyScript: RegExp | undefined;

function readsAsPath(path: string): boolean {
  if (/^[\w$@][\w$@.-]*$/.test(path)) return true;
  inAnyScript ??= new RegExp('^[\\p{L}\\p{N}_$@][\\p{L}\\p{M}\\p{N}_$@.-]*$', 'u');
  return inAnyScript.test(path.replace(/\[\d+\]/g, '.0'));
}

/** Whether a string is a short-hand whatever the data holds. Other braced strings depend on the data. */
export const isShorthand = (text: string): boolean => isBraced(text) && readsAsPath(pathOf(text.slice(1, -1)));

/** Reads `path;[json arguments];true`, of which all but the path may be left out. */
export function parseShorthand(body: string): Shorthand {
  const path = pathOf(body);
  const rest = body.slice(path.length + 1);
  // The JSON may hold semicolons, but it ends in a bracket, so the flag is known from the end.
  const last = rest.lastIndexOf(';');
  const flag = last < 0 ? undefined : rest.slice(last + 1).trim();
  const hasFlag = flag === 'true' || flag === 'false';
  const json = (hasFlag || flag === '' ? rest.slice(0, last) : rest).trim();
  const shorthand = json === '' ? { path } : { path, parameters: parseArguments(json, path) };
  return hasFlag ? { ...shorthand, call: flag === 'true' } : shorthand;
}

function parseArguments(json: string, path: string): unknown[] {
  try {
    const value: unknown = JSON.parse(json);
    if (Array.isArray(value)) return value;
  } catch {
    // The message below says more than JSON's own.
  }
  const example = `{${path};["text", 1];true}`;
  throw new Fault('BAD_TAG', `The arguments ${quote(json)} are not a JSON list. The form is ${example}.`);
}

/** Reads the inside of a short-hand. Variables in its JSON are resolved after it is parsed, so they cannot alter it. */
export function readShorthand(body: string, context: Context): Call {
  const shorthand = parseShorthand(body);
  if (!shorthand.parameters || !body.includes('${')) return shorthand;
  return { ...shorthand, parameters: context.withVariables(shorthand.parameters) };
}

/** The call in a braced string. One that does not read as a path is text, unless the data has that very key. */
export function callInBraces(text: string, context: Context): Call | undefined {
  const body = text.slice(1, -1);
  const path = pathOf(body);
  return readsAsPath(path) || isInData(path, context.rules) ? readShorthand(body, context) : undefined;
}

export function fillShorthand(text: string, context: Context): Work<Term> {
  const call = callInBraces(text, context);
  return call ? fillCall(call, context, 'untagged') : context.value(deferVariables(text, context.place));
}
