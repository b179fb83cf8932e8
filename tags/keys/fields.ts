import { Fault, quote } from '../vocabulary/fault.js';
import type { Context } from '../vocabulary/tag.js';
import { ABSENT, entriesOf, keyAsWritten, type Term } from '../vocabulary/term.js';
import type { Work } from '../vocabulary/work.js';
import { copyMapping, kindOf, type Entries } from './mapping.js';
import { suggest } from './suggest.js';

/** The named fields that a tag or a path object takes as its content. */
export class Fields {
  private constructor(
    private readonly entries: Entries,
    private readonly context: Context,
  ) {}

  static *read(content: Term, known: readonly string[], owner: string, context: Context): Work<Fields> {
    const layer = yield* context.layer(content);
    const entries = copyMapping(entriesOf(layer) ?? {});
    const unknown = Object.keys(entries).find((name) => !known.includes(name));
    if (unknown === undefined) return new Fields(entries, context);
    const written = keyAsWritten(layer, unknown);
    throw new Fault('BAD_TAG', `${owner} has no field ${quote(written)}.`, {
      mayHoldSecrets: true,
      hint: () => suggest(written, known) ?? { text: ` Its fields are ${known.join(', ')}.` },
    });
  }

  /** A field, not evaluated; `ABSENT` if it was not written. */
  term(name: string): Term {
    return Object.hasOwn(this.entries, name) ? this.entries[name] : ABSENT;
  }

  *oneOf<T extends string | boolean>(name: string, allowed: readonly T[]): Work<T | undefined> {
    const value = yield* this.context.open(this.term(name));
    if (value === ABSENT || value === undefined) return undefined;
    if (allowed.includes(value as T)) return value as T;
    const isWord = typeof value === 'string' && typeof allowed[0] === 'string';
    const message = `The field ${quote(name)} takes ${allowed.join(' or ')}`;
    if (!isWord) throw new Fault('BAD_TAG', `${message}, not ${kindOf(value)}.`);
    throw new Fault('BAD_TAG', `${message}.`, { hint: () => suggest(value, allowed as readonly string[]) });
  }

  flag(name: string): Work<boolean | undefined> {
    return this.oneOf(name, [true, false]);
  }
}
