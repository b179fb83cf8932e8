import type { ErrorCode } from '../error-code.js';
import type { Place } from './place.js';

/** Words for a problem's message. If they suggest another spelling, `suggestion` is that spelling alone. */
export interface ProblemText {
  readonly text: string;
  readonly suggestion?: string | undefined;
}

interface Details {
  /** Where it happened, when that is not the thunk being evaluated. */
  place?: Place;
  /** An offset in the place's file, for a fault in text that could not be parsed. */
  offset?: number;
  /** What other code threw. Its message is shown with the load's secrets removed. */
  cause?: unknown;
  /** The message quotes something that may not be from a file, so the load's secrets are removed from it. */
  mayHoldSecrets?: boolean;
  /** A secret file cannot be had. It may be there, and allowed, where the program runs. */
  isOfSecret?: boolean;
  /** A `${self:}` found nothing. That is the same wherever the program runs. */
  isOfReference?: boolean;
  /** Advice that is costly to work out, so it is asked for only when the fault is shown. */
  hint?: (() => ProblemText | undefined) | undefined;
}

/**
 * One thing wrong with a configuration. The pass adds the place and collects it as a problem.
 * A message quotes only what the file says, never a value from `env`, `opt` or `data`.
 */
export class Fault extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly details: Details = {},
  ) {
    super(message);
  }
}

/**
 * Thrown by work that cannot finish but has no error to report: a value that it needs has failed already, or is unknown
 * to a dry pass.
 */
export const SKIPPED = new Error('skipped');

export type LimitName = 'fileBytes' | 'files' | 'depth' | 'nodes' | 'textLength';
export type LimitValues = Readonly<Record<LimitName, number>>;

/** What a thunk counts for against `limits.nodes`: it takes about that much more time and memory than a scalar. */
export const THUNK_COST = 10;

export function limitFault(what: string, name: LimitName, limits: LimitValues, details?: Details): Fault {
  return new Fault('LIMIT', `${what} (the limit is ${limits[name]}). The option limits.${name} raises it.`, details);
}

/** Text from a file, in quotes and cut to a length that a message can carry. */
export function quote(text: string): string {
  return `"${text.length > 200 ? `${text.slice(0, 200)}…` : text}"`;
}
