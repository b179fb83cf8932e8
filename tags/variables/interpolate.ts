import { fitsInText, kindOf, setKey, type Entries } from '../keys/mapping.js';
import { valueRequired } from '../merge/required.js';
import { changedNumber, isChanged } from '../plain/numbers.js';
import { Fault, quote, THUNK_COST } from '../vocabulary/fault.js';
import type { Place } from '../vocabulary/place.js';
import { Missing, type Context, type Request, type Rules } from '../vocabulary/tag.js';
import {
  leavesOut,
  sourceOf,
  type Choice,
  type Literal,
  type Reference,
  type Template,
  type Variable,
} from '../vocabulary/template.js';
import {
  ABSENT,
  contentOf,
  Control,
  Deferred,
  List,
  Mapping,
  Node,
  OptionalVariable,
  Pointer,
  type Role,
  type Term,
} from '../vocabulary/term.js';
import { Done, type Work } from '../vocabulary/work.js';
import { insideOf, NUMBER, parseTemplate, variableAt } from './grammar.js';
import { textFromOutside, warnIfCastIsMissing } from './needs-cast.js';
import { withPlainReferences } from './plain-references.js';
import { variableNotFound } from './request.js';
import { refuseUnquotedAddress, warnIfLeftAsText, warnOfOddChoices, warnOfOtherShellForms } from './slips.js';

/** Text with variables as a thunk, and other text as it is. */
export function deferVariables(text: string, place: Place): Term {
  const { rules } = place.scope;
  if (!rules.variables || !text.includes('${')) return text;
  const role = roleOf(text, rules);
  const node: Deferred = new (classFor(text, role, rules))(
    place,
    role,
    (context) => interpolate(text, node, context),
    text,
  );
  return node;
}

function classFor(text: string, role: Role, rules: Rules): typeof Deferred {
  if (!text.startsWith('${')) return Deferred;
  const variable = role === 'leaf' && text.includes('undefined') ? variableAt(text, 0, rules) : undefined;
  return variable?.written === text && leavesOut(variable.choices.at(-1)) ? OptionalVariable : Pointer;
}

/** A string is structure, like an import, when it starts with a source that is. */
function roleOf(text: string, { sources }: Rules): Role {
  const bracket = text.startsWith('${') ? text.indexOf('(') : -1;
  return (bracket > 0 && sources.get(text.slice(2, bracket))?.role) || 'leaf';
}

/** A string with its variables resolved. One that is the whole string keeps its type. */
function interpolate(text: string, { role, heldBy }: Deferred, context: Context): Work<Term> {
  const plain = text.includes('${self:') ? withPlainReferences(text, context) : undefined;
  if (plain !== undefined) return new Done(plain);
  const template = parse(text, context);
  const variable = onlyVariable(template);
  if (variable) return choose({ variable, isWhole: true, role, heldBy }, 0, context);
  if (role === 'leaf') return join(template, context);
  return context.layer(new Deferred(context.place, 'leaf', (later) => join(template, later), text));
}

/** A string with its variables resolved, where only text will do. */
export function interpolateText(text: string, context: Context): Work<string> {
  return join(parse(text, context), context);
}

function parse(text: string, context: Context): Template {
  const { rules } = context;
  try {
    const { template, leavesText, withFallbacks } = parseTemplate(text, rules);
    for (const variable of withFallbacks) warnOfOddChoices(variable, context);
    if (leavesText) warnIfLeftAsText(text, context);
    if (leavesText && rules.shellVariables) warnOfOtherShellForms(template, context);
    return template;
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
  const value = yield* inner(variable, context);
  if (fitsInText(value)) return String(value);
  throw new Fault('NOT_TEXT', `${quote(variable.written)} gives ${kindOf(contentOf(value))}, where text is needed.`);
}

/**
 * The values of nested variables, by place. An outer variable that stays text needs them a second time, and their calls
 * must not run again.
 */
const answers = new WeakMap<Place, Map<Variable, Term>>();

/** A variable that is only part of a string, or of another variable. */
function inner(variable: Variable, context: Context): Work<Term> {
  const use = { variable, isWhole: false, role: 'leaf' } as const;
  return variable.isAskedTwice ? chooseOnce(use, context) : choose(use, 0, context);
}

function* chooseOnce(use: Use, context: Context): Work<Term> {
  const known = answers.get(context.place) ?? new Map<Variable, Term>();
  answers.set(context.place, known);
  if (!known.has(use.variable)) known.set(use.variable, yield* choose(use, 0, context));
  return known.get(use.variable);
}

interface Use {
  readonly variable: Variable;
  readonly isWhole: boolean;
  /**
   * `structure` while a merge is looking through `${file()}`. A later layer may still replace the result, so no call or
   * other source may run yet.
   */
  readonly role: Role;
  readonly heldBy?: Deferred['heldBy'];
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

    // YAML allows one tag a value, so a variable that is already under a tag cannot be given a cast.
    const mayNeedCast = use.isWhole && use.heldBy !== 'tag' && source?.isOutside === true;
    if (mayNeedCast && context.isDry && source.gives === 'string') warnIfCastIsMissing(variable, use.heldBy, context);

    const term = index === first && given !== ABSENT ? given : yield* readChoice(choice, context);
    const isLast = index === variable.choices.length - 1;
    if (term instanceof Missing) {
      refuseIfRequired(choice, 'is not set');
      if (source && !isLast) {
        term.onFallback?.();
        continue;
      }
      if (term.fault) throw term.fault();
      if (!claims && index > 0) refuseUnquotedAddress(choice, context);
      return yield* asWritten(variable, context);
    }

    const layer = isStructure ? yield* context.layer(term) : term;
    if (isStructure && layer instanceof Deferred) return asLeaf(use, index, context, term);
    const value = !(layer instanceof Node) || (isStructure && isLayer(layer)) ? layer : yield* context.open(layer);
    const isEmpty = value === '' && 'source' in choice && choice.skipsEmpty;
    const isAnswer = value !== null && value !== undefined && value !== ABSENT && !isEmpty;

    // `null` and `undefined` count as values only when they are the last fallback, or when a drop-in leaves missing
    // values to another tool.
    if (isAnswer || (isLast && (!source || claims))) {
      context.trace({ variable, choice, term });
      if (typeof value === 'string' && mayNeedCast) return textFromOutside(value, variable, use.heldBy, context);
      const isShellDefault =
        use.isWhole && !use.heldBy && (variable.choices[index - 1] as Reference | undefined)?.skipsEmpty;
      if (typeof value === 'string' && isShellDefault) return context.convertBySchema(value) ?? value;
      return typeof value === 'number' && !source ? writtenNumber(choice.written, value, use, context) : value;
    }
    refuseIfRequired(choice, isEmpty ? 'is empty' : 'is not set');
    if (isLast) throw variableNotFound(choice.written);
  }
}

/** Fails for `${env:NAME:?message}`, which has been found to have no value. */
function refuseIfRequired(choice: Choice, state: string): void {
  if (!('source' in choice) || choice.requiredMessage === undefined) return;
  throw valueRequired(`${quote(choice.written)} is required, and ${state}.`, choice.requiredMessage);
}

/** A number as a fallback keeps its digits inside text, where `3.10` is not `3.1`. */
function writtenNumber(written: string, value: number, { isWhole }: Use, context: Context): number | string {
  if (written === String(value) || !NUMBER.test(written)) return value;
  if (!isWhole) return written;
  if (isChanged(written, value)) context.warn('NUMBER_CHANGED', () => changedNumber(written, value));
  return value;
}

/** The rest of a variable, to be evaluated only if no later layer replaces it. */
function asLeaf(use: Use, first: number, { place }: Context, given?: Term): Deferred {
  const evaluate = (later: Context): Work<Term> => choose({ ...use, role: 'leaf' }, first, later, given);
  const { choices, written } = use.variable;
  return new (leavesOut(choices.at(-1)) ? OptionalVariable : Pointer)(place, 'leaf', evaluate, written);
}

function isLayer(term: Term): boolean {
  if (term instanceof Control) return term.effect !== 'empty' && term.effect !== 'reset';
  return term instanceof Mapping || term instanceof List;
}

/** A variable that is left for another tool, with only those inside it resolved. */
function* asWritten(variable: Variable, context: Context): Work<string> {
  return '${' + (yield* join(insideOf(variable, context.rules), context));
}

/** What one source or literal of a variable answers. */
export function readChoice(choice: Choice, context: Context): Work<Term> {
  return 'source' in choice ? ask(choice, context) : operand(choice.value, context);
}

function* ask(reference: Reference, context: Context): Work<Term> {
  const { source } = reference;
  if (!source) return new Missing();
  let request: Request;
  try {
    request = yield* requestOf(reference, context);
  } catch (error) {
    if (source.takesOnlyParameter && error instanceof Fault && error.code === 'VARIABLE_NOT_FOUND') {
      return new Missing(() => error);
    }
    throw error;
  }
  return yield* source.read(request, context);
}

/** A reference with the variables in it resolved. */
export function* requestOf(reference: Reference, context: Context): Work<Request> {
  const { written } = reference;

  const parameters: unknown[] = [];
  for (const { value } of reference.parameters) {
    const parameter = plainText(value) ?? (yield* context.value(yield* operand(value, context)));
    parameters.push(parameter === ABSENT ? undefined : parameter);
  }
  const parts = reference.address;
  const address = parts?.length ? (plainText(parts) ?? (yield* join(parts, context))) : undefined;
  let inlineOpt: Entries | undefined;
  for (const [key, value] of reference.inlineOpt) setKey((inlineOpt ??= {}), key, yield* join(value, context));

  return { address, parameters, inlineOpt, written, isComputed: written.includes('${') };
}

/** The text of an operand that has no variable in it, as most have not. */
function plainText(value: Literal['value']): string | undefined {
  return typeof value === 'object' && value?.length === 1 && typeof value[0] === 'string' ? value[0] : undefined;
}

function* operand(value: Literal['value'], context: Context): Work<Term> {
  if (value === undefined) return ABSENT;
  if (typeof value !== 'object' || value === null) return value;
  const variable = onlyVariable(value);
  return yield* variable ? inner(variable, context) : join(value, context);
}
