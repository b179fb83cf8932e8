import { ChangedCall } from '../../tags/fill/call-in.js';
import { Secret } from '../../tags/import/secret.js';
import { everythingIn, fitsInText, isMapping, setKey, type Entries } from '../../tags/keys/mapping.js';
import { isKept, KeptTag } from '../../tags/plain/kept.js';
import { opt } from '../../tags/variables/opt.js';
import type { Source } from '../../tags/vocabulary/tag.js';
import { sourceOf } from '../../tags/vocabulary/template.js';
import {
  ABSENT,
  Control,
  Deferred,
  keyAsWritten,
  List,
  Mapping,
  Node,
  Scalar,
  Supplied,
  Unfinished,
  type Term,
  type VariableTrace,
} from '../../tags/vocabulary/term.js';
import { Thunk } from '../../tags/vocabulary/thunk.js';
import { outcomeOf } from '../core/load/origins.js';
import { MASK, type Secrets } from '../core/problems/secrets.js';
import { dump } from '../dump/dump.js';
import { variablesInside } from './operands.js';
import { printable } from './printable.js';

const MAX_BRIEF_LENGTH = 60;

/** Turns the nodes of a dry, traced pass into values to print. Calls stay as they were written, and secrets are masked. */
export class Display {
  private readonly shown = new Map<Node, unknown>();
  private readonly tainted = new Map<Node, boolean>();

  /** Without `secrets`, nothing is masked. */
  constructor(private readonly secrets: Secrets | undefined) {}

  /** The value of `term`. A term that is no node has no history, so `node`, the nearest node above it, says whether it is secret. */
  valueOf({ term, node }: { term: Term; node: Term }): unknown {
    const value = !(term instanceof Node) && this.isTainted(node) ? MASK : this.show(term);
    return value === ABSENT ? undefined : value;
  }

  /** A node as its file has it, in a few words. */
  brief(node: Node): string {
    if (node instanceof Mapping || node instanceof Unfinished) return 'a mapping';
    if (node instanceof Supplied) return this.brief(node.supplier);
    if (node instanceof List) return `a list of ${node.items.length}`;
    if (node instanceof Control) return node.effect === 'reset' ? '!reset' : 'nothing';
    const text = this.textOf(node);
    return text.length > MAX_BRIEF_LENGTH ? `${text.slice(0, MAX_BRIEF_LENGTH)}…` : text;
  }

  private textOf(node: Node): string {
    if (!(node instanceof Deferred)) return oneLine((node as Scalar).value);
    if (!node.place.scope.source.setBy) return written(node);
    // No file wrote the value of an override, so the value itself is shown.
    return outcomeOf(node) && !this.isTainted(node) ? oneLine(outcomeOf(node)?.term) : MASK;
  }

  protected show(term: Term): unknown {
    if (!(term instanceof Node)) return term;
    if (!this.shown.has(term)) {
      this.shown.set(term, '(a loop)');
      this.shown.set(term, this.showNode(term));
    }
    return this.shown.get(term);
  }

  private showNode(node: Node): unknown {
    if (node instanceof Scalar) return this.isTainted(node) ? MASK : node.value;
    if (node instanceof Control) return this.show(node.content);
    if (node instanceof List) return node.items.map((item) => this.show(item)).filter((item) => item !== ABSENT);
    if (node instanceof Mapping)
      return node.call && outcomeOf(node.call) ? this.show(node.call) : this.showEntries(node.entries, node);

    const deferred = node as Deferred;
    const outcome = outcomeOf(deferred);
    if (!outcome) return this.unknown(deferred);
    if (isKept(outcome.term) && deferred.content instanceof Node)
      return this.kept(outcome.term.tag, this.show(deferred.content));
    return !(outcome.term instanceof Node) && this.isTainted(node) ? MASK : this.show(outcome.term);
  }

  protected kept(tag: string, content: unknown): KeptTag {
    return new KeptTag(tag, content);
  }

  /** What is shown of a node that has no value without running code. */
  protected unknown(node: Deferred): unknown {
    if (node instanceof Unfinished) return { ...this.showEntries(node.own), '<<': UNKNOWN };
    if (!(node instanceof ChangedCall)) return written(node);
    return written({ written: new Thunk(`!fill:${node.call.path}`, printable(this.show(node.call.parameters))) });
  }

  private showEntries(entries: Entries, holder?: Mapping): Entries {
    const shown: Entries = {};
    for (const [key, term] of Object.entries(entries)) {
      const value = this.show(term);
      if (value === ABSENT) continue;
      const asWritten = keyAsWritten(holder, key);
      setKey(shown, asWritten !== key && this.mentionsSecret(key) ? asWritten : key, value);
    }
    return shown;
  }

  /** Whether a value is, or was built from, one from the environment. */
  private isTainted(term: Term): boolean {
    if (!this.secrets || !(term instanceof Node)) return false;
    if (!this.tainted.has(term)) {
      this.tainted.set(term, false);
      this.tainted.set(term, this.isTaintedNode(term));
    }
    return this.tainted.get(term) ?? false;
  }

  private isTaintedNode(node: Node): boolean {
    if (node instanceof Control) return this.isTainted(node.content);
    if (node instanceof Supplied) return this.isTainted(node.supplier);
    if (!(node instanceof Deferred)) return false;
    if (node instanceof Secret || node.place.scope.source.setBy?.isSecret) return true;
    if (node.role === 'leaf' && this.isTainted(node.content)) return true;
    return (
      this.isTainted(outcomeOf(node)?.term) ||
      supplying(node.traces ?? []).some((trace) => this.isTaintedTrace(trace, node))
    );
  }

  private isTaintedTrace({ choice, term }: VariableTrace, { place }: Node): boolean {
    const source = sourceOf(choice);
    // An option that an import passed to its file, as in `${file(a.yml), k=v}`, may have been built from the environment.
    const isInlineOpt = source === opt && place.scope.importedAt !== undefined && this.holdsSecret(term);
    return source?.isSecret === true || isInlineOpt || this.isTainted(term);
  }

  private holdsSecret(value: unknown): boolean {
    const keysOf = (part: unknown): unknown[] => (isMapping(part) ? Object.keys(part) : [part]);
    return [...everythingIn(value)]
      .flatMap(keysOf)
      .some((part) => fitsInText(part) && this.mentionsSecret(String(part)));
  }

  private mentionsSecret(text: string): boolean {
    return this.secrets?.occursIn(text) ?? false;
  }
}

const UNKNOWN = '(known only when code runs)';

function written({ written: form }: Pick<Deferred, 'written'>): string {
  return typeof form === 'string' ? form : form ? dump(form, { flowLevel: 0, lineWidth: -1 }).trimEnd() : UNKNOWN;
}

function oneLine(value: unknown): string {
  return JSON.stringify(printable(value)) ?? String(value);
}

/** Leaves out variables that only said where to look, as `env:STAGE` does in `${self:sizes.${env:STAGE}}`. */
function supplying(traces: VariableTrace[]): VariableTrace[] {
  const isLookUp = (source?: Source): boolean => source?.readsRoot ?? source?.role === 'structure';
  const pointers = new Set(traces.flatMap(({ choice }) => (isLookUp(sourceOf(choice)) ? variablesInside(choice) : [])));
  return traces.filter(({ variable }) => !pointers.has(variable));
}
