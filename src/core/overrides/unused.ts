import type { Entries } from '../../../tags/keys/mapping.js';
import { copyGiven } from '../../../tags/keys/member.js';
import { suggesting } from '../../../tags/keys/suggest.js';
import { isRemoved } from '../../../tags/merge/layers.js';
import { argumentsOf, reach, reachTarget } from '../../../tags/merge/reach.js';
import type { ProblemText } from '../../../tags/vocabulary/fault.js';
import { Place } from '../../../tags/vocabulary/place.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import { Deferred, entriesOf, itemsOf, type Term } from '../../../tags/vocabulary/term.js';
import { unlessUnknown, type Work } from '../../../tags/vocabulary/work.js';
import { caseFolder } from '../files/environment.js';
import type { Opener } from '../resolve/entry.js';
import type { Pass } from '../resolve/pass.js';
import { runDryPass } from '../resolve/run.js';
import { jsonSchemaOf, type JsonSchema } from '../settings/json-schema.js';
import { EnvNames } from './env-names.js';
import { prefixOf, type Override } from './override.js';

/** An override that fits no key. */
export interface Miss {
  readonly override: Override;
  readonly reason: () => ProblemText;
  readonly place: Place;
}

/**
 * Warns of the variables with the prefix that fit no key, and of the `suspects` that would fit one if they had two
 * underscores in the right places. A variable that the files read is in use, whatever its name.
 */
export function warnOfUnusedVariables(
  misses: readonly Miss[],
  suspects: readonly string[],
  open: Opener,
  pass: Pass,
  context: Context,
): void {
  const prefix = prefixOf(pass.settings);
  const names = [...misses.map(({ override }) => override.variable?.name ?? ''), ...suspects];
  const { spellings, readByFiles } = searchFiles(names, open, pass);
  const fold = caseFolder(pass.settings.env);
  const readNames = new Set([...readByFiles].map(fold));
  const warn = (name: string, subject: string, reason: (() => ProblemText) | undefined, place: Place): void => {
    const spelling = spellings.has(name) ? prefix + spellings.get(name) : undefined;
    if (readNames.has(fold(name)) || (!reason && (spelling === undefined || Object.hasOwn(context.env, spelling))))
      return;
    const message = (): ProblemText => {
      const hint = spelling !== undefined && spelling !== name ? suggesting(spelling) : reason?.();
      return { ...hint, text: `No key fits ${subject}.${hint?.text ?? ''}` };
    };
    context.warn('UNUSED_OVERRIDE', message, place);
  };

  for (const { override, reason, place } of misses) warn(override.variable?.name ?? '', override.name, reason, place);
  for (const name of suspects) {
    const { file, line } = pass.dotenvOf(pass.settings)?.entryOf(name) ?? {};
    const place = new Place({ ...context.place.scope, source: { file, line, text: () => undefined } });
    warn(name, `the ${file ? '' : 'environment '}variable ${name}`, undefined, place);
  }
}

interface Findings {
  /** For each name that has one, the spelling after the prefix that fits a key. */
  readonly spellings: Map<string, string>;
  readonly readByFiles: Set<string>;
}

/** The load itself may never open the files that hold the answer, and must not fail for them, so a dry pass looks. */
function searchFiles(names: readonly string[], open: Opener, parent: Pass): Findings {
  const findings: Findings = { spellings: new Map(), readByFiles: new Set() };
  const start = prefixOf(parent.settings).length - 1;
  // A variable counts as read even in a fallback that is not reached, or in a value that a layer replaces.
  const onBind = (term: Term): void => {
    const written = term instanceof Deferred && (term.content instanceof Deferred ? term.content : term).written;
    if (typeof written !== 'string') return;
    for (const [, name] of written.matchAll(/(?:env:\s*|\$\{)([\w.-]+)/g)) findings.readByFiles.add(name);
  };
  runDryPass(parent, { onBind, ignores: () => true }, function* (pass, context) {
    const roots = open(pass).map(({ term }) => term);
    yield* unlessUnknown(
      context.each(roots, (root, inner) => inner.value(root)),
      undefined,
    );
    for (const name of pass.envReads) findings.readByFiles.add(name);
    const search = new KeySearch(context);
    const schema = parent.settings.validate && jsonSchemaOf(parent.settings);
    for (const name of names) {
      const words = name.slice(start).split('_').filter(Boolean);
      const declared = schema && declaredPartsFor(words, [], schema);
      if (declared) findings.spellings.set(name, declared.join('__'));
      for (const root of roots) {
        const parts = yield* unlessUnknown(search.partsFor(root, words), undefined);
        if (parts) findings.spellings.set(name, parts.join('__'));
      }
    }
  });
  return findings;
}

/** As `KeySearch`, among the keys that the schema declares under `keys`. */
function declaredPartsFor(words: readonly string[], keys: readonly string[], schema: JsonSchema): string[] | undefined {
  if (words.length === 0) return [];
  const names = new EnvNames(schema.keysAt(keys));
  for (let count = words.length; count > 0; count--) {
    const name = words.slice(0, count).join('_');
    const [key] = names.keysFor(name);
    const inner = key === undefined ? undefined : declaredPartsFor(words.slice(count), [...keys, key], schema);
    if (inner) return [name, ...inner];
  }
  return undefined;
}

/** Finds a key path for the words of a name, wherever its underscores stand. */
class KeySearch {
  private readonly holders = new Map<Term, { entries: Entries; names: EnvNames }>();

  constructor(private readonly context: Context) {}

  /** The parts of the right name, or `undefined` if the words fit no key. */
  *partsFor(term: Term, words: readonly string[]): Work<string[] | undefined> {
    const { entries, names } = yield* this.holderOf(term);
    for (let count = words.length; count > 0; count--) {
      const [name, rest] = [words.slice(0, count).join('_'), words.slice(count)];
      const [key] = names.keysFor(name);
      if (key === undefined) continue;
      if (rest.length === 0) return [name];
      const inner = yield* unlessUnknown(this.partsFor(entries[key], rest), undefined);
      if (inner) return [name, ...inner];
      if (rest.join() === 'FILE') return [`${name}_FILE`];
    }
    return undefined;
  }

  private *holderOf(term: Term): Work<{ entries: Entries; names: EnvNames }> {
    let holder = this.holders.get(term);
    if (holder) return holder;
    const { context } = this;
    const { target, call } = yield* reachTarget(term, context);
    const { args, first } = call ? yield* argumentsOf(call, context) : { args: [target], first: 0 };
    const collection = first < 0 ? args : yield* context.layer(yield* reach(args[first], context));
    const entries = copyGiven(entriesOf(collection) ?? itemsOf(collection) ?? {}, context);
    const keys = Object.keys(entries).filter((key) => !isRemoved(entries[key]));
    this.holders.set(term, (holder = { entries, names: new EnvNames(keys) }));
    return holder;
  }
}
