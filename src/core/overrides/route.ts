import { stepsIn, type PathStep } from '../../../tags/keys/brackets.js';
import { setKey, type Entries } from '../../../tags/keys/mapping.js';
import { nearest, suggesting } from '../../../tags/keys/suggest.js';
import { isRemoved } from '../../../tags/merge/layers.js';
import type { ProblemText } from '../../../tags/vocabulary/fault.js';
import { keysTo, type Place } from '../../../tags/vocabulary/place.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import { ABSENT, Deferred, entriesOf, itemsOf } from '../../../tags/vocabulary/term.js';
import type { JsonSchema } from '../settings/json-schema.js';
import { envNameOf, EnvNames } from './env-names.js';
import type { Override } from './override.js';

/** An override on its way down. */
export interface Edit {
  readonly override: Override;
  /** How many of its keys have been followed, and the steps that are left of the last one's brackets. */
  readonly at: number;
  readonly pending: readonly PathStep[];
  /** It has gone into the arguments of a call. */
  readonly isArgument: boolean;
}

export const hasArrived = ({ override, at, pending }: Edit): boolean =>
  at === override.keys.length && pending.length === 0;

/** The step that an edit takes next if no key is spelt exactly like its own, and the edit after that step. */
export function nextStep(edit: Edit): { step: PathStep; edit: Edit } {
  const { override, at } = edit;
  if (edit.pending.length > 0) return { step: edit.pending[0], edit: { ...edit, pending: edit.pending.slice(1) } };
  const key = override.keys[at];
  const [first, ...pending] = stepsIn(key) ?? [key];
  const step = typeof first === 'string' && key.startsWith(first) ? first.replaceAll('\\.', '.') : first;
  return { step, edit: { ...edit, at: at + 1, pending } };
}

/** A key to go into, and the edit from there on. */
export interface Route {
  readonly key: string;
  readonly edit: Edit;
}

/** A variable whose name ends in `_FILE`, as one that names a secret file for the key without that ending. */
export function asFileVariable(edit: Edit): Edit | undefined {
  const { keys, variable, form } = edit.override;
  const name = /^(.*[^_])_FILE$/i.exec(keys[keys.length - 1])?.[1];
  if (!variable || form !== 'text' || name === undefined) return undefined;
  return { ...edit, override: { ...edit.override, keys: keys.with(-1, name), form: 'file' } };
}

export const ITEM_FORMS = ' An item of a list is named by its index, as in [0], or by a field, as in [name=value].';

/** Finds the key of a mapping that an override goes on to. */
export class Router {
  private names: EnvNames | undefined;

  constructor(private readonly entries: Entries) {}

  /** No route if the key is not there, and several if an environment variable fits more than one. */
  routesOf(edit: Edit): Route[] {
    const { override, at, pending } = edit;
    if (override.variable && pending.length === 0) {
      this.names ??= new EnvNames(this.keys);
      return this.names.keysFor(override.keys[at]).map((key) => ({ key, edit: { ...edit, at: at + 1 } }));
    }
    const routes = pending.length === 0 ? this.asWritten(edit) : [];
    if (routes.length > 0) return [routes.find((route) => this.leadsOn(route)) ?? routes[0]];
    const { step, edit: next } = nextStep(edit);
    return typeof step === 'string' && this.has(step) ? [{ key: step, edit: next }] : [];
  }

  /** Makes room for the key that an edit names next. There is none if it names an item of a list. */
  add(edit: Edit): Route[] {
    const { step, edit: next } = nextStep(edit);
    if (typeof step !== 'string') return [];
    setKey(this.entries, step, ABSENT);
    return [{ key: step, edit: next }];
  }

  /** What to say of an edit that has no route. `prefix` is what a variable has before its keys. */
  adviceFor(edit: Edit, prefix: string, context: Context): ProblemText {
    const { keys, variable, form } = edit.override;
    const { step } = nextStep(edit);
    if (typeof step !== 'string') return { text: ' It names an item of a list, but finds a mapping.' };
    if (this.hasOddBrackets(step)) return { text: ITEM_FORMS };
    if (edit.at === 0 && step.startsWith('~'))
      return { text: ' To remove a key, write ~ and its path, with no value.' };
    const names = this.keys.filter((key) => context.maySuggest(key));
    const match = edit.pending.length > 0 ? undefined : nearest(step, variable ? names.map(envNameOf) : names);
    const meant =
      match &&
      keys.with(
        edit.at,
        keys[edit.at].replace(step, () => match),
      );
    const hint = meant ? suggesting(variable ? prefix + meant.join('__') : meant.join('.')) : { text: '' };
    return variable || form === 'remove' ? hint : { ...hint, text: `${hint.text} To add a key, write + before it.` };
  }

  /** Whether a key is one of this mapping's with brackets after it that mean nothing, such as `hosts[-1]`. */
  hasOddBrackets(key: string): boolean {
    return key.endsWith(']') && key.includes('[') && this.has(key.slice(0, key.indexOf('[')));
  }

  /** As in `${self:}`, several keys of the path may be one key with dots in it. */
  private asWritten(edit: Edit): Route[] {
    const { keys } = edit.override;
    const routes = keys.slice(edit.at).map((_, more) => {
      const at = edit.at + more + 1;
      return { key: keys.slice(edit.at, at).join('.'), edit: { ...edit, at } };
    });
    return routes.filter(({ key }) => this.has(key));
  }

  private leadsOn({ key, edit }: Route): boolean {
    const next = this.entries[key];
    if (hasArrived(edit) || next instanceof Deferred) return true;
    return Object.hasOwn(entriesOf(next) ?? itemsOf(next) ?? {}, edit.override.keys[edit.at]);
  }

  private get keys(): string[] {
    return Object.keys(this.entries).filter((key) => this.has(key));
  }

  private has(key: string): boolean {
    return Object.hasOwn(this.entries, key) && !isRemoved(this.entries[key]);
  }
}

/** An edit that adds the keys which the schema declares for what is left of a variable's name, if it declares them. */
export function asDeclared(edit: Edit, schema: JsonSchema, place: Place): Edit | undefined {
  const { override, at, isArgument } = edit;
  if (!override.variable || isArgument || edit.pending.length > 0) return undefined;
  const start = keysTo(place);
  const pending: string[] = [];
  for (const name of override.keys.slice(at)) {
    const keys = new EnvNames(schema.keysAt([...start, ...pending])).keysFor(name);
    if (keys.length !== 1) return undefined;
    pending.push(keys[0]);
  }
  return { ...edit, override: { ...override, mayAdd: true }, at: override.keys.length, pending };
}
