import { Layers } from '../../../tags/merge/layers.js';
import { valueRequired } from '../../../tags/merge/required.js';
import { Fault, type ProblemText } from '../../../tags/vocabulary/fault.js';
import { keysTo, type Place } from '../../../tags/vocabulary/place.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import { ABSENT, Control, Deferred, Pointer, tagOf, type Term } from '../../../tags/vocabulary/term.js';
import type { Work } from '../../../tags/vocabulary/work.js';
import { warnIfOdd } from '../resolve/dotenv.js';
import type { Pass } from '../resolve/pass.js';
import { jsonSchemaOf, type JsonSchema } from '../settings/json-schema.js';
import { kindBySchema, visibleKindOf, type ValueKind } from './kinds.js';
import { isEmptyVariable, type Override } from './override.js';
import { readSecretFile, warnIfAlsoSet } from './secret-file.js';
import { fits, keepsText, readAs, readJson, warnOfSlips } from './text.js';

/** The value of an override. It is a pointer, so that a later override can go into it. */
export class Replacement extends Pointer {}

/** Where an override has arrived. */
export interface Target {
  readonly override: Override;
  readonly replaced: Term;
  /** The override's own place, standing where `replaced` does. */
  readonly place: Place;
  /** It is in the arguments of a call, of which the schema says nothing. */
  readonly isArgument: boolean;
}

/** What an override's text is read as. It may have to evaluate the replaced term, but never in the load's own pass. */
export type KindFinder = (replaced: Term, override: Override, context: Context) => Work<ValueKind>;

/** What a replacer needs of the load, and tells it. */
export interface ReplacerHost {
  readonly findKind: KindFinder;
  found(override: Override): void;
  missed(override: Override, reason: () => ProblemText, at: Place): void;
}

/** The overrides that have set one key to text so far, and the term under them, whose kind they all take. */
interface History {
  readonly original: Term;
  readonly overrides: readonly Override[];
}

/** Makes the terms that take the place of what overrides replace. */
export class Replacer {
  private readonly histories = new Map<Term, History>();

  constructor(
    private readonly pass: Pass,
    private readonly host: ReplacerHost,
  ) {}

  replace(target: Target, at: Place): Term {
    const { override, replaced, place } = target;
    const { form } = override;
    const layer =
      form === 'remove'
        ? new Control(place, 'reset', ABSENT)
        : new Replacement(place, 'leaf', (context) => this.valueOf(target, context));
    const layers = new Layers(at, [replaced, layer], 'replace');
    const isEmpty = isEmptyVariable(override);
    let term: Term = layers;
    if (form === 'file' && !isEmpty) {
      term = new Deferred(at, 'structure', (context) => this.unlessOtherFile(target, layers, context));
    } else {
      this.host.found(override);
      if (isEmpty) term = new Deferred(at, 'structure', (context) => this.unlessUnset(target, layers, context));
    }
    if (form === 'text' || form === 'file') {
      const { original, overrides } = this.historyOf(replaced);
      this.histories.set(term, { original, overrides: [...overrides, override] });
    }
    return term;
  }

  private historyOf(replaced: Term): History {
    return this.histories.get(replaced) ?? { original: replaced, overrides: [] };
  }

  private *kindOf({ override, replaced, place, isArgument }: Target, context: Context): Work<ValueKind> {
    const { original, overrides } = this.historyOf(replaced);
    let kind = visibleKindOf(original) ?? (yield* this.host.findKind(original, override, context));
    if (keepsText(kind) && overrides.some(({ form }) => form === 'file')) kind = 'secret';
    const schema = isArgument || !(keepsText(kind) || kind === 'a list') ? undefined : this.schema;
    const asked = schema && kindBySchema(schema, keysTo(place));
    return asked === undefined || (kind === 'a list' && asked !== 'a list of text') ? kind : asked;
  }

  private get schema(): JsonSchema | undefined {
    return this.pass.settings.validate && jsonSchemaOf(this.pass.settings);
  }

  /** Compose's `${X:-}` sets a variable to empty text. That is a value only where ordinary text stands. */
  private *unlessUnset(target: Target, withOverride: Term, context: Context): Work<Term> {
    const { override, replaced, place, isArgument } = target;
    const kind = yield* this.kindOf(target, context);
    if (override.form === 'text' && (kind === 'text' || kind === 'unknown')) {
      const types = isArgument ? undefined : this.schema?.typesAt(keysTo(place));
      if (!types?.size || types.has('string')) return withOverride;
    }
    const earlier = yield* context.layer(replaced);
    if (!(earlier instanceof Deferred) || tagOf(earlier) !== '!required') return earlier;
    const fail = (): never => {
      throw valueRequired(`This value is required, and ${override.name} is empty.`, earlier.content);
    };
    return new Deferred(earlier.place, 'leaf', fail, earlier.written, earlier.content);
  }

  /** Beside a section or a switch named `log`, `APP__LOG_FILE` is more likely the path of a log than of a secret. */
  private *unlessOtherFile(target: Target, withOverride: Term, context: Context): Work<Term> {
    const { override, replaced } = target;
    const kind = yield* this.kindOf(target, context);
    if (!keepsText(kind) && !kind.endsWith('number')) {
      try {
        readAs(kind, readSecretFile(override, this.pass), override);
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        this.host.missed(override, () => ({ text: ` It names no file that holds ${kind}.` }), context.place);
        return replaced;
      }
    }
    this.host.found(override);
    return withOverride;
  }

  private *valueOf(target: Target, context: Context): Work {
    const { override, isArgument } = target;
    const { form, variable } = override;
    const secrecy = variable ? 'secret' : 'value';
    if (variable?.entry) warnIfOdd(variable.entry, context);
    if (form === 'value') return context.conceal(override.given, secrecy);

    const given = form === 'file' ? readSecretFile(override, this.pass) : (override.given as string);
    const text = context.conceal(given, secrecy);
    let value = form === 'json' ? readJson(text, override) : undefined;
    if (form !== 'json') {
      const kind = yield* this.kindOf(target, context);
      if (kind === 'required' && form === 'file' && text === '') {
        throw valueRequired(`This value is required, and the file in ${override.name} is empty.`, undefined);
      }
      const converted = keepsText(kind) && !isArgument ? context.convertBySchema(text) : undefined;
      const { overrides: earlier } = this.historyOf(target.replaced);
      const hasLostKind = earlier.some((other) => losesKind(kind, other)) && !fits(kind, text);
      value = converted ?? (hasLostKind ? text : readAs(kind, text, override));
      if (hasLostKind) {
        context.warn('NEEDS_CAST', () => `The value of ${override.name} stays text, as it is not ${kind}.`);
      }
      const isOfNoKind = converted === undefined && (kind === 'unknown' || kind === 'required');
      if (isOfNoKind && /^(?:true|false)$/i.test(text.trim())) context.warn('NEEDS_CAST', () => staysText(override));
    }
    warnOfSlips(text, value, override, context);
    if (form === 'file' && variable) warnIfAlsoSet(variable, this.pass, context);
    return context.conceal(value, secrecy);
  }
}

/** Since 1.1, any text is accepted over an override that is itself not of the key's kind, as 0 and 1 were no booleans. */
const losesKind = (kind: ValueKind, { form, given }: Override): boolean =>
  form === 'text' && (!fits(kind, given as string) || (kind === 'true or false' && /\d/.test(given as string)));

function staysText({ name, variable }: Override): string {
  const cause = `The value of ${name} stays text, as the files give this key no type, and any such text is truthy.`;
  const other = variable ? '' : ', or write := in the override';
  return `${cause} For a boolean, give the key a boolean default or a variable under !!bool${other}.`;
}
