import { callIn } from '../../../tags/fill/call-in.js';
import { readSelector } from '../../../tags/keys/brackets.js';
import { splitPath } from '../../../tags/keys/key-path.js';
import { reach } from '../../../tags/merge/reach.js';
import { file as fileSource } from '../../../tags/variables/file.js';
import { requestOf } from '../../../tags/variables/interpolate.js';
import { self } from '../../../tags/variables/self.js';
import { SKIPPED } from '../../../tags/vocabulary/fault.js';
import { keysTo, type Place } from '../../../tags/vocabulary/place.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import type { Template } from '../../../tags/vocabulary/template.js';
import {
  ABSENT,
  Deferred,
  entriesOf,
  itemsOf,
  keyAsWritten,
  Mapping,
  Node,
  tagOf,
  type Term,
} from '../../../tags/vocabulary/term.js';
import { unlessUnknown, type Work } from '../../../tags/vocabulary/work.js';
import { originsOf } from '../../core/load/origins.js';
import type { Outline } from '../../core/parse/outline-node.js';
import { dotenvOverrides, usesInDotenv, type DotenvOverride } from './dotenv-uses.js';
import { importPathOf, isImport, targetsOfImport, targetsOfVariable, type FileTarget } from './file-targets.js';
import type { KeyGroup, KeyGroups, KeyUse } from './key-groups.js';
import { collectionAt, eachKnown, startOfAddress, writtenChild, type BoundValue, type TracedStage } from './query.js';
import { referencesIn, type Span, type Text, type WrittenReference } from './text.js';

/** A key path as it is written in a variable or after the `#` of an import. */
interface WrittenPath {
  readonly file: string;
  /** Where it starts in the file, and the variable or the path that it is in. */
  readonly start: number;
  readonly shown: Span;
  /** With its variables resolved, or as far as the first that is unknown. */
  readonly address: string;
}

/** The mapping or list that the start of a written path leads to, and what else is known of the key in it. */
type Lookup = (before: string, context: Context) => Work<Partial<KeyGroup> & { holder: Term }>;

const BUILT_FROM_VARIABLE = 'may read it by a path that is built from a variable';

/** Finds each use of keys of one name in one stage, and adds to `groups` which of them are the same key. */
export class KeySearch {
  private readonly seen = new Set<Term>();
  private readonly dotenv: readonly DotenvOverride[];

  constructor(
    private readonly name: string,
    private readonly groups: KeyGroups,
    /** Tells the key paths of this entry from those of another. */
    private readonly entry: string,
    private readonly traced: TracedStage,
  ) {
    this.dotenv = dotenvOverrides(traced.pass.settings, traced.view);
  }

  *run(context: Context): Work<void> {
    const { bound, roots } = this.traced;
    yield* eachKnown(bound, context, (value, inner) => this.addKey(value, inner));
    yield* eachKnown(bound, context, (value, inner) => this.addReaders(value, inner));
    yield* this.addMerges(roots, context);
  }

  /** A key path, made unique in the workspace. */
  pathOf(place: Place, keys = keysTo(place)): string {
    return [`${this.entry}#${this.traced.roots.indexOf(place.scope.root.term)}`, ...keys].join('.');
  }

  /** Keys that have the same key path are one key, even in stages that never meet. */
  private *addKey({ place }: BoundValue, context: Context): Work<void> {
    const { parent, key, scope } = place;
    const node = scope.real === undefined || !parent ? undefined : this.textAt(place).nodeOf(place);
    if (!node || !parent) return;
    if (String(key) === this.name) {
      // The key that an import selects has no key path: its value stands at the import.
      const uses = [this.setter(place), ...usesInDotenv(keysTo(place), this.dotenv)];
      this.groups.add({ uses, paths: place.standsAt ? [] : [this.pathOf(place)] });
    } else if (node.key && readSelector(String(key).replace(/^\+/, ''))?.field === this.name) {
      let list = scope.root.term;
      for (const step of keysTo(parent)) list = yield* writtenChild(list, step, context);
      const ofItems = yield* this.settersInItems(list, context);
      if (ofItems) this.groups.add({ ...ofItems, uses: [{ ...this.setter(place), kind: 'reads' }, ...ofItems.uses] });
    }
  }

  /** Keys that are merged are one key, also through an alias, a reference or the argument of a call. */
  private *addMerges(terms: readonly Term[], context: Context): Work<void> {
    const nodes = terms.filter((term): term is Node => term instanceof Node && !this.seen.has(term));
    for (const node of nodes) this.seen.add(node);
    yield* eachKnown(nodes, context, (node, inner) => this.addMerge(node, inner));
  }

  private *addMerge(node: Node, context: Context): Work<void> {
    const holder = yield* context.layer(yield* reach(node, context));
    const call = yield* callIn(holder, context);
    if (call) return yield* this.addMerges([call.parameters], context);
    this.groups.add(this.settersIn(holder));
    yield* this.addMerges(Object.values(entriesOf(holder) ?? itemsOf(holder) ?? []), context);
  }

  private *addReaders(value: BoundValue, context: Context): Work<void> {
    const { term, place } = value;
    const file = place.scope.real;
    if (file === undefined || !(term instanceof Deferred || `${place.key}`.includes('${') || this.mayBePath(value)))
      return;
    const text = this.textAt(place);
    // The arguments of a short-hand have no outline of their own, and are found in the short-hand's text.
    const node = text.nodeOf(place);
    if (!node) return;
    const isScalar = !node.children && !text.isAlias(node);
    const references = [node.key, isScalar ? node : undefined].flatMap((span) =>
      span ? referencesIn(text, span, context.rules).map((one) => ({ ...one, place })) : [],
    );
    yield* eachKnown(references, context, (reference, inner) => this.addVariable(file, reference, inner));
    if (!isScalar || !this.mayBePath(value)) return;
    const shown = text.innerSpan(node);
    const start = shown.start + text.slice(shown).lastIndexOf('#') + 1;
    for (const target of yield* targetsOfImport(importPathOf(value, this.traced), context)) {
      yield* this.addPath({ file, start, shown, address: target.key ?? '' }, this.inFile(target), context);
    }
  }

  private mayBePath(value: BoundValue): boolean {
    return importPathOf(value, this.traced) !== ABSENT;
  }

  private *addVariable(file: string, written: WrittenReference, context: Context): Work<void> {
    const { reference, variable: shown } = written;
    const { source, address: parts = [] } = reference;
    if (source !== self && source !== fileSource) return;
    const start = written.start + (/^(?:self|.*?\))\s*:\s*["']?/s.exec(reference.written)?.[0].length ?? 0);
    const [request] = yield* unlessUnknown(
      context.each([reference], (one, inner) => requestOf(one, inner)),
      [],
    );
    const path = { file, start, shown, address: request?.address ?? (typeof parts[0] === 'string' ? parts[0] : '') };
    if (source === fileSource) {
      const targets = yield* targetsOfVariable(reference, context);
      for (const target of targets) yield* this.addPath(path, this.inFile(target), context);
      return;
    }
    if (parts.some((part) => typeof part !== 'string')) yield* this.addPossibleReads(path, parts, !request, context);
    yield* this.addPath(path, (before, inner) => this.inRoot(before, inner), context);
  }

  /** Adds each step of a written path that has the name. */
  private *addPath({ file, start, shown, address }: WrittenPath, lookUp: Lookup, context: Context): Work<void> {
    const { content } = this.traced.view.textOf(file);
    for (const { index, before, isField } of stepsNamed(this.name, address)) {
      const { holder, uses = [], paths = [] } = yield* lookUp(before, context);
      // A path into a call reads the call's result, not its argument.
      if (holder === SKIPPED || (yield* callIn(holder, context))) continue;
      const end = index + this.name.length;
      const isLiteral = content.startsWith(address.slice(0, end), start) && content[start + end] !== '$';
      const use: KeyUse = isLiteral
        ? { file, span: { start: start + index, end: start + end }, shown, kind: 'reads' }
        : { file, span: shown, shown, kind: 'reads', obstacle: BUILT_FROM_VARIABLE };
      const setters = isField ? yield* this.settersInItems(holder, context) : this.settersIn(holder);
      this.groups.add({ ...setters, uses: [use, ...uses, ...(setters?.uses ?? [])], paths: isField ? [] : paths });
    }
  }

  private *inRoot(before: string, context: Context): ReturnType<Lookup> {
    const { start, base, keys } = yield* startOfAddress(before, context);
    const paths = [this.pathOf(context.place, [...base, ...keys, this.name])];
    return { holder: yield* collectionAt(start, keys, context), paths };
  }

  private inFile({ found }: FileTarget): Lookup {
    const { name, traced } = this;
    return function* (before, context) {
      const keys = before === '' ? [] : splitPath(before, context.rules.limits);
      const text = traced.view.textOf(found.real);
      const node = text.nodeAt([...keys, name]);
      // A file that reads a key of its own cannot be loaded whole, so the text is asked as well.
      const [holder] = yield* unlessUnknown(
        context.each([found], function* (entry, inner) {
          return yield* collectionAt(yield* inner.load(entry, { as: 'textUnlessKnown', reenters: true }), keys, inner);
        }),
        [],
      );
      return { holder, uses: node ? [setterAt(found.real, text, node, name)] : [] };
    };
  }

  /** With other values of its variables, a path may read any key path that has its shape. */
  private *addPossibleReads(path: WrittenPath, parts: Template, isUnknown: boolean, context: Context): Work<void> {
    const literals = parts.map((part) => (typeof part === 'string' ? part.replace(/\[(\d+)\]/g, '.$1') : undefined));
    const [dots] = /^\.*/.exec(literals[0] ?? '') as RegExpExecArray;
    const { base } = yield* startOfAddress(dots, context);
    literals[0] &&= literals[0].slice(dots.length);
    const shape = literals.map((text) => text?.replace(/\W/g, '\\$&') ?? (isUnknown ? '.*' : '[^.]*'));
    const pattern = new RegExp(`^${shape.join('')}$`);
    const firstComputed = base.length + (literals[0] ?? '').split('.').length - 1;
    const use: KeyUse = { ...path, span: path.shown, kind: 'reads', obstacle: BUILT_FROM_VARIABLE };
    for (const { place } of this.traced.bound) {
      const keys = keysTo(place);
      const index = keys.indexOf(this.name, firstComputed);
      if (index < 0 || base.some((key, at) => key !== keys[at]) || !pattern.test(keys.slice(base.length).join('.')))
        continue;
      this.groups.add({ uses: [use], paths: [this.pathOf(place, keys.slice(0, index + 1))] });
    }
  }

  /** The key in each layer of a merged mapping. */
  private settersIn(holder: Term): Omit<KeyGroup, 'paths'> {
    const layers = originsOf(holder, 'all').filter((layer) => Object.hasOwn(entriesOf(layer) ?? {}, this.name));
    // The field of an item that `+name=value` adds is written in that key.
    const written = layers.filter(({ place }) => !String(place.key).startsWith(`+${this.name}=`));
    const uses = written.map((layer) => this.setter(layer.place.child(keyAsWritten(layer, this.name))));
    return { uses, siblings: Object.keys(entriesOf(holder) ?? {}) };
  }

  private *settersInItems(list: Term, context: Context): Work<Omit<KeyGroup, 'paths'> | undefined> {
    const items = itemsOf(yield* collectionAt(list, [], context));
    const all: Omit<KeyGroup, 'paths'>[] = [];
    for (const item of items ?? []) all.push(this.settersIn(yield* collectionAt(item, [], context)));
    return items && { uses: all.flatMap(({ uses }) => uses), siblings: all.flatMap(({ siblings }) => siblings) };
  }

  private setter(place: Place): KeyUse {
    const { real: file = this.entry, source } = place.scope;
    const text = this.textAt(place);
    const node = source.setBy ? undefined : text.nodeOf(place);
    if (!node) {
      const span = (place.parent && text.nodeOf(place.parent)) ?? { start: 0, end: 0 };
      const obstacle = source.setBy ? `gets it from ${source.setBy.name}` : 'sets it without writing it as a key';
      return { file, span, shown: span, kind: 'sets', obstacle };
    }
    const holder = this.traced.termAt(place.parent);
    const isSyntax =
      isImport(holder) || tagOf(holder) === '!fill' || (holder instanceof Mapping && holder.isPathObject);
    const use = setterAt(file, text, node, this.name);
    return isSyntax ? { ...use, obstacle: 'has it as a field of a tag or a call' } : use;
  }

  private textAt({ scope }: Place): Text {
    return this.traced.view.textOf(scope.real ?? this.entry);
  }
}

/** The key of a written value. */
export function setterAt(file: string, text: Text, node: Outline, name: string): KeyUse {
  const shown = node.key ?? node;
  const inner = text.innerSpan(shown);
  const start = inner.start + (text.content.startsWith(`+${name}=`, inner.start) ? 1 : 0);
  const span = { start, end: start + name.length };
  if (node.key && text.slice(span) === name) return { file, span, shown, kind: 'sets' };
  const obstacle = node.key ? 'sets it by a key that is not plain text' : 'has it as an item of a list';
  return { file, span: inner, shown, kind: 'sets', obstacle };
}

/** Each place in a key path where a name is a key, or the field of `[name=value]`, with the path before it. */
function stepsNamed(name: string, address: string): { index: number; before: string; isField: boolean }[] {
  const escaped = name.replace(/\W/g, '\\$&');
  const steps = new RegExp(
    `(?<=^|\\.)${escaped}(?=$|[.[])|\\[["']?${escaped}(?:["']?\\]|\\s*=[^\\]]*\\])|(\\[[^\\]]*\\])`,
    'g',
  );
  return [...address.matchAll(steps)]
    .filter(([, otherBracket]) => otherBracket === undefined)
    .map(({ 0: step, index }) => ({
      index: index + step.indexOf(name),
      before: address.slice(0, index).replace(/(?<=[^.])\.$/, ''),
      isField: step.startsWith('[') && /^\s*=/.test(step.slice(name.length + 1)),
    }));
}
