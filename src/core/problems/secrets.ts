import { everythingIn, fitsInText } from '../../../tags/keys/mapping.js';
import type { Concealed } from '../../../tags/vocabulary/tag.js';

export const MASK = '***';

/** Shorter values are not masked in messages: masking `1` would make `127.0.0.1` unreadable. */
const MIN_SECRET_LENGTH = 4;

/** How many instances are searched for secrets. An instance's properties may reach a whole library. */
const MAX_INSTANCES_SEARCHED = 1000;

/** The values that a load took from outside, so that they can be removed from messages that other code wrote. */
export class Secrets {
  private readonly values: unknown[] = [];
  /** Values from the caller, a tag or a source. Unlike in `values`, the instances in these are searched too. */
  private readonly given: unknown[] = [];
  private readonly secrets = new Set<unknown>();
  private readonly keys = new Set<unknown>();

  add<T>(value: T, kind: Concealed | 'given' = 'value'): T {
    if (kind === 'key') this.keys.add(value);
    else (kind === 'given' ? this.given : this.values).push(value);
    if (kind === 'secret') this.secrets.add(value);
    return value;
  }

  /** Whether a key is a secret, or was made from a variable. */
  hides(key: string): boolean {
    return this.keys.has(key) || this.secrets.has(key);
  }

  /** Whether a text contains a value from the environment or a secret file. Values from `opt` and calls do not count. */
  occursIn(text: string): boolean {
    for (const secret of this.secrets) if (typeof secret === 'string' && secret && text.includes(secret)) return true;
    return false;
  }

  /** A function that masks every value added so far. */
  redactor(): (message: string) => string {
    let texts: string[] | undefined;
    return (message) => (texts ??= [...this.texts()].sort((a, b) => b.length - a.length)).reduce(mask, message);
  }

  private texts(): Set<string> {
    const texts = new Set<string>();
    for (const value of [...everythingIn(this.values), ...everythingIn(this.given, MAX_INSTANCES_SEARCHED)]) {
      const text = fitsInText(value) && typeof value !== 'boolean' ? String(value).trim() : '';
      if (text.length >= MIN_SECRET_LENGTH) texts.add(text).add(JSON.stringify(text).slice(1, -1));
    }
    return texts;
  }
}

/** A secret of the minimum length is masked only as a whole word, so that `prod` leaves `product` alone. */
function mask(message: string, secret: string): string {
  if (!message.includes(secret)) return message;
  return message.replaceAll(secret, (match, at: number) => {
    const isInWord = /\w/.test(message.charAt(at - 1) + message.charAt(at + match.length));
    return secret.length === MIN_SECRET_LENGTH && isInWord ? match : MASK;
  });
}
