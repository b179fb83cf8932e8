import { ChangedCall } from '../../tags/fill/call-in.js';
import { isMapping } from '../../tags/keys/mapping.js';
import type { KeptTag } from '../../tags/plain/kept.js';
import { looksLikeSyntax } from '../../tags/plain/text.js';
import type { Call } from '../../tags/vocabulary/tag.js';
import { Node, Scalar, Unfinished, type Deferred, type Term } from '../../tags/vocabulary/term.js';
import { isThunk, TEXT, Thunk } from '../../tags/vocabulary/thunk.js';
import { chosenPart } from '../core/load/roots.js';
import { runAsync, type Operation } from '../core/resolve/run.js';
import { acceptOptions, BOOLEAN } from '../core/settings/accept-options.js';
import type { Path } from '../core/settings/options.js';
import { dump } from '../dump/dump.js';
import type { DisplayOptions } from './display-options.js';
import { Display } from './display.js';
import { dryOperation, evaluateKnown, isOnlyMissing } from './dry-run.js';
import { printable } from './printable.js';
import { refuseTooLarge } from './size.js';

/**
 * The merged configuration as YAML, with values from the environment and secret files masked, for a program to log.
 * Like `check`, it runs none of your code, so calls are shown as they were written.
 */
export async function show(file: Path, options?: DisplayOptions): Promise<string> {
  return runAsync(showOperation(file, acceptOptions(options, { reveal: BOOLEAN, anyEnv: BOOLEAN })));
}

/** @internal */
export function showOperation(file: Path, options: DisplayOptions): Operation<string> {
  return dryOperation(file, options, {
    mode: { isTraced: true, ignores: isOnlyMissing },
    *work(roots, context, pass) {
      const terms: Term[] = [];
      for (const root of roots) terms.push(yield* chosenPart(root, pass.settings, context));
      yield* evaluateKnown(terms, context);
      const display = new YamlDisplay(options.reveal ? undefined : pass.secrets);
      const documents = terms.map((term) => display.valueOf({ term, node: term }) ?? null);
      refuseTooLarge(documents.length === 1 ? documents[0] : documents, pass.settings.limits);
      return documents.map((document) => dump(document, { noRefs: true })).join('---\n');
    },
  });
}

/** Shows what is unknown as YAML: a variable as it was written, and a call with its arguments as they were merged. */
class YamlDisplay extends Display {
  protected override unknown(node: Deferred): unknown {
    const { written, content } = node;
    if (node instanceof Unfinished || (written === undefined && !(node instanceof ChangedCall)))
      return super.unknown(node);
    if (node instanceof ChangedCall) return this.call(node.call);
    if (typeof written === 'string') return new Thunk(TEXT, written);
    const shown = content instanceof Node && node.role === 'leaf' ? this.show(content) : written?.content;
    return new Thunk(
      written?.tag ?? '',
      isMapping(shown) || Array.isArray(shown) || typeof shown === 'string' ? shown : written?.content,
    );
  }

  /** Text under a kept tag cannot have `!!str` as well. `dump` escapes it instead. */
  protected override kept(tag: string, content: unknown): KeptTag {
    return super.kept(tag, isThunk(content) && content.tag === '!!str' ? content.content : content);
  }

  private call({ path, parameters, ...flags }: Call): Thunk {
    const args = this.show(parameters) as unknown[];
    const given = Object.entries(flags).filter(([, flag]) => flag !== undefined);
    if (given.length > 0) return new Thunk('!fill', { path, parameters: args, ...Object.fromEntries(given) });
    return new Thunk(`!fill:${path}`, args.length === 1 && isMapping(args[0]) ? args[0] : args);
  }

  protected override show(term: Term): unknown {
    const shown = super.show(term);
    // An option of the caller's may be an instance or a function, which YAML cannot hold.
    if (!(term instanceof Node) || term instanceof Scalar) return asText(printable(shown));
    return shown;
  }
}

/** Tags each string that looks like syntax with `!!str`. `dump` does that itself only for a value with no thunk in it. */
function asText(value: unknown, copies = new Map<unknown, unknown>()): unknown {
  if (typeof value === 'string') return looksLikeSyntax(value) ? new Thunk('!!str', value) : value;
  if (!Array.isArray(value) && !isMapping(value)) return value;
  if (!copies.has(value)) {
    const entries = Object.entries(value).map(([key, inner]) => [key, asText(inner, copies)] as const);
    copies.set(value, Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries));
  }
  return copies.get(value);
}
