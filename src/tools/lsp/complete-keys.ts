import { CompletionItemKind } from 'vscode-languageserver/node';
import { holderAsWritten } from '../../../tags/variables/relative.js';
import { keysTo, type Place } from '../../../tags/vocabulary/place.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import { entriesOf, isReset, Node, Scalar } from '../../../tags/vocabulary/term.js';
import { unlessUnknown, type Work } from '../../../tags/vocabulary/work.js';
import { isFromVariables } from '../../core/folder/variable-map.js';
import { originsOf } from '../../core/load/origins.js';
import { dump } from '../../dump/dump.js';
import { Display } from '../../inspect/display.js';
import type { FileView } from './buffers.js';
import { aboutType, expectedAt } from './declared-types.js';
import { yamlOf } from './hover.js';
import { paragraphs } from './markup.js';
import { PLACEHOLDER, type CompletionRequest, type Offer } from './offer.js';
import type { Stage } from './open-project.js';
import { queryStage, writtenChild, type BoundValue, type Cursor, type TracedStage } from './query.js';
import { isJson, linesOf, withoutComment, withWord } from './syntax-repair.js';
import { writtenKeys } from './text.js';
import type { WordAtCursor } from './word-at-cursor.js';

/** A key that a layer under the cursor's mapping sets. */
interface EarlierKey {
  readonly value: unknown;
  readonly brief: string;
  readonly comment: string;
}

/** The mapping or list that holds the placeholder. */
interface Holder {
  readonly keys: readonly (string | number)[];
  /** The placeholder's own key or index. */
  readonly key: string | number;
  /** The keys that are written in it already. */
  readonly own: readonly string[];
  readonly earlier: ReadonlyMap<string, EarlierKey>;
  readonly view: FileView;
  /** Whether the layers could be followed. */
  readonly isComplete: boolean;
}

/** The keys that the layers under the cursor's mapping set, and those that its type declares. */
export function keys({ word, cursor, stages, markup }: CompletionRequest): Offer[] {
  const { file, text } = cursor;
  const { opening, closing, colon, end } = surroundingsOf(word, cursor);
  const placeholder = `"${PLACEHOLDER}":${colon ? '' : ' "text"'}`;
  const edited = withWord(file, text.content, word.start - opening.length, end + colon.length, placeholder);
  function written(name: string): string {
    // The editor has closed the quote, and the colon can only follow it.
    if (closing) return name;
    return (opening ? name + opening : spelling(name, file)) + (colon ? '' : ': ');
  }
  if (edited === undefined) return [];

  return stages.flatMap((stage) => {
    const holder = holderIn(stage, file, edited, ({ place }) => place.key === PLACEHOLDER);
    if (!holder) return [];
    const declared = new Map(expectedAt(stage, holder.view, holder.keys)?.keys.map((key) => [key.name, key]));
    const names = new Set([...holder.earlier.keys(), ...declared.keys()]);
    return [...names]
      .filter((name) => !holder.own.includes(name))
      .map((name) => {
        const [earlier, declaration] = [holder.earlier.get(name), declared.get(name)];
        return {
          label: name,
          kind: CompletionItemKind.Property,
          text: written(name),
          detail: earlier?.brief ?? declaration?.type,
          documentation: paragraphs(
            earlier && markup.text(earlier.comment),
            earlier && markup.block('yaml', yamlOf(name, earlier.value)),
            declaration && aboutType(name, declaration, markup),
          ),
        };
      });
  });
}

/** The values of a union or a boolean, where the type says so or the layer under the cursor has a boolean. */
export function values({ word, cursor, stages }: CompletionRequest): Offer[] {
  const { file, text } = cursor;
  const { opening, closing, end } = surroundingsOf(word, cursor);
  const edited = withWord(file, text.content, word.start - opening.length, end, `"${PLACEHOLDER}"`);
  if (edited === undefined) return [];

  return stages.flatMap((stage) => {
    const holder = holderIn(stage, file, edited, ({ term }) => term instanceof Scalar && term.value === PLACEHOLDER);
    if (!holder) return [];
    const isBoolean = typeof holder.earlier.get(String(holder.key))?.value === 'boolean';
    const declared = expectedAt(stage, holder.view, [...holder.keys, holder.key])?.values;
    const choices = declared ?? (isBoolean ? [true, false] : []);
    return choices
      .filter((value) => !opening || typeof value === 'string')
      .map((value) => ({
        label: String(value),
        kind: CompletionItemKind.EnumMember,
        text: opening ? String(value) + (closing ? '' : opening) : spelling(value, file),
      }));
  });
}

/** The quotes around a word, where the word ends with them, and the colon after it. Each text may be empty. */
function surroundingsOf(
  { start }: WordAtCursor,
  { text, offset }: Cursor,
): Record<'opening' | 'closing' | 'colon', string> & { end: number } {
  const opening = /["']/.exec(text.content.charAt(start - 1))?.[0] ?? '';
  const pattern = new RegExp(`^([\\w$./+-]*)(${opening}|)( *:|)`);
  const [, rest, closing, colon] = pattern.exec(text.content.slice(offset)) as RegExpExecArray;
  return { opening, closing, colon, end: offset + rest.length + closing.length };
}

/** A key or a scalar, in quotes if it needs them here or inside brackets. */
function spelling(value: unknown, file: string): string {
  const needsQuotes = isJson(file) || (typeof value === 'string' && /[\n,[\]{}]/.test(value));
  return needsQuotes ? JSON.stringify(value) : dump(value, { lineWidth: -1 }).trimEnd();
}

/** If an error in another file hides the layers, the last good version of the other files is tried. */
function holderIn(
  stage: Stage,
  file: string,
  edited: string,
  isCursor: (value: BoundValue) => boolean,
): Holder | undefined {
  let found: Holder | undefined;
  for (const view of stage.project.viewsWith(file, edited)) {
    const holder = queryStage(stage, view, function* (traced, context) {
      const place = traced.bound.find(isCursor)?.place;
      return place && (yield* holderOf(place, traced, context));
    });
    if (holder?.isComplete) return holder;
    found ??= holder;
  }
  return found;
}

function* holderOf(place: Place, traced: TracedStage, context: Context): Work<Holder | undefined> {
  const { parent, scope } = place;
  if (!parent) return undefined;
  const keys = keysTo(parent);
  const own = [...(traced.view.textOf(scope.real ?? '').nodeOf(parent)?.children ?? [])].map(([key]) => key);
  const layers = yield* unlessUnknown(layersAt(keys, place, context), undefined);

  const display = new Display(traced.pass.secrets);
  const earlier = new Map<string, EarlierKey>();
  for (const layer of layersUnder(layers ?? [], parent)) {
    for (const [key, term] of Object.entries(entriesOf(layer) ?? {})) {
      if (isReset(term)) earlier.delete(key);
      if (!(term instanceof Node) || isReset(term) || !context.maySuggest(key)) continue;
      const comment = commentAbove(layer.place.child(key), traced.view) || (earlier.get(key)?.comment ?? '');
      earlier.set(key, { value: display.valueOf({ term, node: term }), brief: display.brief(term), comment });
    }
  }
  return { keys, key: place.key, own, earlier, view: traced.view, isComplete: layers !== undefined };
}

/** The mappings that are merged at some keys, earliest first. */
function* layersAt(keys: Holder['keys'], place: Place, context: Context): Work<Node[]> {
  let term = place.scope.root.term;
  for (const key of keys) term = yield* writtenChild(term, key, context);
  return originsOf(yield* context.layer(yield* holderAsWritten(term, place.key, context)), 'kept');
}

/** In a config/ folder, the map of variables lies over every file, although it sets nothing in the editor. */
function layersUnder(layers: readonly Node[], own: Place): readonly Node[] {
  if (isFromVariables(own)) return layers;
  const index = layers.findIndex(
    ({ place }) => place.scope === own.scope && writtenKeys(place).join() === writtenKeys(own).join(),
  );
  return layers.slice(0, Math.max(0, index));
}

/** The comment lines directly above a key, or else the comment at the end of its line. */
function commentAbove(place: Place, view: FileView): string {
  const text = view.textOf(place.scope.real ?? '');
  const key = place.scope.source.setBy ? undefined : text.nodeOf(place)?.key;
  if (!key) return '';
  const above = linesOf(text.slice({ start: Math.max(0, key.start - 2000), end: key.start }));
  if (above.pop()?.trim()) return '';
  const comments = above.slice(above.findLastIndex((line) => !/^\s*(?:#|\/\/)/.test(line)) + 1);
  const [line] = linesOf(text.slice({ start: key.start, end: key.start + 500 }));
  if (comments.length === 0) comments.push(line.slice(withoutComment(line).length));
  return comments
    .map((comment) => comment.replace(/^\s*(?:#+|\/\/) ?/, ''))
    .join('\n')
    .replace(/yaml-fill-ignore\s*$/, '')
    .trim();
}
