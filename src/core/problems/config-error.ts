import type { ErrorCode, WarningCode } from '../../../tags/error-code.js';
import type { Position } from '../parse/position.js';

/** One error or warning. */
export interface Problem extends Position {
  readonly severity: 'error' | 'warning';
  readonly code: ErrorCode | WarningCode;
  /** The first line has the place, the code and what is wrong. Further lines show the source and the imports. */
  readonly message: string;
  /** What is wrong, on one line and without the place or the code. */
  readonly text: string;
  /** The name that was probably meant, if `text` suggests one. */
  readonly suggestion?: string;
  /** The key path in the result, as `a.b.0`; empty for the root. */
  readonly path: string;
  /** The imports that led to the file, nearest first. */
  readonly importChain: readonly Position[];
  /** What a function threw or rejected with. If that holds a secret, logs and JSON leave this property out. */
  readonly cause?: unknown;
}

/** A problem that belongs to no file. */
export function problemWithoutFile(severity: Problem['severity'], code: Problem['code'], text: string): Problem {
  const message = `${severity === 'warning' ? 'warning ' : ''}${code}: ${text}`;
  return {
    severity,
    code,
    message,
    text,
    file: undefined,
    line: undefined,
    column: undefined,
    path: '',
    importChain: [],
  };
}

/** A problem as the `Error` that `onWarning` is given. */
export function asWarning(problem: Problem): Problem & Error {
  return copyCause(problem, Object.assign(new Error(problem.message), problem, { name: 'ConfigWarning' }));
}

/** Copies the property and not its value, so that a cause that `setCause` hid behind a getter stays hidden. */
function copyCause<T extends Error>(problem: Problem, error: T): T {
  const own = Object.getOwnPropertyDescriptor(problem, 'cause');
  return own ? Object.defineProperty(error, 'cause', { ...own, enumerable: false }) : error;
}

const CONFIG_ERROR = Symbol.for('yaml-fill.ConfigError');

/** What a failed load throws. `problems` has every error in document order; the other fields repeat the first. */
export class ConfigError extends Error implements Position {
  readonly code: ErrorCode;
  readonly file: string | undefined;
  readonly line: number | undefined;
  readonly column: number | undefined;
  readonly path: string;
  readonly importChain: readonly Position[];
  readonly problems: readonly Problem[];
  declare readonly cause?: unknown;

  constructor(problems: readonly Problem[]) {
    const [first] = problems;
    super(first.message);
    copyCause(first, this);
    this.code = first.code as ErrorCode;
    this.file = first.file;
    this.line = first.line;
    this.column = first.column;
    this.path = first.path;
    this.importChain = first.importChain;
    this.problems = problems;
  }

  static {
    Object.defineProperties(this.prototype, {
      name: { value: 'ConfigError', writable: true, configurable: true },
      [CONFIG_ERROR]: { value: true },
    });
    // Each build and each drop-in has a copy of this class, and `instanceof` should not tell them apart.
    Object.defineProperty(this, Symbol.hasInstance, { value: (value: unknown) => CONFIG_ERROR in Object(value) });
  }
}
