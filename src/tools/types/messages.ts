import { quote } from '../../../tags/vocabulary/fault.js';
import type { Diagnostic } from './compiler-api.js';
import { leafType } from './declaration.js';
import { causesOf, suggestionIn } from './diagnostics.js';
import { alternativesOf, isRunTimeText, type CallShape, type Result, type Shape } from './shape.js';
import type { ArgumentSpan } from './virtual-file.js';

// Puts TypeScript's errors into words about the YAML.

const short = (type: string): string => type.replace(/ \| undefined$/, '').replace(/^(.{150}).+/s, '$1…');

/** The sentence for a error, and the spelling to suggest after it. */
export interface TypeMessage {
  readonly message: string;
  readonly suggestion?: string | undefined;
}

/** A error that says what is expected of a value, and keeps any suggestion from another. */
export function expectation(type: string | undefined, shape: Shape, other: Diagnostic): Diagnostic {
  const given = shape.kind === 'literal' ? leafType(shape, new Map()) : '';
  const suggestions = other.lines.flatMap((line) => /Did you mean '".*/.exec(line) ?? []);
  return {
    ...other,
    lines: [`Type '${given}' is not assignable to type '${type ?? 'another type'}'.`, ...suggestions],
  };
}

export function unknownKey(call: CallShape, { key = '' }: ArgumentSpan, meant: string | undefined): TypeMessage {
  return { message: `${quote(call.path)} takes no key ${quote(key)} here.`, suggestion: meant };
}

export function wrongValue(call: CallShape, { part: { shape } }: ArgumentSpan, error: Diagnostic): TypeMessage {
  const causes = causesOf(error);
  const name = quote(call.path);
  const missing = causes
    .map((line) =>
      /^Property '"?(.*?)"?' is missing|is missing the following properties from type '.*': (.*?)\.?$/.exec(line),
    )
    .find(Boolean);
  if (missing && shape.kind === 'mapping')
    return { message: `${name} needs ${missing[1] ? `the key ${quote(missing[1])}` : `the keys ${missing[2]}`} here.` };

  const [, given, wanted] =
    /^(?:Argument of t|T)ype '(.*)' (?:is not assignable to (?:parameter of )?type|is missing the following properties from type|has no properties in common with type) '(.*?)'(?:[.:]|$| with ')/.exec(
      causes[0],
    ) ??
    /is missing in type '(.*)' but required in type '(.*)'\.$/.exec(causes[0]) ??
    [];
  if (wanted === undefined) return { message: `${name} does not take this value. ${causes[0]}` };
  const isText = alternativesOf(shape).some(isRunTimeText);
  const cast = /\bnumber\b|^\d/.test(wanted)
    ? ' To make a number of it, write !!int or !!float before it.'
    : /\bboolean\b/.test(wanted)
      ? ' To make true or false of it, write !!bool before it.'
      : '';
  const what =
    isText && cast
      ? 'text'
      : shape.kind === 'mapping'
        ? 'this mapping'
        : shape.kind === 'list'
          ? 'this list'
          : short(given) || 'this value';
  const message = `${name} expects ${short(wanted)} here, not ${what}.`;
  return isText ? { message: message + cast } : { message, suggestion: suggestionIn(error) };
}

/** A error of a whole call, or of a path into its result. */
export function wrongCall(result: Result, error: Diagnostic): TypeMessage {
  const causes = causesOf(error);
  if (result.kind === 'member') {
    let call = result.of;
    while (call.kind === 'member') call = call.of;
    const key = causes.map((line) => /^Property '"?(.*?)"?' does not exist/.exec(line)?.[1]).find(Boolean);
    const cause = key ? `has no key ${quote(key)}.` : `cannot be read so. ${causes[0]}`;
    return { message: `The result of ${quote(call.path)} ${cause}`, suggestion: key && suggestionIn(error) };
  }
  const [, least, got] = /^Expected (.*) arguments?, but got (\d+)/.exec(causes[0]) ?? [];
  if (got)
    return {
      message: `${quote(result.path)} takes ${least.replace('-', ' to ')} argument${least.endsWith(' 1') || least === '1' ? '' : 's'}, not ${got}.`,
    };
  return {
    message: `${quote(result.path)} cannot be called so. ${causes.find((line) => !line.startsWith('This expression')) ?? causes[0]}`,
  };
}
