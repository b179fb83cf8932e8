import { classOf, isMapping, kindOf } from '../../../tags/keys/mapping.js';
import { nearest, suggesting } from '../../../tags/keys/suggest.js';
import { quote, type LimitValues } from '../../../tags/vocabulary/fault.js';
import { typesOf } from '../schema/origin.js';
import type { Options } from './options.js';

export const DEFAULT_LIMITS: LimitValues = {
  fileBytes: 32 * 2 ** 20,
  files: 100_000,
  depth: 200,
  nodes: 5_000_000,
  textLength: 32 * 2 ** 20,
};

/** What an option must be, and the test of that. */
export type Rule = readonly [wanted: string, test: (value: unknown) => boolean];

const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
export const isPath = (value: unknown): boolean => typeof value === 'string' || (isObject(value) && 'href' in value);

export const isContent = (value: unknown): boolean =>
  typeof value === 'string' || ['Uint8Array', 'ArrayBuffer'].includes(classOf(value));

/** `path=text` or `path:=json`. An `=` in brackets, as in `env[name=LOG].value=info`, is part of the path. */
export function splitAssignment(text: string): { path: string; operator?: string; value?: string } {
  for (const { 0: token, index } of text.matchAll(/\[(?:"[^"]*"|'[^']*'|[^[\]=]+=[^[\]]*)\](?=[.[=]|:=|$)|:?=/g)) {
    if (token[0] !== '[')
      return { path: text.slice(0, index), operator: token, value: text.slice(index + token.length) };
  }
  return { path: text };
}

/** Whether a string is an override: an assignment, or `~path`, which removes. */
export function isAssignment(text: unknown): boolean {
  if (typeof text !== 'string') return false;
  const { path, operator } = splitAssignment(text);
  return operator === undefined ? /^~./.test(path) : path !== '' && path !== '+';
}

export const BOOLEAN: Rule = ['true or false', (value: unknown): boolean => typeof value === 'boolean'];
const OBJECT: Rule = ['an object', isObject];
const PATH: Rule = ['a path or a file URL', isPath];
const COUNT: Rule = [
  'a whole number above 0',
  (value) => value === Infinity || (Number.isInteger(value) && Number(value) > 0),
];
export const FUNCTION: Rule = ['a function', (value: unknown): boolean => typeof value === 'function'];
export const STRING_LIST: Rule = [
  'a list of strings',
  (value: unknown): boolean => Array.isArray(value) && value.every((item) => typeof item === 'string'),
];

const functionsBy = (names: string, pattern: RegExp): Rule => [
  `an object of functions by ${names}`,
  (value) =>
    isObject(value) && Object.entries(value).every(([name, run]) => pattern.test(name) && typeof run === 'function'),
];

export const TAG_NAME = /^!\S+$/;
export const SOURCE_NAME = /^[A-Za-z][\w.-]*$/;

const RULES: Record<keyof Options, Rule> = {
  data: ['an object', (value) => value === Object(value)],
  opt: OBJECT,
  env: OBJECT,
  dotenv: ['a path or a list of paths', (value) => [value].flat().every(isPath)],
  envPrefix: ['a name such as "APP"', (value) => typeof value === 'string' && /^[^=]*[^=_]_*$/.test(value)],
  overrides: [
    'a plain object of values by key path, or a list in which each string has a key path and =, as in "db.port=5432"',
    (value) => (Array.isArray(value) ? value.every(isAssignment) : isMapping(value)),
  ],
  key: ['a key path such as "db.host"', (value) => typeof value === 'string'],
  filename: PATH,
  cwd: PATH,
  root: ['a folder, a list of folders or false', (value) => value === false || [value].flat().every(isPath)],
  files: ['a plain object of text or bytes by path', isMapping],
  ext: STRING_LIST,
  allowCode: BOOLEAN,
  variables: BOOLEAN,
  shellVariables: BOOLEAN,
  ignoredPaths: STRING_LIST,
  tags: functionsBy('names that start with "!"', TAG_NAME),
  sources: functionsBy('names such as "ssm"', SOURCE_NAME),
  loaders: functionsBy('extensions such as ".toml"', /^\.?[^./\\]+$/),
  unknownTags: ["'error' or 'keep'", (value) => value === 'error' || value === 'keep'],
  baseSchema: ['a js-yaml schema', (value) => isObject(value) && typesOf(value) !== undefined],
  yaml: ['the js-yaml module', isObject],
  validate: ['a Standard Schema', (value) => '~standard' in Object(value)],
  dispose: [
    "an object that has, by data path, a method's name, a function or true",
    (value) =>
      isObject(value) &&
      Object.values(value).every((how) => how === true || typeof how === 'string' || typeof how === 'function'),
  ],
  concurrency: COUNT,
  timeout: ['a number of milliseconds above 0', (value) => typeof value === 'number' && value > 0],
  signal: ['an AbortSignal', (value) => isObject(value) && 'aborted' in value && 'addEventListener' in value],
  limits: OBJECT,
  onWarning: FUNCTION,
  json: BOOLEAN,
};

export const ruleOf = (option: keyof Options): Rule => RULES[option];

const LIMIT_RULES = Object.fromEntries(Object.keys(DEFAULT_LIMITS).map((name) => [name, COUNT]));

/** The options that are set. A misspelt one or a wrong type is a `TypeError` that names it. */
export function acceptOptions<T extends Options>(options: T | undefined, more?: Record<string, Rule>): T {
  const checked = acceptBy(options, { ...RULES, ...more }, '') as T;
  for (const [name, content] of Object.entries(checked.files ?? {})) {
    if (!isContent(content))
      throw new TypeError(`In the option "files", ${quote(name)} must be text or bytes, not ${kindOf(content)}.`);
  }
  return checked.limits ? { ...checked, limits: acceptBy(checked.limits, LIMIT_RULES, 'limits.') } : checked;
}

/** The option that was refused, and the name that was probably meant. */
export interface WrongOption {
  readonly name: string;
  readonly suggestion?: string | undefined;
}

export function acceptBy(
  options: unknown,
  rules: Record<string, Rule>,
  prefix: string,
  noun = 'option',
  fail: (message: string, wrong: WrongOption) => Error = (message) => new TypeError(message),
): object {
  if (options === undefined || options === null) return {};
  if (!isObject(options)) throw new TypeError(`The options must be an object, not ${kindOf(options)}.`);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!Object.hasOwn(rules, name)) {
      const suggestion = nearest(name, Object.keys(rules));
      const hint = suggestion === undefined ? '' : suggesting(prefix + suggestion).text;
      throw fail(`There is no ${noun} "${prefix}${name}".${hint}`, { name, suggestion });
    }
    const [wanted, test] = rules[name];
    if (!test(value)) throw fail(`The ${noun} "${prefix}${name}" must be ${wanted}.`, { name });
  }
  return Object.fromEntries(given);
}
