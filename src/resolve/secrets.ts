import { isMapping } from '../../tags/mapping.js';

export const MASK = '***';

/** Shorter than this, a value is removed only where it is a whole word: `dev` should not spoil `device`. */
const SHORT = 5;

/** The values that a load took from outside, so that they can be removed from messages that other code wrote. */
export class Secrets {
  private readonly values: unknown[] = [];

  add<T>(value: T): T {
    this.values.push(value);
    return value;
  }

  /** A function that masks every value added so far. */
  redactor(): (message: string) => string {
    const texts = [...this.texts()].sort((a, b) => b.length - a.length);
    return (message) => texts.reduce(mask, message);
  }

  occursIn(text: string): boolean {
    return [...this.texts()].some((secret) => text.includes(secret));
  }

  private texts(): Set<string> {
    const texts = new Set<string>();
    // A set is iterated in order as it grows, which walks nested values once each and without recursion.
    const queue = new Set(this.values);
    for (const value of queue) {
      if (typeof value === 'number' || typeof value === 'bigint') texts.add(String(value));
      if (typeof value === 'string' && value.trim() !== '') texts.add(value).add(JSON.stringify(value).slice(1, -1));
      if (!Array.isArray(value) && !isMapping(value)) continue;
      for (const key of Object.keys(value)) queue.add(Object.getOwnPropertyDescriptor(value, key)?.value);
    }
    return texts;
  }
}

function mask(message: string, secret: string): string {
  if (!message.includes(secret)) return message;
  return message.replaceAll(secret, (match, at: number) => {
    const isInWord = /\w/.test(message.charAt(at - 1) + message.charAt(at + match.length));
    return secret.length < SHORT && isInWord ? match : MASK;
  });
}
