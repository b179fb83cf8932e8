import path from 'node:path';
import { isMapping } from '../../../tags/keys/mapping.js';
import { isKept } from '../../../tags/plain/kept.js';
import { self } from '../../../tags/variables/self.js';
import { SKIPPED } from '../../../tags/vocabulary/fault.js';
import { keysTo } from '../../../tags/vocabulary/place.js';
import { escapeControls } from '../../core/problems/format.js';
import { dump } from '../../dump/dump.js';
import type { Explanation } from '../../inspect/explain.js';
import { printable } from '../../inspect/printable.js';
import { stageName } from '../project/stages.js';
import { MANUAL } from './manual.js';
import type { OpenProjects, Stage } from './open-projects.js';
import { dataPathAt, explainAt, queryAtCursor, selfAddress, type Cursor } from './query.js';
import { wordAt } from './word-at-cursor.js';

/** Markdown about what is under a cursor. */
export function hover(projects: OpenProjects, cursor: Cursor): string | undefined {
  const [stage] = projects.stagesOf(cursor.file);
  if (!stage) return undefined;
  const dataPath = dataPathAt(cursor);
  if (dataPath === undefined) return tagAt(cursor) ?? valueAt(projects, cursor);
  const about = projects.withTypes(stage, ({ data }) => data.about(dataPath));
  return about
    ? `${fenced('typescript', about.signatures.slice(0, 8).join('\n'))}\n\n${about.doc}`.trimEnd()
    : MANUAL['!fill'];
}

function tagAt({ text, offset }: Cursor): string | undefined {
  const end = offset + (/^!*[\w/]*/.exec(text.content.slice(offset, offset + 40))?.[0].length ?? 0);
  const word = wordAt(text.content, end);
  if (word?.kind !== 'tag') return undefined;
  const name = word.typed.replace(/^!!import/, '!import') + (text.content[end] === ':' ? ':' : '');
  return Object.hasOwn(MANUAL, name) ? `\`${name}\` ${MANUAL[name]}` : undefined;
}

/** The merged value and its steps, once for each set of stages that agree on them. */
function valueAt(projects: OpenProjects, cursor: Cursor): string | undefined {
  const isOnKey = cursor.text.locate(cursor.offset)?.isOnKey;
  const answers = queryAtCursor(projects, cursor, function* ({ place, reference, pass }, context) {
    if (!reference && !isOnKey) throw SKIPPED;
    const address =
      reference?.source === self ? yield* selfAddress(reference, context) : { base: keysTo(place), keys: [] };
    return { keyPath: [...address.base, ...address.keys].join('.'), ...(yield* explainAt(address, context, pass)) };
  });
  const byText = new Map<string, Set<Stage>>();
  for (const { stage, answer } of answers) {
    const text = markdownOf(answer, path.dirname(stage.project.manifest));
    byText.set(text, (byText.get(text) ?? new Set<Stage>()).add(stage));
  }
  const isEverywhere =
    byText.size === 1 && new Set(answers.map(({ stage }) => stage)).size === projects.stagesOf(cursor.file).length;
  const heading = (stages: Set<Stage>): string =>
    isEverywhere ? '' : `${code([...stages].map(({ opt }) => stageName(opt)).join(', '))}\n\n`;
  return [...byText].map(([text, stages]) => heading(stages) + text).join('\n\n---\n\n') || undefined;
}

function markdownOf({ keyPath, value, steps }: Explanation & { keyPath: string }, folder: string): string {
  const shown = dump(
    { [keyPath]: sample(printable(value), { left: 60 }) },
    { noRefs: true, skipInvalid: true, lineWidth: -1 },
  );
  const lines = steps
    .slice(0, 20)
    .map(({ file = '', line, message }) => `- ${code(`${path.relative(folder, file)}:${line}`)} ${code(message)}`);
  // What is unknown stands as it was written, and is not the text that `dump` takes it for.
  return `${fenced('yaml', shown.replace(/(?<=[:-] )!!str /g, '').trimEnd())}\n\n${lines.join('\n')}`;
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

/** More backticks than the text has in a row, so that nothing in it is taken for Markdown. */
const ticksFor = (text: string, least: number): string =>
  '`'.repeat(Math.max(least, ...(text.match(/`+/g) ?? []).map(({ length }) => length + 1)));
const fenced = (language: string, text: string): string =>
  `${ticksFor(text, 3)}${language}\n${text}\n${ticksFor(text, 3)}`;
function code(text: string): string {
  const padded = escapeControls(text.includes('`') ? ` ${text} ` : text);
  return ticksFor(text, 1) + padded + ticksFor(text, 1);
}
