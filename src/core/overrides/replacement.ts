import { Secret } from '../../../tags/import/secret.js';
import { Layers } from '../../../tags/merge/layers.js';
import { valueRequired } from '../../../tags/merge/required.js';
import { Fault } from '../../../tags/vocabulary/fault.js';
import { keysTo, type Place } from '../../../tags/vocabulary/place.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import { ABSENT, Control, Deferred, Pointer, tagOf, type Term } from '../../../tags/vocabulary/term.js';
import type { Work } from '../../../tags/vocabulary/work.js';
import { absolutePath } from '../platform/paths.js';
import { warnIfOdd } from '../resolve/dotenv.js';
import type { Pass } from '../resolve/pass.js';
import { jsonSchemaOf, type JsonSchema } from '../settings/json-schema.js';
import { kindBySchema, visibleKindOf, type ValueKind } from './kinds.js';
import { isEmptyVariable, type Override, type PrefixedVariable } from './override.js';
import { keepsText, readAs, readJson, warnOfSlips } from './text.js';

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

/** Makes the terms that take the place of what overrides replace. */
export class Replacer {
  /** For a term that text has replaced, the term that the text took its kind from. Further text takes the same. */
  private readonly kindSources = new Map<Term, Term>();

  constructor(
    private readonly pass: Pass,
    private readonly findKind: KindFinder,
  ) {}

  replace(target: Target, at: Place): Term {
    const { override, replaced, place } = target;
    const layer =
      override.form === 'remove'
        ? new Control(place, 'reset', ABSENT)
        : new Replacement(place, 'leaf', (context) => this.valueOf(target, context));
    const layers = new Layers(at, [replaced, layer], 'replace');
    const term = isEmptyVariable(override)
      ? new Deferred(at, 'structure', (context) => this.unlessUnset(target, layers, context))
      : layers;
    if (override.form === 'text') this.kindSources.set(term, this.kindSourceOf(replaced));
    if (override.form === 'file') this.kindSources.set(term, new Secret(place, '!import/secret', '', undefined));
    return term;
  }

  private kindSourceOf(replaced: Term): Term {
    return this.kindSources.has(replaced) ? this.kindSources.get(replaced) : replaced;
  }

  private *kindOf({ override, replaced, place, isArgument }: Target, context: Context): Work<ValueKind> {
    const source = this.kindSourceOf(replaced);
    const kind = visibleKindOf(source) ?? (yield* this.findKind(source, override, context));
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

  private *valueOf(target: Target, context: Context): Work {
    const { override, isArgument } = target;
    const { form, variable } = override;
    const secrecy = variable ? 'secret' : 'value';
    if (variable?.entry) warnIfOdd(variable.entry, context);
    if (form === 'value') return context.conceal(override.given, secrecy);

    const text = context.conceal(form === 'file' ? this.readSecretFile(override) : (override.given as string), secrecy);
    let value = form === 'json' ? readJson(text, override) : undefined;
    if (form !== 'json') {
      const kind = yield* this.kindOf(target, context);
      if (kind === 'required' && form === 'file' && text === '') {
        throw valueRequired(`This value is required, and the file in ${override.name} is empty.`, undefined);
      }
      const converted = keepsText(kind) && !isArgument ? context.convertBySchema(text) : undefined;
      value = converted ?? readAs(kind, text, override);
      const isOfNoKind = converted === undefined && (kind === 'unknown' || kind === 'required');
      if (isOfNoKind && /^(?:true|false)$/i.test(text.trim())) context.warn('NEEDS_CAST', () => staysText(override));
    }
    warnOfSlips(text, value, override, context);
    if (form === 'file' && variable) this.warnIfAlsoSet(variable, context);
    return context.conceal(value, secrecy);
  }

  /** `X` and `X_FILE` in one source have no order that the operator chose. */
  private warnIfAlsoSet({ name, entry }: PrefixedVariable, context: Context): void {
    const plain = name.slice(0, -'_FILE'.length);
    const isSameSource = this.pass.dotenvOf(this.pass.settings)?.entryOf(plain)?.file === entry?.file;
    if (isSameSource && Object.hasOwn(context.env, plain) && context.env[plain]) {
      context.warn('UNUSED_OVERRIDE', () => `${plain} is not used, because ${name} is set too.`);
    }
  }

  /** Whoever set the variable chose the path, so `root` does not confine it. */
  private readSecretFile({ name, given }: Override): string {
    const { settings } = this.pass;
    const file = absolutePath(given as string, settings.cwd);
    const text = file === undefined ? undefined : this.pass.filesOf(settings).environmentText(file, 'secret');
    if (text !== undefined) return text.replace(/\r?\n$|\r$/, '');
    // The path is not shown, as the secret itself may have been put there by mistake.
    throw new Fault('FILE_NOT_FOUND', `There is no file at the path in ${name}.`, { isOfSecret: true });
  }
}

function staysText({ name, variable }: Override): string {
  const cause = `The value of ${name} stays text, as the files give this key no type, and any such text is truthy.`;
  const other = variable ? '' : ', or write := in the override';
  return `${cause} For a boolean, give the key a boolean default or a variable under !!bool${other}.`;
}
