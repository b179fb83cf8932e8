import path from 'node:path';
import { isMapping } from '../../../tags/keys/mapping.js';
import { isKept } from '../../../tags/plain/kept.js';
import { self } from '../../../tags/variables/self.js';
import { keysTo } from '../../../tags/vocabulary/place.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import type { Work } from '../../../tags/vocabulary/work.js';
import { dump } from '../../dump/dump.js';
import type { Explanation } from '../../inspect/explain.js';
import { printable } from '../../inspect/printable.js';
import { stageName } from '../project/stages.js';
import { anchorAt, sourceOfAnchor } from './anchors.js';
import type { FileView } from './buffers.js';
import { aboutType, expectedAt } from './declared-types.js';
import { MANUAL } from './manual.js';
import { paragraphs, type Markup } from './markup.js';
import type { Stage } from './open-project.js';
import type { OpenProjects } from './open-projects.js';
import {
  dataPathAt,
  explainAt,
  queryAtCursor,
  selfAddress,
  type Address,
  type Cursor,
  type CursorUse,
  type StageAnswer,
} from './query.js';
import { wordAt } from './word-at-cursor.js';

/** What there is to say about the text under a cursor. */
export function hover(projects: OpenProjects, cursor: Cursor, markup: Markup): string | undefined {
  const [stage] = projects.stagesOf(cursor.file);
  if (!stage) return undefined;
  const dataPath = dataPathAt(cursor);
  if (dataPath === undefined)
    return aboutTag(cursor, markup) ?? aboutAnchor(projects, cursor, markup) ?? aboutValue(projects, cursor, markup);
  const about = stage.project.types.use(({ data }) => data.about(dataPath));
  if (!about) return markup.markdown(MANUAL['!fill']);
  return paragraphs(markup.block('typescript', about.signatures.slice(0, 8).join('\n')), markup.markdown(about.doc));
}

function aboutTag({ text, offset }: Cursor, markup: Markup): string | undefined {
  const end = offset + (/^!*[\w/]*/.exec(text.content.slice(offset, offset + 40))?.[0].length ?? 0);
  const word = wordAt(text, end);
  if (word?.kind !== 'tag') return undefined;
  const name = word.typed.replace(/^!!import/, '!import') + (text.content[end] === ':' ? ':' : '');
  return Object.hasOwn(MANUAL, name) ? `${markup.code(name)} ${markup.markdown(MANUAL[name])}` : undefined;
}

function aboutAnchor({ buffers }: OpenProjects, { file, position }: Cursor, markup: Markup): string | undefined {
  const text = buffers.view().textOf(file);
  const anchor = anchorAt(text, position)?.anchor;
  if (!anchor) return undefined;
  const line = text.range(anchor).start.line + 1;
  return paragraphs(
    markup.block('yaml', sourceOfAnchor(anchor, text)),
    `${markup.code(`&${anchor.name}`)} is on line ${line}.`,
  );
}

/** A value and its steps, as the editor numbers their lines. */
interface ExplainedValue extends Explanation {
  readonly keys: Address['base'];
  readonly view: FileView;
}

/** The merged value and its steps, once for each set of stages that agree on them. */
function aboutValue(projects: OpenProjects, cursor: Cursor, markup: Markup): string | undefined {
  const merged = queryAtCursor(projects, cursor, mergedValue).filter(({ answer }) => answer);
  const answers = merged.length > 0 ? merged : queryAtCursor(projects, cursor, ownValue);
  const byText = new Map<string, Set<Stage>>();
  for (const { stage, answer, isEarlier } of answers) {
    if (!answer) continue;
    const text = paragraphs(
      written(answer, path.dirname(stage.project.settings.manifest), markup),
      isEarlier ? 'This is the value before the last edits, which have an error.' : undefined,
      merged.length === 0 ? 'This is the value as it is written here. The merged value is not known.' : undefined,
    );
    byText.set(text, (byText.get(text) ?? new Set<Stage>()).add(stage));
  }
  const isShared = projects.isShared(cursor.file);
  const nameOf = ({ project, opt }: Stage): string => {
    const entry = isShared ? projects.nameOf(project.settings.entry) : '';
    return [entry, !isShared || project.stages.length > 1 ? stageName(opt) : ''].filter(Boolean).join(': ');
  };
  const sections = [...byText].map(([text, stages]) => {
    const isEverywhere = byText.size === 1 && stages.size === projects.stagesOf(cursor.file).length;
    return paragraphs(isEverywhere ? undefined : markup.code([...stages].map(nameOf).join(', ')), text);
  });
  return [typeOf(answers, markup), ...sections].filter(Boolean).join('\n\n---\n\n') || undefined;
}

/** The declared type of a key, from the first stage that has one. */
function typeOf(answers: readonly StageAnswer<ExplainedValue | undefined>[], markup: Markup): string | undefined {
  for (const { stage, answer } of answers) {
    const expected = answer && expectedAt(stage, answer.view, answer.keys);
    if (expected && answer.keys.length > 0) return aboutType(String(answer.keys.at(-1)), expected, markup);
  }
  return undefined;
}

function* mergedValue(use: CursorUse, context: Context): Work<ExplainedValue | undefined> {
  const { place, reference, isOnKey } = use;
  if (!reference && !isOnKey) return undefined;
  const address =
    reference?.source === self ? yield* selfAddress(reference, context) : { base: keysTo(place), keys: [] };
  const explanation = yield* explainAt(place.scope.root.term, address, context, use.traced.pass);
  return inEditor(explanation, [...address.base, ...address.keys], use.traced.view);
}

/** For a key that a later layer replaces with its whole section, or whose merge cannot be followed. */
function* ownValue({ term, place, isOnKey, traced }: CursorUse, context: Context): Work<ExplainedValue | undefined> {
  if (!isOnKey) return undefined;
  const explanation = yield* explainAt(term, { base: [], keys: [] }, context, traced.pass);
  return inEditor(explanation, keysTo(place), traced.view);
}

function inEditor({ value, steps }: Explanation, keys: Address['base'], view: FileView): ExplainedValue {
  const shown = steps.slice(0, 20).map((step) => {
    const { file, line } = step;
    return file && line ? { ...step, line: view.textOf(file).lineInEditor(line) } : step;
  });
  return { keys, view, value, steps: shown };
}

function written({ keys, value, steps }: ExplainedValue, folder: string, markup: Markup): string {
  const lines = steps.map(({ file, line, message }) => {
    const place = file && line ? `${markup.code(`${path.relative(folder, file)}:${line}`)} ` : '';
    return `- ${place}${markup.code(message)}`;
  });
  return paragraphs(markup.block('yaml', yamlOf(keys.join('.'), value)), lines.join('\n'));
}

/** A key with the start of its value. */
export function yamlOf(key: string, value: unknown): string {
  const shown = sample(printable(value), { left: 60 });
  const yaml = dump(key === '' ? shown : { [key]: shown }, { noRefs: true, skipInvalid: true, lineWidth: -1 });
  // An unknown value is shown as it was written. `dump` takes that for text, and would mark it with `!!str`.
  return yaml.replace(/(?<=[:-] )!!str /g, '').trimEnd();
}

/** The start of a value that may be huge. */
function sample(value: unknown, room: { left: number }): unknown {
  room.left--;
  if (typeof value === 'string') return value.length > 500 ? `${value.slice(0, 500)}…` : value;
  if (isKept(value)) return value.tag;
  if (!Array.isArray(value) && !isMapping(value)) return value ?? null;
  const entries: [string, unknown][] = [];
  for (const [key, inner] of Object.entries(value)) {
    entries.push(room.left > 0 ? [key, sample(inner, room)] : ['…', '…']);
    if (room.left <= 0 && entries.at(-1)?.[0] === '…') break;
  }
  return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}
