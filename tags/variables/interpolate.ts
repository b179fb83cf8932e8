import { Fault, quote, THUNK_COST } from '../fault.js';
import { fitsInText, kindOf, setKey, type Entries } from '../mapping.js';
import type { Place } from '../place.js';
import { Missing, type Context, type Rules } from '../tag.js';
import { ABSENT, Control, Deferred, List, Mapping, Node, Pointer, shapeOf, type Role, type Term } from '../term.js';
import type { Work } from '../work.js';
import {
  parseTemplate,
  sourceOf,
  type Choice,
  type Literal,
  type Reference,
  type Template,
  type Variable,
} from './grammar.js';

/** Text with variables as a thunk, and other text as it is. */
export function deferVariables(text: string, place: Place): Term {
  const { rules } = place.scope;
  if (!rules.variables || !text.includes('${')) return text;
  const role = roleOf(text, rules);
  return new (text.startsWith('${') ? Pointer : Deferred)(
    place,
    role,
    (context) => interpolate(text, context, role),
    text,
  );
}

/** A string is structure, like an import, when it starts with a source that is. */
function roleOf(text: string, { sources }: Rules): Role {
  const bracket = text.startsWith('${') ? text.indexOf('(') : -1;
  return (bracket > 0 && sources.get(text.slice(2, bracket))?.role) || 'leaf';
}

/** A string with its variables resolved. One that is the whole string keeps its type. */
function interpolate(text: string, context: Context, role: Role): Work<Term> {
  const template = parse(text, context.rules);
  const variable = onlyVariable(template);
  if (variable) return choose({ variable, isWhole: true, role }, 0, context);
  if (role === 'leaf') return join(template, context);
  return context.layer(new Deferred(context.place, 'leaf', (inner) => join(template, inner), text));
}

/** A string with its variables resolved, where only text will do. */
export function interpolateText(text: string, context: Context): Work<string> {
  return join(parse(text, context.rules), context);
}

function parse(text: string, rules: Rules): Template {
  try {
    return parseTemplate(text, rules);
  } catch (error) {
    if (rules.claims && error instanceof Fault && error.code === 'BAD_VARIABLE') return [text];
    throw error;
  }
}

function onlyVariable(template: Template): Variable | undefined {
  return template.length === 1 && typeof template[0] !== 'string' ? template[0] : undefined;
}

const isVariable = (part: string | Variable): part is Variable => typeof part !== 'string';

function* join(template: Template, context: Context): Work<string> {
  const variables = template.filter(isVariable);
  if (variables.length > 1) context.spend((variables.length - 1) * THUNK_COST);
  const texts =
    variables.length === 1 ? [yield* textOf(variables[0], context)] : yield* context.each(variables, textOf);
  let length = 0;
  let next = 0;
  let text = '';
  for (const part of template) {
    const piece = isVariable(part) ? texts[next++] : part;
    // Past the limit the pieces are only counted, as they might not fit in a string at all.
    if ((length += piece.length) <= context.rules.limits.textLength || next === 0) text += piece;
  }
  if (next > 0) context.spendText(length);
  return text;
}

function* textOf(variable: Variable, context: Context): Work<string> {
  const value = yield* choose({ variable, isWhole: false, role: 'leaf' }, 0, context);
  if (fitsInText(value)) return String(value);
  throw new Fault('NOT_TEXT', `${quote(variable.written)} gives ${kindOf(shapeOf(value))}, where text is needed.`);
}

interface Use {
  readonly variable: Variable;
  readonly isWhole: boolean;
  /** While it is `structure`, a merge may yet replace the result, so no leaf may run. */
  readonly role: Role;
}

/** Tries a variable's choices in turn, from the one at `first`. `given` is what that one gave, if it was read already. */
function* choose(use: Use, first: number, context: Context, given: Term = ABSENT): Work<Term> {
  const { variable } = use;
  const { claims } = context.rules;
  const isStructure = use.role === 'structure';
  if (claims?.(variable, use.isWhole) === false) return yield* asWritten(variable, context);

  for (let index = first; ; index++) {
    const choice = variable.choices[index];
    const source = sourceOf(choice);
    if (isStructure && source?.role !== 'structure') return asLeaf(use, index, context);

    const term = index === first && given !== ABSENT ? given : yield* read(choice, context);
    const isLast = index === variable.choices.length - 1;
    if (term instanceof Missing) {
      if (source && !isLast) continue;
      if (term.fault) throw term.fault();
      return yield* asWritten(variable, context);
    }

    const layer = isStructure ? yield* context.layer(term) : term;
    if (isStructure && layer instanceof Deferred) return asLeaf(use, index, context, term);
    const value = !(layer instanceof Node) || (isStructure && isLayer(layer)) ? layer : yield* context.open(layer);

    // Last in line, `null` is an answer if it was written out, or if another tool has the final word.
    if ((value !== null && value !== undefined && value !== ABSENT) || (isLast && (!source || claims))) {
      context.note({ variable, choice, term });
      return value;
    }
    if (isLast) throw variableNotFound(choice.written);
  }
}

/** The rest of a variable, to be evaluated only if no later layer replaces it. */
function asLeaf(use: Use, first: number, { place }: Context, given?: Term): Deferred {
  const evaluate = (inner: Context): Work<Term> => choose({ ...use, role: 'leaf' }, first, inner, given);
  return new Pointer(place, 'leaf', evaluate, use.variable.written);
}

function isLayer(term: Term): boolean {
  if (term instanceof Control) return term.effect !== 'empty';
  return term instanceof Mapping || term instanceof List;
}

export function variableNotFound(written: string, hint: () => string = () => ''): Fault {
  return new Fault('VARIABLE_NOT_FOUND', `${quote(written)} has no value, and no fallback gives one.`, { hint });
}

/** A variable that is left for another tool, with only those inside it resolved. */
function* asWritten({ written }: Variable, context: Context): Work<string> {
  return '${' + (yield* interpolateText(written.slice(2), context));
}

function read(choice: Choice, context: Context): Work<Term> {
  return 'source' in choice ? ask(choice, context) : operand(choice.value, context);
}

function* ask(reference: Reference, context: Context): Work<Term> {
  const { source, written } = reference;
  if (!source) return new Missing();

  const parameters: unknown[] = [];
  for (const { value } of reference.parameters) {
    parameters.push(plainText(value) ?? (yield* context.value(yield* operand(value, context))));
  }
  const parts = reference.address;
  const address = parts?.length ? (plainText(parts) ?? (yield* join(parts, context))) : undefined;
  let baked: Entries | undefined;
  for (const [key, value] of reference.baked) setKey((baked ??= {}), key, yield* join(value, context));

  return yield* source.read({ address, parameters, baked, written, isComputed: written.includes('${') }, context);
}

/** The text of an operand that has no variable in it, as most have not. */
function plainText(value: Literal['value']): string | undefined {
  return typeof value === 'object' && value?.length === 1 && typeof value[0] === 'string' ? value[0] : undefined;
}

function* operand(value: Literal['value'], context: Context): Work<Term> {
  if (typeof value !== 'object' || value === null) return value;
  const variable = onlyVariable(value);
  return yield* variable ? choose({ variable, isWhole: false, role: 'leaf' }, 0, context) : join(value, context);
}
