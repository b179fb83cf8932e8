import type { WarningCode } from '../../../tags/error-code.js';
import type { Fault } from '../../../tags/vocabulary/fault.js';
import type { Place } from '../../../tags/vocabulary/place.js';
import type { PreparedCall } from '../../../tags/vocabulary/tag.js';
import type { Deferred, Strategy, Term } from '../../../tags/vocabulary/term.js';
import type { Work } from '../../../tags/vocabulary/work.js';
import type { ConfinedFiles } from '../files/files.js';
import type { Parsed } from '../parse/reading.js';
import type { Settings } from '../settings/settings.js';
import type { Journal, Replay } from './journal.js';
import type { Pass } from './pass.js';

export interface CallCache {
  make(prepared: PreparedCall, run: () => unknown, place: Place, pass: Pass): Work;
  /** Whether another load has this object open, so that a failure of this load must not close it. */
  isUsedElsewhere(result: unknown): boolean;
}

/** How much of a term was needed: all of it, only its kind, or one of its keys that was missing or unknown. */
export type ReadKind = 'value' | 'open' | 'key';

/** How a pass differs from a plain load. `check`, `explain`, `openFile` and the tools all extend the engine here. */
export interface Mode {
  readonly isSync?: boolean;
  /** Runs none of the user's code. What would have needed it is skipped, and is no error. */
  readonly isDry?: boolean;
  /** Keeps the place of every value, and how each variable was answered. */
  readonly isTraced?: boolean;
  /** Says which errors are not reported, and only leave a value unknown. */
  readonly ignores?: (fault: Fault) => boolean;
  /** Takes the place of the pass's own view of the files. */
  readonly files?: ((settings: Settings) => ConfinedFiles) | undefined;
  /** Makes the calls into the data, and may answer them from an earlier load. */
  readonly callCache?: CallCache | undefined;
  /** Gives an imported file's tree, which it may have from an earlier load. */
  readonly parseCache?: { of(file: string, text: string, parse: () => Parsed): Parsed } | undefined;
  /** In a traced pass, is told of each value of each file, also of those that a later layer replaces. */
  readonly onBind?: (term: Term, place: Place) => void;
  /** Is told of the layers of each merge of mappings, earliest first. */
  readonly onMerge?: (layers: readonly Term[], strategy: Strategy) => void;
  /** Says which warnings are left out. */
  readonly ignoresWarning?: (code: WarningCode, place: Place, offset: number | undefined, pass: Pass) => boolean;
  /** Is told of each thunk whose evaluation begins. */
  readonly onEvaluate?: (node: Deferred) => void;
  /** In a traced pass, is told of each term that the evaluation of a thunk needs. */
  readonly onRead?: (reader: Deferred, term: Term, kind: ReadKind) => void;
  /** Is told what the user's code gave. */
  readonly journal?: Journal | undefined;
  /** Gives the results of an earlier pass, so that the user's code need not run for them. */
  readonly replay?: Replay | undefined;
}
