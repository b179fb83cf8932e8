import { isShorthand } from '../../../tags/fill/shorthand.js';
import { PairMapping } from '../../../tags/merge/merge-keys.js';
import { isNothing } from '../../../tags/merge/reach.js';
import { env } from '../../../tags/variables/env.js';
import { parseTemplate } from '../../../tags/variables/grammar.js';
import { readChoice, requestOf } from '../../../tags/variables/interpolate.js';
import { keyPathOf, type Place } from '../../../tags/vocabulary/place.js';
import { Missing, type Context } from '../../../tags/vocabulary/tag.js';
import { sourceOf, type Choice, type Reference, type Variable } from '../../../tags/vocabulary/template.js';
import type { Deferred } from '../../../tags/vocabulary/term.js';
import { unlessUnknown, type Work } from '../../../tags/vocabulary/work.js';
import type { Position } from '../../core/parse/position.js';
import type { Pass } from '../../core/resolve/pass.js';
import { variablesInside, writtenName } from '../../inspect/operands.js';
import type { Use } from './use.js';
import type { Walk } from './walk.js';

/** A string of a file that has variables in it. */
export interface Text {
  readonly text: string;
  readonly place: Place;
  /** It is the key at that place, and not the value. */
  readonly isKey: boolean;
}

/** When a load needs a value from a variable. */
interface Need {
  /** It does in an empty environment. */
  readonly isNeeded: boolean;
  /** It does not if one of these environment variables is set. */
  readonly unless: readonly string[];
}

export function textsOf(node: Deferred): Text[] {
  if (node instanceof PairMapping) {
    return node.pairs
      .filter(({ kind }) => kind === 'variable')
      .map(({ key, place }) => ({ text: key, place, isKey: true }));
  }
  const { written, place } = node;
  if (typeof written !== 'string' || !written.includes('${')) return [];
  // A short-hand's arguments are JSON, whose strings become nodes of their own.
  if (place.scope.rules.data !== undefined && isShorthand(written)) return [];
  return [{ text: written, place, isKey: false }];
}

/** Finds the environment variables in one text, also in the fallbacks that this pass did not reach. */
export class VariableReader {
  private readonly uses: Use[] = [];

  constructor(
    private readonly source: Text,
    private readonly walk: Walk,
    private readonly pass: Pass,
  ) {}

  *read(isNeeded: boolean, context: Context): Work<Use[]> {
    for (const part of parseTemplate(this.source.text, context.rules).template) {
      if (typeof part !== 'string') yield* this.variable(part, { isNeeded, unless: [] }, context);
    }
    return this.uses;
  }

  private *variable(variable: Variable, outer: Need, context: Context): Work<void> {
    let need = outer;
    for (const [index, choice] of variable.choices.entries()) {
      const fallbacks = variable.choices.slice(index + 1);
      // In `${secret(${env:PATH}), 'x'}`, the fallback answers if PATH is not set.
      const mayGoWithout = sourceOf(choice)?.takesOnlyParameter === true && fallbacks.length > 0;
      for (const inner of variablesInside(choice)) {
        yield* this.variable(inner, mayGoWithout ? { ...need, isNeeded: false } : need, context);
      }

      if (!('source' in choice)) continue;
      if (choice.source === env) {
        const name = yield* this.nameOf(choice, context);
        this.add(name, choice, fallbacks, need, variable);
        need = { ...need, unless: [...need.unless, name] };
      } else if (variable.choices.length > 1 && (yield* this.mayAnswer(choice, context))) {
        need = { ...need, isNeeded: false };
      }
    }
  }

  private add(name: string, choice: Reference, fallbacks: Choice[], need: Need, variable: Variable): void {
    const { requiredMessage } = choice;
    const hasFallback = fallbacks.length > 0 && requiredMessage === undefined;
    this.uses.push({
      name,
      path: keyPathOf(this.source.place),
      ...this.positionOf(variable),
      required: need.isNeeded && !hasFallback,
      unless: need.unless.length > 0 ? need.unless : undefined,
      fallback: hasFallback ? fallbacks.map(({ written }) => written || "''").join(', ') : undefined,
      example: hasFallback ? plainTextOf(fallbacks[0]) : undefined,
      hint: requiredMessage?.trim() || undefined,
    });
  }

  private *nameOf(choice: Reference, context: Context): Work<string> {
    const request = yield* attempt((inner) => requestOf(choice, inner), context);
    const name = request?.address;
    return name === undefined || (request?.isComputed && this.pass.secrets.occursIn(name)) ? writtenName(choice) : name;
  }

  /** Whether a source has a value, or may have one where the program runs. A file that it names is read for variables. */
  private *mayAnswer(choice: Reference, context: Context): Work<boolean> {
    const { walk } = this;
    function* hasValue(inner: Context): Work<boolean> {
      const term = yield* readChoice(choice, inner);
      if (term instanceof Missing) return false;
      yield* walk.visit(term, inner);
      return !isNothing(yield* inner.open(term));
    }
    return !choice.source || choice.source.isSecret === true || ((yield* attempt(hasValue, context)) ?? true);
  }

  /** The variable's own line and column, which in a text of several lines are not those of the text. */
  private positionOf({ written }: Variable): Position {
    const { place, isKey } = this.source;
    const outline = this.pass.locator.outline(place);
    const { start = 0, end = 0 } = (isKey ? outline?.node.key : outline?.node) ?? {};
    const index = outline?.text.slice(start, end).indexOf(written) ?? -1;
    const { file, line, column } = this.pass.locator.find(place, index < 0 ? undefined : start + index);
    return { file, line, column };
  }
}

/** The result of work, or `undefined` if it fails or needs what is unknown. */
export function* attempt<T>(work: (context: Context) => Work<T>, context: Context): Work<T | undefined> {
  const results = context.each([work], (run, inner) => run(inner));
  return (yield* unlessUnknown(results, undefined))?.[0];
}

function plainTextOf(choice: Choice): string | undefined {
  if ('source' in choice || choice.value === null || choice.value === undefined) return undefined;
  if (typeof choice.value !== 'object') return choice.written;
  return choice.value.every((part) => typeof part === 'string') ? choice.value.join('') : undefined;
}
