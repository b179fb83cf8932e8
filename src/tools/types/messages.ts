import { nearest } from '../../../tags/keys/suggest.js';
import { quote } from '../../../tags/vocabulary/fault.js';
import type { Place } from '../../../tags/vocabulary/place.js';
import { isVariableMap } from '../../core/folder/variable-map.js';
import type { Diagnostic } from './compiler-api.js';
import type { DeclaredType } from './declared-type.js';
import { causesOf, suggestionIn } from './diagnostics.js';
import { isResult, runTimeTypeOf, type Shape, type Subject } from './shape.js';

// Puts TypeScript's errors into words about the YAML.

/** The sentence for an error, and the spelling to suggest after it. */
export interface TypeMessage {
  readonly message: string;
  readonly suggestion?: string | undefined;
  /** The tag that `message` advises. The editor offers to write it. */
  readonly cast?: '!!int' | '!!bool';
}

/** A value that TypeScript refuses. */
export interface WrongValue {
  /** Its shape. If it has several options, this is the one that does not fit. */
  readonly shape: Shape;
  readonly place: Place;
  /** The name of its type, for a call's result. */
  readonly given: () => string;
  readonly expected: DeclaredType | undefined;
  /** TypeScript's error, if that is about this very value. */
  readonly error: Diagnostic | undefined;
  /** It is the result of a generic call, whose type arguments cannot be inferred from here. */
  readonly genericCall: string | undefined;
}

const MAX_TYPE_LENGTH = 150;
const MAX_QUOTED_LENGTH = 40;

const shorten = (type: string): string => (type.length > MAX_TYPE_LENGTH ? `${type.slice(0, MAX_TYPE_LENGTH)}…` : type);

function nameOf(subject: Subject): string {
  if (subject.kind === 'member') return nameOf(subject.of);
  return subject.kind === 'call' ? quote(subject.path) : 'The schema';
}

export function unknownKey(subject: Subject, key: string, meant: string | undefined): TypeMessage {
  return { message: `${nameOf(subject)} takes no key ${quote(key)} here.`, suggestion: meant };
}

/** The keys that an error says a mapping lacks, as TypeScript lists them. */
export function missingKeysIn(error: Diagnostic): string | undefined {
  for (const line of causesOf(error)) {
    const one = /^Property '"?(.*?)"?' is missing/.exec(line);
    if (one) return `the key ${quote(one[1])}`;
    const several = /is missing the following properties from type '.*': (.*?)\.?$/.exec(line);
    if (several) return `the keys ${several[1]}`;
  }
  return undefined;
}

export function wrongValue(subject: Subject, value: WrongValue): TypeMessage {
  const { shape, expected, error } = value;
  const name = nameOf(subject);
  const isForMapping = !expected || expected.mappings.length > 0;
  const missing = error && shape.kind === 'mapping' && isForMapping ? missingKeysIn(error) : undefined;
  if (missing) return { message: `${name} needs ${missing} here.` };

  const wanted = (error && wantedIn(error)) ?? expected?.name;
  if (wanted === undefined)
    return { message: `${name} does not take this value. ${error ? causesOf(error)[0] : ''}`.trim() };
  const message = `${name} expects ${shorten(wanted)} here, not ${describe(shape, value)}.`;
  if (runTimeTypeOf(shape) === 'string') return withCastAdvice(message, value);
  const text = shape.kind === 'literal' && typeof shape.value === 'string' ? shape.value : undefined;
  const allowed = expected?.values.filter((one) => typeof one === 'string') ?? [];
  const suggestion = text === undefined ? undefined : nearest(text, allowed);
  return { message: message + adviceFor(shape, wanted, value), suggestion };
}

const WANTED_TYPE =
  /^(?:Argument of t|T)ype '.*' (?:is not assignable to (?:parameter of )?type|is missing the following properties from type|has no properties in common with type) '(.*?)'(?:[.:]|$| with ')|but required in type '(.*)'\.$/;

function wantedIn(error: Diagnostic): string | undefined {
  const match = WANTED_TYPE.exec(causesOf(error)[0] ?? '');
  return (match?.[1] ?? match?.[2])?.replace(/ \| undefined$/, '');
}

function describe(shape: Shape, { place, given, expected }: WrongValue): string {
  if (isResult(shape)) return shorten(given());
  if (shape.kind === 'mapping' || shape.kind === 'list') return `this ${shape.kind}`;
  if (shape.kind === 'typed') return shape.type === 'string' ? 'text' : shape.type;
  if (shape.kind !== 'literal') return 'undefined';
  const { value = null } = shape;
  // No message quotes an override.
  if (place.scope.source.setBy && value !== null) return typeof value === 'string' ? 'text' : `this ${typeof value}`;
  if (typeof value === 'string') return value.length > MAX_QUOTED_LENGTH ? 'this text' : JSON.stringify(value);
  // Where some numbers fit, "not number" would be untrue.
  return value === null || expected?.takesSome(typeof value as 'number') ? String(value) : typeof value;
}

function adviceFor(shape: Shape, wanted: string, { given, genericCall }: WrongValue): string {
  if (shape.kind === 'absent') return ' The value is left out when its variable is not set.';
  return genericCall === undefined ? '' : typeArgumentAdvice(genericCall, given(), wanted);
}

function withCastAdvice(message: string, { expected, place }: WrongValue): TypeMessage {
  const { setBy, file } = place.scope.source;
  const type = (['number', 'boolean'] as const).find((one) => expected?.takesSome(one));
  if (!type || setBy) return { message };
  if (isVariableMap(file))
    return { message: `${message} To convert the variable, write { __name: …, __format: ${type} }.` };
  if (type === 'boolean')
    return { message: `${message} To make true or false of it, write !!bool before it.`, cast: '!!bool' };
  return { message: `${message} To make a number of it, write !!int or !!float before it.`, cast: '!!int' };
}

function typeArgumentAdvice(path: string, given: string, wanted: string): string {
  const [, generic] = /^([\w$]+)</.exec(given) ?? [];
  if (!generic || !wanted.startsWith(`${generic}<`) || !wanted.endsWith('>')) return '';
  // TypeScript prints the type arguments that were left to their defaults too.
  const typeArguments = wanted.slice(generic.length).replace(/(?:, unknown)+>$/, '>');
  const callee = path.slice(path.lastIndexOf('.') + 1);
  const lastWord = /[A-Z][a-z]+$/.exec(callee)?.[0] ?? callee;
  const name = lastWord === callee || /^[a-z]/.test(callee) ? `${callee}Typed` : lastWord;
  const line = `export const ${name} = ${path}${shorten(typeArguments)}`;
  return ` YAML cannot give type arguments. Add \`${line}\` to the data module, and call that.`;
}

/** An error of a whole call, or of a key path into its result. */
export function wrongCall(subject: Subject, error: Diagnostic): TypeMessage {
  const causes = causesOf(error);
  const name = nameOf(subject);
  if (subject.kind === 'document') return { message: `${name} does not take this document. ${causes[0]}` };
  if (subject.kind === 'member') {
    const key = causes.map((line) => /^Property '"?(.*?)"?' does not exist/.exec(line)?.[1]).find(Boolean);
    const cause = key ? `has no key ${quote(key)}.` : `cannot be read so. ${causes[0]}`;
    return { message: `The result of ${name} ${cause}`, suggestion: key && suggestionIn(error) };
  }
  const [, least, got] = /^Expected (.*) arguments?, but got (\d+)/.exec(causes[0]) ?? [];
  if (got) {
    const noun = least === '1' || least.endsWith(' 1') ? 'argument' : 'arguments';
    return { message: `${name} takes ${least.replace('-', ' to ')} ${noun}, not ${got}.` };
  }
  return {
    message: `${name} cannot be called so. ${causes.find((line) => !line.startsWith('This expression')) ?? causes[0]}`,
  };
}
