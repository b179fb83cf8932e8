import { setKey, type Entries } from '../../../tags/keys/mapping.js';
import { nearest, suggesting } from '../../../tags/keys/suggest.js';
import { isRemoved } from '../../../tags/merge/layers.js';
import type { ProblemText } from '../../../tags/vocabulary/fault.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import { ABSENT, Deferred, entriesOf, itemsOf } from '../../../tags/vocabulary/term.js';
import type { Override } from './override.js';

/** An override on its way down: `at` of its keys have been followed. */
export interface Edit {
  readonly override: Override;
  readonly at: number;
}

/** A key to go into, and how many of an override's keys have then been followed. */
interface Route {
  readonly key: string;
  readonly at: number;
}

/** Finds the key of a mapping or list that an override goes on to. */
export class Router {
  private byLetters: Map<string, string[]> | undefined;

  constructor(
    private readonly entries: Entries,
    private readonly isList = false,
  ) {}

  /** No route if the key is not there, and several if an environment variable fits more than one. */
  routesOf(edit: Edit, mayAdd: boolean): Route[] {
    const routes = this.existing(edit);
    const key = edit.override.keys[edit.at];
    if (routes.length > 0 || !mayAdd || (this.isList && key !== String(this.keys.length))) return routes;
    setKey(this.entries, key, ABSENT);
    return [{ key, at: edit.at + 1 }];
  }

  /** What to say of an edit that has no route. */
  adviceFor({ override: { keys, prefix, isFromEnv }, at }: Edit, context: Context): ProblemText {
    if (this.isList) return { text: ` Items are counted from 0, and the list has ${this.keys.length}.` };
    const names = this.keys.filter((key) => context.maySuggest(key));
    const match = nearest(keys[at], isFromEnv ? names.map(envNameOf) : names);
    const hint = match ? suggesting(prefix + keys.with(at, match).join(isFromEnv ? '__' : '.')) : { text: '' };
    return isFromEnv ? hint : { ...hint, text: `${hint.text} To add a key, write + before it.` };
  }

  private existing({ override, at }: Edit): Route[] {
    const { keys } = override;
    if (override.isFromEnv) return this.keysLike(keys[at]).map((key) => ({ key, at: at + 1 }));
    const routes = keys
      .slice(at)
      .map((_, more) => ({ key: keys.slice(at, at + more + 1).join('.'), at: at + more + 1 }));
    const open = routes.filter(({ key }) => this.has(key));
    // As in `${self:}`, a key with dots in it is taken where the shorter one leads nowhere.
    const leadsOn = ({ key, at }: Route): boolean => {
      const next = this.entries[key];
      return (
        at === keys.length ||
        next instanceof Deferred ||
        Object.hasOwn(entriesOf(next) ?? itemsOf(next) ?? {}, keys[at])
      );
    };
    return open.length > 1 ? [open.find(leadsOn) ?? open[0]] : open;
  }

  private get keys(): string[] {
    return Object.keys(this.entries).filter((key) => this.has(key));
  }

  private has(key: string): boolean {
    return Object.hasOwn(this.entries, key) && !isRemoved(this.entries[key]);
  }

  private keysLike(name: string): string[] {
    if (!this.byLetters) {
      const index = (this.byLetters = new Map<string, string[]>());
      for (const key of this.keys) index.set(lettersOf(key), [...(index.get(lettersOf(key)) ?? []), key]);
    }
    const alike = this.byLetters.get(lettersOf(name)) ?? [];
    const exact = alike.filter((key) => envNameOf(key) === name.toUpperCase());
    return exact.length > 0 ? exact : alike;
  }
}

const lettersOf = (name: string): string => name.replace(/[^\p{L}\p{N}]/gu, '').toUpperCase();

/** `poolSize`, `pool_size` and `pool-size` as `POOL_SIZE`. */
const envNameOf = (key: string): string =>
  key.replace(/(?<=[\p{Ll}\p{N}])(?=\p{Lu})|[^\p{L}\p{N}]/gu, '_').toUpperCase();
