import * as yaml from 'js-yaml-4';
import { bindJsYaml3Or4 } from './js-yaml-3-and-4.js';
import { MERGE_TAG, mergeKeyTypes, TAKEN_OVER, thunkConstructor, type ScalarType } from './spec.js';
import { CORE_SCALARS } from './standard.js';

export interface ParserOptions {
  readonly json: boolean;
  readonly maxDepth: number;
  readonly onWarning: ((warning: Error) => void) | undefined;
  /** The parser adds each number that JavaScript writes differently, such as 1.50, under its written form. */
  readonly respelt: Map<string, number>;
}

/** Text to documents with thunks in them. */
export type Parser = (text: string, options: ParserOptions) => unknown[];

let schema: yaml.Schema | undefined;
/** The `respelt` of the parse that is running. js-yaml gives a type no way to reach the options of its parse. */
let respelt: Map<string, number> | undefined;

/** Any tag gives a thunk, and the pass says what it means, so one schema serves every load. */
export function fileSchema(): yaml.Schema {
  return (schema ??= schemaWith([]));
}

function schemaWith(numericTypes: readonly ScalarType[]): yaml.Schema {
  return bindJsYaml3Or4(
    { implicit: [plainScalars(numericTypes)], names: TAKEN_OVER, takesAnyTag: true, construct: thunkConstructor() },
    yaml.FAILSAFE_SCHEMA,
  );
}

/** A short whole number that is written just as JavaScript writes it, as most numbers are. */
const USUAL_NUMBER: ScalarType = {
  tag: '!number',
  resolve(text) {
    for (let at = 0; at < text.length; at++) {
      const digit = text.charCodeAt(at) - 48;
      if (digit < (at === 0 ? 1 : 0) || digit > 9) return false;
    }
    return text.length < 10;
  },
  construct: (text) => +text,
};

/** js-yaml tries each type on each plain scalar, keys included. Most are words, which their first letter rules out. */
function plainScalars(numericTypes: readonly ScalarType[]): ScalarType {
  const [nulls, booleans, integers, floats] = CORE_SCALARS;
  const [, mergeKeys] = mergeKeyTypes(['<<', '<<<']);
  const candidates: (ScalarType[] | undefined)[] = Array.from({ length: 128 }, () => undefined);
  const groups = {
    '~nN': [nulls],
    tTfF: [booleans],
    '+-.0123456789': [USUAL_NUMBER, ...numericTypes, integers, floats],
    '<': [mergeKeys],
  };
  for (const [letters, types] of Object.entries(groups)) {
    for (const letter of letters) candidates[letter.charCodeAt(0)] = types;
  }

  // js-yaml calls `construct` straight after a `resolve` that says yes.
  let match: ScalarType | undefined;
  return {
    tag: '!plain',
    resolve(text) {
      const types = text ? candidates[text.charCodeAt(0)] : undefined;
      if (types === undefined) return false;
      for (let index = 0; index < types.length; index++) if ((match = types[index]).resolve(text)) return true;
      return false;
    },
    construct(text) {
      const value = match?.construct(text);
      if (match !== USUAL_NUMBER && typeof value === 'number' && String(value) !== text) respelt?.set(text, value);
      return value;
    },
  };
}

/** Files are read by our own js-yaml 4, so that a result does not depend on which version the user has. */
export const fileParser: Parser = (text, options) => parse(text, options, fileSchema());

/** The same parser with more types for the scalars that start with a digit, a sign or a dot. They are tried first. */
export function fileParserWith(numericTypes: readonly ScalarType[]): Parser {
  let own: yaml.Schema | undefined;
  return (text, options) => parse(text, options, (own ??= schemaWith(numericTypes)));
}

function parse(text: string, options: ParserOptions, schema: yaml.Schema): unknown[] {
  const { json, maxDepth, onWarning } = options;
  const listener = text.includes('merge') && /!merge|:merge>|^%TAG/m.test(text) ? deferMerges : undefined;
  respelt = options.respelt;
  try {
    return yaml.loadAll(text, { json, maxDepth, onWarning, listener, schema });
  } finally {
    respelt = undefined;
  }
}

/** yq writes `!!merge <<`. js-yaml would merge under that tag before imports have values, so the tag is taken off. */
export function deferMerges(_: string, state: yaml.State): void {
  if (state.tag === MERGE_TAG) state.tag = '!';
}
