import type { Operation } from '../../core/resolve/run.js';
import type { DryOptions } from '../../core/settings/options.js';
import type { Workspace } from '../project/workspace.js';
import type { Invocation } from './arguments.js';
import type { Paint } from './terminal.js';

export interface Outcome {
  /** For standard output, or the file that `-o` names. */
  readonly result: string;
  /** For standard error. */
  readonly summary?: string;
  readonly hasFaults?: boolean;
}

/** What a command is given beside its arguments. */
export interface CommandContext {
  readonly options: DryOptions;
  readonly paint: Paint;
  readonly workspace: Workspace;
  readonly isWatching?: boolean;
  /** Runs an operation that may call the user's code. Those that call none go through `workspace`. */
  readonly load: <T>(operation: Operation<T>) => Promise<T>;
}

export type Command = (invocation: Invocation, context: CommandContext) => Outcome | Promise<Outcome>;
