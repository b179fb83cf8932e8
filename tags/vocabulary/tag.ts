import type { WarningCode } from '../error-code.js';
import type { Entries } from '../keys/mapping.js';
import type { Fault, LimitValues, ProblemText } from './fault.js';
import type { Place } from './place.js';
import type { Variable } from './template.js';
import type { Role, Strategy, Term, VariableTrace } from './term.js';
import type { Work } from './work.js';

export type Kind = 'scalar' | 'sequence' | 'mapping';

export interface Tag {
  /** Each spelling. One that ends in a colon takes anything after it, as `!fill:` does. */
  readonly names: readonly string[];
  readonly kinds: readonly Kind[];
  /** Default: `leaf`, which must give a finished value. Structure may give any term. */
  readonly role?: Role;
  /** The kinds of content that `evaluate` gets as they were parsed, not searched for syntax. */
  readonly verbatim?: readonly Kind[];
  evaluate(content: Term, context: Context, name: string): Work<Term>;
  /**
   * For a tag whose name older files may use for another tool. With `unknownTags: 'keep'`, content for which this gives
   * `false` is kept as that tool's. A js-yaml type of the same name in `baseSchema` wins too.
   */
  readonly isOurs?: (parsed: unknown) => boolean;
  /** For a tag that calls into the data: which call it would make. */
  readCall?(content: Term, context: Context, name: string): Work<Call>;
}

/** `${name(parameters):address, key=value}`, with the variables in it resolved. */
export interface Request {
  readonly address: string | undefined;
  readonly parameters: unknown[];
  readonly inlineOpt: Entries | undefined;
  /** The same text as it was written, for messages. */
  readonly written: string;
  /** Whether it has variables in it, whose values a suggestion would give away. */
  readonly isComputed: boolean;
}

export interface Source {
  readonly name: string;
  /** Default: `leaf`. */
  readonly role?: Role;
  /** It belongs to the machine that runs the program. Its values are masked, and are unknown under `anyEnv`. */
  readonly isSecret?: boolean;
  /** Its values come from the caller or the machine and not from a file, so text may stand where another type is meant. */
  readonly isOutside?: boolean;
  /**
   * It is ours only as `name(parameter)`, and `${name:x}` is another tool's. A variable without a value in the
   * parameter lets the next fallback answer.
   */
  readonly takesOnlyParameter?: boolean;
  /** The type of every value that it gives, if they all have one. */
  readonly gives?: 'string' | 'boolean';
  /** It gives a part of the root document, which a patch or an override may then go into. */
  readonly readsRoot?: boolean;
  /** Whether `, key=value` may follow it. */
  readonly takesOpt?: boolean;
  /** Whether `:-text` or `:?message` may follow its address, as in the shell. */
  readonly takesDefault?: boolean;
  /** `undefined`, `null` and a `Missing` all let the next fallback answer. */
  read(request: Request, context: Context): Work<Term>;
}

/** A source's answer that it has no value, with the fault to report if no fallback has one either. */
export class Missing {
  /** Without a fault, the variable stays as text, for another tool to resolve. */
  constructor(
    readonly fault?: () => Fault,
    /** Called if a fallback is tried instead. */
    readonly onFallback?: () => void,
  ) {}
}

/** The language as one load has it. The drop-ins differ from the main functions only in these. */
export interface Rules {
  readonly tags: ReadonlyMap<string, Tag>;
  readonly sources: ReadonlyMap<string, Source>;
  readonly data: object | undefined;
  /** A string such as `{name}` is no short-hand, even where there is `data`. */
  readonly bracesAreText?: boolean;
  /** The environment and secret files are unknown, as the results of calls are to a dry pass. */
  readonly anyEnv: boolean;
  readonly envPrefix: string | undefined;
  readonly allowCode: boolean;
  readonly variables: boolean;
  readonly shellVariables: boolean;
  readonly unknownTags: 'error' | 'keep';
  readonly ignoredPaths: readonly string[];
  readonly limits: LimitValues;
  readonly signal: AbortSignal | undefined;
  /** The key that makes a mapping a path object. */
  readonly pathKey: string;
  /** Whether what is valid, but most likely a slip, gets a warning. */
  readonly warnsOfSlips: boolean;
  /**
   * Set when another tool resolves the result afterwards. Only the variables that this claims are resolved;
   * the others stay as written, and so do keys, escapes and malformed variables.
   */
  readonly claims?: (variable: Variable, isWhole: boolean) => boolean;
}

export interface FileEntry {
  /** The absolute path as it was reached, and after symbolic links. */
  readonly path: string;
  readonly real: string;
  readonly isFolder: boolean;
  /** In lower case, with its dot. */
  readonly extension: string;
  /** The names that lead to it from the folder where the search began. */
  readonly steps: readonly string[];
}

export interface Lookalike {
  readonly name: string;
  readonly differsInCase: boolean;
}

/** Each method keeps within `root`, or throws OUTSIDE_ROOT. */
export interface Files {
  find(name: string, folder: string): FileEntry | undefined;
  /** The files of a folder that have an extension in `ext`, in order. */
  list(folder: FileEntry, recursive: boolean): FileEntry[];
  /** The files that match, in order, or `undefined` if the pattern is no glob. `spend` is told of the work. */
  glob(pattern: string, folder: string, spend: (nodes: number) => void): FileEntry[] | undefined;
  /** The existing path that a missing name most resembles. */
  lookalike(name: string, folder: string): Lookalike | undefined;
  /** The fault for a name that `find` did not find. */
  missing(name: string, folder: string): Fault;
  /** A package or built-in module, as Node finds it from a folder. */
  findPackage(name: string, folder: string): FileEntry | undefined;
  text(file: FileEntry): string;
}

export interface LoadRequest {
  /** Default: by the file's extension, and YAML when that says nothing. */
  readonly as?: 'module' | 'textUnlessKnown';
  /** Where the content stands in the result. Default: at the importing thunk. */
  readonly at?: Place;
  /** Values for `${opt:}` inside the file and what it loads. */
  readonly opt?: Entries | undefined;
  /** Takes only this key of the file. */
  readonly keys?: readonly string[];
  /** Leaves strings and path objects as they are written. */
  readonly isVerbatim?: boolean;
  /** Lets a file that is already being imported be entered again for another key. */
  readonly reenters?: boolean;
  /** A hint, for speed alone: a whole file that is one layer of several is seldom loaded a second time. */
  readonly isLikelyOnce?: boolean;
  /** Makes the content from what a module exports. It is then for this to apply `keys`. */
  readonly from?: (exported: unknown) => Work;
}

/** What every form of `!fill` comes down to. */
export interface Call {
  readonly path: string;
  readonly parameters?: Term;
  readonly call?: boolean | undefined;
  readonly partial?: boolean | undefined;
  readonly new?: boolean | undefined;
}

/** A call that is ready to be made. */
export interface PreparedCall {
  readonly path: string;
  readonly target: object;
  readonly owner: unknown;
  readonly args: readonly unknown[];
  readonly how: 'call' | 'new' | 'partial call' | 'partial new';
}

export const isPartial = ({ how }: PreparedCall): boolean => how === 'partial call' || how === 'partial new';

/**
 * What a piece of the user's code gave: the result of a call, the answer of a tag or source, configuration from a
 * module or a loader, or the outcome of `validate`.
 */
export type CallResult = 'returned' | 'tag or source' | 'configuration' | 'validation';

/** A `secret` is masked even where other values are shown, and a `key` was made from a variable. */
export type Concealed = 'value' | 'secret' | 'key';

/** How a thunk asks the pass for files, other values, and the running of code that is not ours. */
export interface Context {
  readonly place: Place;
  readonly rules: Rules;
  readonly files: Files;
  /** The values for `${env:}`. */
  readonly env: Readonly<Entries>;
  /** Whether every value keeps its place, as `explain` needs. */
  readonly isTraced: boolean;
  /** Whether the pass runs none of the user's code, as in `check`. */
  readonly isDry: boolean;

  /** The same pass, seen from another place. */
  at(place: Place): Context;
  /** The complete value of a term. */
  value(term: Term): Work;
  /** A term evaluated just far enough to know its kind: a `Mapping`, a `List`, a value or `ABSENT`. */
  open(term: Term): Work<Term>;
  /** A term as a merge sees it: structure is followed, and no leaf is run. */
  layer(term: Term): Work<Term>;
  /** As `layer`, but it stops at an `Unfinished` mapping, whose merge may be waiting for whoever asks. */
  peek(term: Term): Work<Term>;
  /**
   * What a term holds under a key, or `ABSENT`. With `isGuess`, the key is only one of several that are tried, so it
   * gives `ABSENT` where waiting for it would be a CYCLE.
   */
  child(term: Term, key: string, isGuess?: boolean): Work<Term>;
  /** Runs work side by side, so that waits overlap and every fault is found. */
  each<T, R>(
    items: readonly T[],
    work: (item: T, context: Context, index: number) => Work<R>,
    placeOf?: (item: T, index: number) => Place,
  ): Work<R[]>;

  /** A file's content as a term of its own; a `MissingKey` if it lacks `keys`. */
  load(file: FileEntry, request?: LoadRequest): Work<Term>;
  /** A module's default export, untouched. */
  exported(file: FileEntry): Work;
  /** A value with the variables in its strings made ready to resolve. */
  withVariables(value: unknown): Term;

  /** Runs the user's code and waits for what it promises. */
  call(what: string, run: () => unknown, result?: CallResult): Work;
  /** The same for a function of the data, whose result may have to be closed, or kept from an earlier load. */
  make(prepared: PreparedCall, run: () => unknown): Work;
  /** Runs the user's code and takes its answer as it is. */
  attempt(what: string, run: () => unknown): unknown;

  /** Counts towards `limits.nodes`, or for text towards `limits.textLength`. */
  spend(nodes: number): void;
  spendText(length: number): void;
  /** Registers a value from outside the files, so that messages mask it. It gives the value back. */
  conceal<T>(value: T, kind?: Concealed): T;
  /** Notes that an environment variable is in use, which is when a slip in its .env line is worth a warning. */
  noteEnvRead(name: string): void;
  /** Text from outside as the value that `validate` asks for at this place. `undefined` if it asks for nothing here. */
  convertBySchema(text: string): string | number | boolean | undefined;
  /** Whether a key may be suggested: one that was made from a variable or is a secret may not. */
  maySuggest(key: string): boolean;
  trace(trace: VariableTrace): void;
  /** Tells `check` of mappings that are merged, earliest first, so that it can compare them. */
  noteMerge(layers: readonly Term[], strategy: Strategy): void;

  /** Gives a warning, if the rules ask for those. `message` is asked only then, and may find that all is well. */
  warn(code: WarningCode, message: () => string | ProblemText | undefined, place?: Place): void;
  /** The YAML of the node at a place, with its tag and quotes, if it is known. This parses the file again. */
  spelling(place: Place): string | undefined;
  /** The `file:line:column` of this place, or as much of it as is known. This parses the file again. */
  position(): string;
}

/** The part of a context that reading a getter needs. */
export type Runner = Pick<Context, 'attempt'>;

/** The definition of a tag as it is written. */
export function tagNamed(name: string, tags: Rules['tags']): Tag | undefined {
  return tags.get(name) ?? tags.get(name.slice(0, name.indexOf(':') + 1));
}
