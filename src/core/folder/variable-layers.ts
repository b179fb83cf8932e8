import * as yaml from 'js-yaml-4';
import { isMapping } from '../../../tags/keys/mapping.js';
import { readGiven } from '../../../tags/keys/member.js';
import { suggest } from '../../../tags/keys/suggest.js';
import { Fault, quote } from '../../../tags/vocabulary/fault.js';
import type { Place } from '../../../tags/vocabulary/place.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import { ABSENT, Mapping, type Term } from '../../../tags/vocabulary/term.js';
import { readJson5 } from '../parse/json5.js';
import type { FolderRules } from '../settings/dialect.js';
import { outsideLayer, outsidePlace } from './outside-value.js';
import type { MappedVariable } from './variable-map.js';

/** The text of a variable. An empty variable is unset. */
export function variableText(name: string, context: Context): string | undefined {
  context.noteEnvRead(name);
  const value = readGiven(context.env, name, context) as string | number | null | undefined | typeof ABSENT;
  return value === ABSENT || value === null || value === undefined || value === '' ? undefined : String(value);
}

/** The layers that hold JSON from outside. Unless the rules give others, that is NODE_CONFIG. */
export function jsonLayers(rules: FolderRules, context: Context): Term[] {
  const values = rules.jsonValues ?? nodeConfigVariable(context);
  return values.map(({ name, value }) => outsideLayer(value, outsidePlace(name, context.place), context));
}

function nodeConfigVariable(context: Context): NonNullable<FolderRules['jsonValues']> {
  const text = variableText('NODE_CONFIG', context);
  if (text === undefined) return [];
  const value = unlessMalformed(() => JSON.parse(context.conceal(text, 'secret')));
  const name = 'the environment variable NODE_CONFIG';
  if (isMapping(value)) return [{ name, value }];
  const message = 'The environment variable NODE_CONFIG must be a JSON object, such as {"db":{"port":5432}}.';
  throw new Fault('BAD_CAST', message, { place: outsidePlace(name, context.place) });
}

/** A layer for each mapped variable that is set. */
export function variableLayers(variables: readonly MappedVariable[], rules: FolderRules, context: Context): Term[] {
  const layers: Term[] = [];
  let lastSet: Place | undefined;
  for (const variable of variables) {
    const text = variableText(variable.name, context);
    // A variable that sets a whole mapping takes the place of the variables that are named inside that mapping.
    if (text === undefined || isInside(variable.place, lastSet)) continue;
    lastSet = variable.place;
    const value = valueOf(context.conceal(text, 'secret'), variable, rules, context);
    if (value !== null) layers.push(layerOf(variable, value, context));
  }
  return layers;
}

function isInside({ parent }: Place, outer: Place | undefined): boolean {
  return parent !== undefined && (parent === outer || isInside(parent, outer));
}

/** A layer that has only the variable's key. */
function layerOf({ name, keys, place }: MappedVariable, value: unknown, context: Context): Term {
  const nest = (depth: number, at: Place): Term => {
    if (depth === keys.length) return outsideLayer(value, at, context);
    return new Mapping(at, { [keys[depth]]: nest(depth + 1, at.child(keys[depth])) });
  };
  return nest(0, outsidePlace(`the environment variable ${name}`, context.place, place.scope));
}

const FORMATS = ['json', 'json5', 'yaml', 'yml', 'number', 'boolean'];

export function formatFault({ format, place }: MappedVariable): Fault | undefined {
  if (format === undefined || FORMATS.includes(format)) return undefined;
  const message = `__format must be json, yaml, number or boolean, not ${quote(format)}. For text, write only the variable's name.`;
  return new Fault('BAD_TAG', message, { place: place.child('__format'), hint: () => suggest(format, FORMATS) });
}

function valueOf(text: string, variable: MappedVariable, rules: FolderRules, context: Context): unknown {
  const { name, format, place } = variable;
  const misfit = (wanted: string): Fault =>
    new Fault('BAD_CAST', `The environment variable ${name} must be ${wanted}, as its __format says.`, { place });
  const noValue = (fault: Fault): undefined => {
    if (!rules.tolerate) throw fault;
    return void rules.tolerate(fault.message);
  };

  const unknownFormat = formatFault(variable);
  if (unknownFormat) return noValue(unknownFormat);
  if (format === undefined) return text;
  if (format === 'number') return Number.isNaN(Number(text)) ? noValue(misfit('a number')) : Number(text);
  if (format === 'boolean') {
    const message = `The environment variable ${name} counts as false. Under "__format: boolean", only the text true is true.`;
    if (!/^(?:true|false|False|FALSE|0|no|off)$/.test(text)) context.warn('NEEDS_CAST', () => message, place);
    return text === 'true';
  }
  const isJson = format.startsWith('json');
  const value = unlessMalformed(() => (isJson ? readJson5(text) : (rules.readYaml ?? readYaml)(text)));
  if (value === ABSENT) throw misfit(isJson ? 'JSON' : 'YAML with no tag of its own');
  return value;
}

function readYaml(text: string): unknown {
  return yaml.load(text, { schema: yaml.CORE_SCHEMA.extend({ implicit: [yaml.types.merge] }) });
}

/** The parser's own message is dropped, because it quotes the text, which may be a secret. */
function unlessMalformed(parse: () => unknown): unknown {
  try {
    return parse();
  } catch {
    return ABSENT;
  }
}
