import type { Entries } from '../../../tags/keys/mapping.js';
import type { Position } from '../../core/parse/position.js';

/** One place where a configuration reads an environment variable. */
export interface Use extends Position {
  /** If the name is built from another environment variable, this is the name as it is written. */
  readonly name: string;
  /** The key path in the result. */
  readonly path: string;
  /** A load fails if neither this variable nor one in `unless` is set. */
  readonly required: boolean;
  /** The variables that are tried first, of which this one is a fallback. */
  readonly unless?: readonly string[] | undefined;
  /** What applies if the variable is not set, as the file has it. */
  readonly fallback?: string | undefined;
  /** The same as the text that a .env file would have, if the fallback is plain text, a number or a boolean. */
  readonly example?: string | undefined;
  /** What the file says after `:?` or `!required`. */
  readonly hint?: string | undefined;
  /** The `opt` of each stage that has this use, unless all stages have it. */
  readonly stages?: readonly Entries[] | undefined;
}

/** An environment variable, with each place that reads it. */
export interface ListedVariable {
  readonly name: string;
  /** Some use, in some stage, is required. */
  readonly required: boolean;
  readonly uses: readonly Use[];
}
