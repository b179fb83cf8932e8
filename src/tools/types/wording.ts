import { quote } from '../../../tags/vocabulary/fault.js';
import type { TypeFault } from './compiler-api.js';
import { leafType } from './declaration.js';
import { alternativesOf, isRunTimeText, type CallShape, type Result, type Shape } from './shape.js';
import type { ArgumentSpan } from './virtual-file.js';

// Reads the compiler's faults, and says them in words about the YAML.

/** Implicit `any`, a value of type `unknown`, and rules about modules and names are not faults of a call. */
export const isOfCall = ({ code }: TypeFault): boolean =>
  code === 7053 || (code >= 2000 && code < 3000 && ![2571, 2304, 2589, 2590].includes(code)) || code === 4104;

export const fitsNoOverload = ({ code }: TypeFault): boolean => code === 2769;
export const isOfCount = ({ code }: TypeFault): boolean => [2554, 2555, 2575].includes(code);
export const isUnknownKey = (fault: TypeFault): boolean =>
  /may only specify known properties/.test(causesOf(fault).at(-1) ?? '');

export const isMissingKey = ({ lines }: TypeFault): boolean => lines.some((line) => line.includes(' is missing '));

/** What it says of the last overload that it tried. */
function causesOf({ lines }: TypeFault): readonly string[] {
  return lines.slice(lines.findLastIndex((line) => /gave the following error\.$/.test(line)) + 1);
}

export function suggestionIn({ lines }: TypeFault, of = ''): string | undefined {
  const line = lines.findLast((one) => one.includes(of) && one.includes('Did you mean'));
  return /Did you mean (?:to write )?'"?(.*?)"?'\?/.exec(line ?? '')?.[1];
}

const short = (type: string): string => type.replace(/ \| undefined$/, '').replace(/^(.{150}).+/s, '$1…');

/** The sentence for a fault, and the spelling to suggest after it. */
export interface Wording {
  readonly message: string;
  readonly suggestion?: string | undefined;
}

/** A fault that says what is expected of a value, and keeps any suggestion from another. */
export function expectation(type: string | undefined, shape: Shape, other: TypeFault): TypeFault {
  const given = shape.kind === 'literal' ? leafType(shape, new Map()) : '';
  const suggestions = other.lines.flatMap((line) => /Did you mean '".*/.exec(line) ?? []);
  return {
    ...other,
    lines: [`Type '${given}' is not assignable to type '${type ?? 'another type'}'.`, ...suggestions],
  };
}

export function unknownKey(call: CallShape, { key = '' }: ArgumentSpan, meant: string | undefined): Wording {
  return { message: `${quote(call.path)} takes no key ${quote(key)} here.`, suggestion: meant };
}

export function wrongValue(call: CallShape, { part: { shape } }: ArgumentSpan, fault: TypeFault): Wording {
  const causes = causesOf(fault);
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
  return isText ? { message: message + cast } : { message, suggestion: suggestionIn(fault) };
}

/** A fault of a whole call, or of a path into its result. */
export function refusal(result: Result, fault: TypeFault): Wording {
  const causes = causesOf(fault);
  if (result.kind === 'member') {
    let call = result.of;
    while (call.kind === 'member') call = call.of;
    const key = causes.map((line) => /^Property '"?(.*?)"?' does not exist/.exec(line)?.[1]).find(Boolean);
    const cause = key ? `has no key ${quote(key)}.` : `cannot be read so. ${causes[0]}`;
    return { message: `The result of ${quote(call.path)} ${cause}`, suggestion: key && suggestionIn(fault) };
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
