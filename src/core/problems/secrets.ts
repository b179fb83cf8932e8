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
  /** Values from the environment and secret files, and the parts of those that are lists or mappings, as text. */
  private readonly secrets = new Set<string>();
  private readonly keys = new Set<unknown>();
  /** What `redact` looks for, longest first. It is worked out for the first message, as most loads have none. */
  private cachedTexts: string[] | undefined;

  add<T>(value: T, kind: Concealed | 'given' = 'value'): T {
    this.cachedTexts = undefined;
    if (kind === 'key') this.keys.add(value);
    else (kind === 'given' ? this.given : this.values).push(value);
    if (kind !== 'secret') return value;
    for (const part of typeof value === 'object' ? everythingIn(value) : [value]) {
      if (fitsInText(part) && part !== '') this.secrets.add(String(part));
    }
    return value;
  }

  /** Whether there is nothing to mask in a message. */
  get isEmpty(): boolean {
    return this.texts.length === 0;
  }

  /** Whether a message must not name a key, because the key is a secret or was built from a variable. */
  hides(key: string): boolean {
    return this.keys.has(key) || this.secrets.has(key);
  }

  /** Whether a key was built from a value of the environment or of a secret file. */
  isSecretKey(key: string): boolean {
    return this.keys.has(key) && this.occursIn(key);
  }

  /** Whether a text contains a value from the environment or a secret file. Values from `opt` and calls do not count. */
  occursIn(text: string): boolean {
    for (const secret of this.secrets) if (text.includes(secret)) return true;
    return false;
  }

  /** Whether a text holds a value from outside, or is a piece of a secret, as a password is of a database URL. */
  isRevealedBy(text: string): boolean {
    if (text.length < MIN_SECRET_LENGTH) return false;
    return this.redact(text) !== text || [...this.secrets].some((secret) => secret.includes(text));
  }

  /** A message with every value added so far masked. */
  redact(message: string): string {
    return this.texts.reduce(mask, message);
  }

  private get texts(): string[] {
    if (this.cachedTexts) return this.cachedTexts;
    const values = [...everythingIn(this.values), ...everythingIn(this.given, MAX_INSTANCES_SEARCHED)];
    const texts = values
      .map((value) => (fitsInText(value) && typeof value !== 'boolean' ? String(value).trim() : ''))
      .filter((text) => text.length >= MIN_SECRET_LENGTH);
    return (this.cachedTexts = [...new Set(texts.flatMap(spellingsOf))].sort((a, b) => b.length - a.length));
  }
}

/** A text as it is, as JSON writes it, and as a URL does. */
function spellingsOf(text: string): string[] {
  // `encodeURIComponent` throws for half of a surrogate pair.
  const inUrl = /\p{Cs}/u.test(text) ? text : encodeURIComponent(text);
  return [text, JSON.stringify(text).slice(1, -1), inUrl];
}

/** A secret of the minimum length is masked only as a whole word, so that `prod` leaves `product` alone. */
function mask(message: string, secret: string): string {
  if (!message.includes(secret)) return message;
  return message.replaceAll(secret, (match, at: number) => {
    const isInWord = /\w/.test(message.charAt(at - 1) + message.charAt(at + match.length));
    return secret.length === MIN_SECRET_LENGTH && isInWord ? match : MASK;
  });
}
