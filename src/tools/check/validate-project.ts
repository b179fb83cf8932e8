import { isMapping, setKey, type Entries } from '../../../tags/keys/mapping.js';
import { copyGiven } from '../../../tags/keys/member.js';
import { Fault, SKIPPED } from '../../../tags/vocabulary/fault.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import { ABSENT, entriesOf, itemsOf, type Term } from '../../../tags/vocabulary/term.js';
import { unlessUnknown, type Work } from '../../../tags/vocabulary/work.js';
import { reportIssues, type Issue } from '../../core/load/issues.js';
import { chosenPart } from '../../core/load/roots.js';
import type { Problem } from '../../core/problems/config-error.js';
import { mappedVariablesOf, type Entry } from '../../core/resolve/entry.js';
import type { Pass } from '../../core/resolve/pass.js';
import type { Operation } from '../../core/resolve/run.js';
import { jsonSchemaOf } from '../../core/settings/json-schema.js';
import type { DryOptions, Path, StandardSchema } from '../../core/settings/options.js';
import { dryOperation } from '../../inspect/dry-run.js';
import { hasIgnoreComment } from '../../layer-check/ignore-comment.js';
import type { ProjectWithEntry } from '../project/settings.js';
import { optionsFor, stagesWith } from '../project/stages.js';

// `check --validate`. The user's `validate` is the only code that runs, so the results of calls stay unknown.

/** Stands in the value for what a dry pass cannot know. Few schemas accept it, so they run no rule that needs it. */
const UNKNOWN = Object.freeze(new (class Unknown {})());

/** Has the schema validate each stage, and gives the problems of each. `run` runs an operation that may wait. */
export async function validateProject(
  project: ProjectWithEntry,
  options: DryOptions,
  schema: StandardSchema<unknown>,
  run: <T>(operation: Operation<T>) => Promise<T>,
): Promise<Problem[][]> {
  const problems: Problem[][] = [];
  for (const opt of stagesWith(project, options.opt))
    problems.push(await run(validateOperation(project.entry, optionsFor(project, opt, options), schema)));
  return problems;
}

function validateOperation(file: Path, options: DryOptions, schema: StandardSchema<unknown>): Operation<Problem[]> {
  return dryOperation(file, options, {
    // `check` itself reports every other problem.
    mode: { isTraced: true, ignores: ({ code }) => code !== 'INVALID' },
    *work(roots, context, pass) {
      for (const root of roots) yield* unlessUnknown(validateDocument(root, schema, pass, context), undefined);
      return undefined;
    },
    conclude: ({ reporter }) =>
      reporter.problems({ withWarnings: true }).filter(({ code }) => code === 'INVALID' || code === 'UNCHECKED_CALL'),
  });
}

function* validateDocument(entry: Entry, schema: StandardSchema<unknown>, pass: Pass, context: Context): Work<void> {
  const reader = new KnownValues();
  const value = yield* reader.valueOf(yield* chosenPart(entry, pass.settings, context), context);
  if (value === UNKNOWN) return;

  let issues: readonly Issue[] = [];
  let thrown: { cause: unknown } | undefined;
  async function validate(): Promise<void> {
    try {
      const outcome = (await schema['~standard'].validate(value === ABSENT ? null : value)) as { issues?: Issue[] };
      if (outcome.issues) issues = outcome.issues.length > 0 ? outcome.issues : [{ message: 'The schema refuses it' }];
    } catch (cause) {
      thrown = { cause };
    }
  }
  yield validate();

  const { place } = entry;
  if (thrown && !reader.holdsUnknown(value))
    pass.report(new Fault('INVALID', 'The schema in validate failed', thrown), place);
  else if (thrown && !hasIgnoreComment(pass.locator.find(place).sourceLine ?? '')) {
    const reason = pass.reporter.describe(thrown.cause);
    pass.warn('UNCHECKED_CALL', `validate threw, perhaps for a value that is known only at run time: ${reason}`, place);
  }
  const certain = issues.filter((issue) => !dependsOnUnknown(issue, value, reader, pass));
  const reopen = function* (): Work<Entry> {
    return entry;
  };
  yield* reportIssues(certain, { entry, reopen }, pass, context);
}

/** Whether an issue might go away when the program runs. */
function dependsOnUnknown(issue: Issue, root: unknown, reader: KnownValues, pass: Pass): boolean {
  const keys = Array.from(issue.path ?? [], (step) => String(typeof step === 'object' ? step.key : step));
  let value = root;
  for (const key of keys) {
    if (value === UNKNOWN) return true;
    value = value === Object(value) && Object.hasOwn(value as object, key) ? (value as Entries)[key] : undefined;
  }
  if (value === UNKNOWN) return true;
  if (value === undefined || value === null) return maySetKey(keys, value === undefined, pass);
  // A union reports at its own key that no member fits, even if only an unknown value inside it is to blame.
  const { code, type } = issue as { code?: unknown; type?: unknown };
  return /union/.test(String(code ?? type)) && reader.holdsUnknown(value);
}

/** Whether a variable of an unknown environment could give a value to a key that has none. */
function maySetKey(keys: readonly string[], isMissing: boolean, pass: Pass): boolean {
  const { settings } = pass;
  if (!settings.anyEnv) return false;
  if (isMissing && settings.envPrefix !== undefined && jsonSchemaOf(settings)) return true;
  return mappedVariablesOf(pass).some((variable) => keys.every((key, index) => key === variable.keys[index]));
}

/** Builds a document's value as far as a dry pass can. What aliases share stays shared. */
class KnownValues {
  private readonly values = new Map<Term, unknown>();
  private readonly incomplete = new Set<unknown>([UNKNOWN]);

  holdsUnknown(value: unknown): boolean {
    return this.incomplete.has(value);
  }

  *valueOf(term: Term, context: Context): Work {
    const whole = yield* unlessUnknown(context.value(term), SKIPPED);
    if (whole !== SKIPPED) return whole;
    const opened = yield* unlessUnknown(context.open(term), SKIPPED);
    if (this.values.has(opened)) return this.values.get(opened);
    // A value that holds itself is the error CYCLE, and finds this.
    this.values.set(opened, UNKNOWN);
    const value = yield* this.partsOf(opened, context);
    this.values.set(opened, value);
    this.incomplete.add(value);
    return value;
  }

  private *partsOf(holder: Term, context: Context): Work {
    const terms = entriesOf(holder) ?? itemsOf(holder);
    if (!terms) return UNKNOWN;
    const parts: Entries = {};
    for (const [key, term] of Object.entries(copyGiven(terms, context))) {
      const value = yield* this.valueOf(term, context);
      if (value !== ABSENT) setKey(parts, key, value);
    }
    return isMapping(terms) ? parts : Object.values(parts);
  }
}
