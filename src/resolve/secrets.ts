import { everythingIn } from '../../tags/mapping.js';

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
    for (const value of everythingIn(this.values)) {
      if (typeof value === 'number' || typeof value === 'bigint') texts.add(String(value));
      if (typeof value === 'string' && value.trim() !== '') texts.add(value).add(JSON.stringify(value).slice(1, -1));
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
