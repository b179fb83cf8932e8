import type { WarningCode } from '../../../tags/error-code.js';
import type { Entries } from '../../../tags/keys/mapping.js';
import { Fault, limitFault, SKIPPED, type ProblemText } from '../../../tags/vocabulary/fault.js';
import { keyPathOf, keysTo, type Place, type Scope } from '../../../tags/vocabulary/place.js';
import type { Context, Rules } from '../../../tags/vocabulary/tag.js';
import { Future, type Work } from '../../../tags/vocabulary/work.js';
import { ConfinedFiles } from '../files/files.js';
import { Locator } from '../parse/locator.js';
import type { ParseContext } from '../parse/reading.js';
import { slipsIn } from '../parse/slips.js';
import { platform } from '../platform/platform.js';
import { Reporter } from '../problems/reporter.js';
import { Secrets } from '../problems/secrets.js';
import { jsonSchemaOf } from '../settings/json-schema.js';
import type { Settings } from '../settings/settings.js';
import { Calls } from './calls.js';
import { PlaceContext } from './context.js';
import { Dotenv, warnIfOdd } from './dotenv.js';
import { Evaluator } from './evaluate.js';
import type { Mode } from './mode.js';
import { Scheduler } from './scheduler.js';

/** What a pass keeps for one set of settings. It has several only for a document that mixes schemas. */
interface Store {
  readonly settings: Settings;
  readonly files: ConfinedFiles;
  readonly futures: Map<string, Future>;
  dotenv?: Dotenv;
}

/** All the text that variables build in one load may be this many times `limits.textLength`. */
const TEXT_BUDGET_FACTOR = 8;

/**
 * The state of one load. Nothing outlives it, and no two loads share any. Avoid arrow-function fields in this class and
 * in any object that refers to it: V8 allocates them in its old generation, where one of them would keep the whole
 * finished load alive through every minor garbage collection.
 */
export class Pass {
  readonly isSync: boolean;
  readonly isDry: boolean;
  readonly isTraced: boolean;
  readonly secrets = new Secrets();
  readonly locator = new Locator();
  readonly reporter = new Reporter(this.locator, this.secrets);
  /** The name of each environment variable that a file has asked for. */
  readonly envReads = new Set<string>();
  /** Text from outside that the schema did not convert where it was written. An alias or a reference may copy it elsewhere. */
  readonly unconverted = new Set<string>();
  readonly calls: Calls;
  readonly evaluator: Evaluator;
  /** Set when a document may mix the thunks of several schemas, to give each its own. */
  scopeOfOrigin: ((origin: object) => Scope) | undefined;

  private readonly scheduler: Scheduler;
  private readonly stores = new Map<Rules, Store>();
  private readonly searchedFiles = new Set<unknown>();
  private nodes = 0;
  private text = 0;
  private scanned = 0;
  private serial = 0;

  constructor(
    readonly settings: Settings,
    readonly mode: Mode,
  ) {
    const { isSync = false, isDry = false, isTraced = false } = mode;
    this.isSync = isSync;
    this.isDry = isDry;
    this.isTraced = isTraced;
    this.secrets.add(settings.opt, 'given');
    this.calls = new Calls(this);
    this.evaluator = new Evaluator((node) => new PlaceContext(this, node.place, node), mode);
    this.scheduler = new Scheduler(settings.concurrency, {
      failed: (error, future) => this.failed(error, future.place),
      looped: (ring) => loopFault(ring),
    });
  }

  /** Runs work to its end, yielding whenever it has to wait. The future is not `done` if the work failed or was skipped. */
  *perform<T>(place: Place, work: (context: Context) => Work<T>): Generator<Promise<void>, Future<T>, void> {
    const future = new Future(place, () => work(new PlaceContext(this, place)));
    try {
      yield* this.scheduler.run(future);
    } catch (error) {
      if (error !== SKIPPED) throw error;
    }
    return future;
  }

  /**
   * Whether the user's code may still be called. Calls that are ready from the start are made even if the YAML has an
   * error, so that one run reports all errors. After the load has waited for a promise, any error stops further calls.
   */
  mayStart(): boolean {
    return !this.isDry && !this.settings.signal?.aborted && !(this.scheduler.hasWaited && this.reporter.hasFaults);
  }

  private failed(error: unknown, place: Place): void {
    if (error === SKIPPED) return;
    const fault = isStackOverflow(error)
      ? new Fault('LIMIT', 'The nesting is too deep for the stack. Lower limits.depth.')
      : error;
    if (!(fault instanceof Fault)) throw fault;
    this.report(fault, place);
    // What is left would only pass the same limit again, at great cost.
    if (fault.code === 'LIMIT') throw SKIPPED;
  }

  report(fault: Fault, place: Place): void {
    if (!this.mode.ignores?.(fault)) this.reporter.addFault(fault, place);
  }

  warn(code: WarningCode, message: string | ProblemText, place: Place, offset?: number): void {
    if (this.mode.ignoresWarning?.(code, place, offset, this)) return;
    const warning = this.reporter.addWarning(code, message, place, offset);
    if (warning && !this.isDry) (this.settings.onWarning ?? platform.warn)(warning);
  }

  /** Looks through the document of a place for numbers and keys that are not what they seem, once a load. */
  warnOfOddScalars(place: Place): void {
    const { rules, source, document } = place.scope;
    const key = `${document} ${source.file}`;
    if (!rules.warnsOfSlips || this.searchedFiles.has(key)) return;
    this.searchedFiles.add(key);
    while (place.parent) place = place.parent;
    for (const slip of slipsIn(place, this.locator)) {
      if (this.reporter.isFullOfWarnings) break;
      this.warn(slip.code, slip.message, slip.place, slip.offset);
    }
  }

  /** The full settings behind a scope's `rules`. `filesOf` has registered them when the root scope was made. */
  settingsOf({ rules }: Scope): Settings {
    return this.stores.get(rules)?.settings ?? this.settings;
  }

  filesOf(settings: Settings): ConfinedFiles {
    return this.storeOf(settings).files;
  }

  envOf(settings: Settings): Readonly<Entries> {
    return this.dotenvOf(settings)?.values ?? settings.env;
  }

  /** The .env files under the environment, if there are any and the environment is known. */
  dotenvOf(settings: Settings): Dotenv | undefined {
    if (settings.dotenv.length === 0 || settings.anyEnv) return undefined;
    const store = this.storeOf(settings);
    return (store.dotenv ??= new Dotenv(settings, store.files));
  }

  noteEnvRead(name: string, context: Context): void {
    this.envReads.add(name);
    const entry = this.dotenvOf(this.settingsOf(context.place.scope))?.entryOf(name);
    if (entry) warnIfOdd(entry, context);
  }

  convertBySchema(text: string, place: Place): string | number | boolean | undefined {
    const value = this.settings.validate && jsonSchemaOf(this.settings)?.convert(text, keysTo(place));
    if (this.settings.validate && (value ?? text) === text) this.unconverted.add(text);
    return value;
  }

  /** What parsing the text of a place needs. */
  parsing(place: Place): ParseContext {
    const { reading, json, limits, onWarning } = this.settingsOf(place.scope);
    const warn =
      onWarning && ((message: string, offset?: number): void => this.warn('YAML_WARNING', message, place, offset));
    return { reading, json, limits, locator: this.locator, warn };
  }

  /** The result of `work`, which runs only for the first that asks with this key. */
  *once<T>(settings: Settings, key: string, place: Place, work: () => Work<T>): Work<T> {
    const { futures } = this.storeOf(settings);
    let future = futures.get(key) as Future<T> | undefined;
    if (!future) futures.set(key, (future = new Future(place, work)));
    if (!future.isSettled) yield [future];
    return future.result();
  }

  private storeOf(settings: Settings): Store {
    let store = this.stores.get(settings);
    if (!store) {
      const files = this.mode.files?.(settings) ?? new ConfinedFiles(settings);
      this.stores.set(settings, (store = { settings, files, futures: new Map() }));
    }
    return store;
  }

  spend(nodes: number, place: Place): void {
    const { limits } = this.settings;
    if ((this.nodes += nodes) > limits.nodes) {
      throw limitFault('Imports, merges, tags and variables make too many nodes', 'nodes', limits, { place });
    }
  }

  spendText(length: number): void {
    const { limits } = this.settings;
    if (length > limits.textLength) throw limitFault('Variables build too long a text', 'textLength', limits);
    if ((this.text += length) > limits.textLength * TEXT_BUDGET_FACTOR) {
      throw limitFault(
        `Variables build more text in all than ${TEXT_BUDGET_FACTOR} of the longest`,
        'textLength',
        limits,
      );
    }
  }

  spendScan(length: number, place: Place): void {
    const { limits } = this.settings;
    if ((this.scanned += length) > Math.max(limits.textLength, limits.fileBytes) * TEXT_BUDGET_FACTOR) {
      throw limitFault('Aliases and imports repeat too much text', 'textLength', limits, { place });
    }
  }

  nextSerial(): number {
    return this.serial++;
  }
}

function isStackOverflow(error: unknown): boolean {
  return (error as Partial<Error> | undefined)?.message === 'Maximum call stack size exceeded';
}

/**
 * The CYCLE error for futures that wait for each other. It is reported at the last one, whose reference closes the
 * loop.
 */
function loopFault(ring: Future[]): { blamed: Future; error: Fault } {
  const paths = ring
    .map((future) => keyPathOf(future.place) || '(the root)')
    .filter((path, index, all) => path !== all[index - 1]);
  if (paths.length === 1 || paths.at(-1) !== paths[0]) paths.push(paths[0]);
  if (paths.length > 21) paths.splice(10, paths.length - 20, `(${paths.length - 20} more)`);
  const error = new Fault('CYCLE', `These values need each other in a loop: ${paths.join(' → ')}.`);
  return { blamed: ring[ring.length - 1], error };
}
