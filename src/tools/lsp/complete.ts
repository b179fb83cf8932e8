import path from 'node:path';
import { CompletionItemKind, type CompletionItem } from 'vscode-languageserver/node';
import { callIn } from '../../../tags/fill/call-in.js';
import { builtInSources, builtInTags } from '../../../tags/index.js';
import { select } from '../../../tags/keys/key-path.js';
import { isMarked } from '../../../tags/keys/marks.js';
import { isRemoved } from '../../../tags/merge/layers.js';
import { reach } from '../../../tags/merge/reach.js';
import { startOf } from '../../../tags/variables/self.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import { entriesOf, itemsOf, type Unfinished } from '../../../tags/vocabulary/term.js';
import { unlessUnknown, type Work } from '../../../tags/vocabulary/work.js';
import { disk } from '../../core/platform/disk.js';
import { itemsIn } from '../../core/platform/storage.js';
import { describeOperation } from '../types/describe.js';
import { MANUAL } from './manual.js';
import type { OpenProjects, Stage } from './open-projects.js';
import { queryStage, type Cursor, type TracedStage } from './query.js';
import { savedText } from './saved-text.js';
import { Text } from './text.js';
import { repaired, wordAt, type WordAtCursor } from './word-at-cursor.js';

/** Stands for what is being typed, so that the engine can say where that is. */
const CURSOR_PLACEHOLDER = 'yaml-fill-cursor';

interface Offer {
  /** Where the text that a choice replaces starts. */
  readonly start: number;
  readonly kind: CompletionItemKind;
  readonly names: readonly string[];
  readonly suffix?: string;
}

export function complete(projects: OpenProjects, cursor: Cursor): CompletionItem[] {
  const stages = projects.stagesOf(cursor.file);
  const word = wordAt(cursor.text.content, cursor.offset);
  if (!word || stages.length === 0) return [];
  const { start, kind, names, suffix = '' } = OFFERS[word.kind](word, cursor, stages, projects);
  const range = cursor.text.range(start, cursor.offset);
  return [...new Set(names)].map((name) => ({
    label: word.kind === 'source' ? name.slice(0, -1) : name,
    kind: name.endsWith('/') ? CompletionItemKind.Folder : kind,
    textEdit: { range, newText: name + suffix },
    ...(Object.hasOwn(MANUAL, name) && { documentation: { kind: 'markdown', value: MANUAL[name] } }),
  }));
}

/** What was typed up to its last separator, and where the rest starts. */
function split({ start, typed }: WordAtCursor, separators: RegExp): [done: string, rest: number] {
  const done = separators.exec(typed)?.[0] ?? '';
  return [done, start + done.length];
}

const OFFERS: Record<
  WordAtCursor['kind'],
  (word: WordAtCursor, cursor: Cursor, stages: Stage[], projects: OpenProjects) => Offer
> = {
  tag({ start }, _, [{ project }]) {
    const names = builtInTags.map(({ names }) => names[0]);
    return { start, kind: CompletionItemKind.Keyword, names: [...names, ...Object.keys(project.options.tags ?? {})] };
  },

  source({ start }, _, [{ project }]) {
    const names = [...builtInSources.map(({ name }) => name), ...Object.keys(project.options.sources ?? {})];
    return {
      start,
      kind: CompletionItemKind.Module,
      names: names.map((name) => (Object.hasOwn(MANUAL, `${name}(`) ? `${name}(` : `${name}:`)),
    };
  },

  data(word, _, [stage], projects) {
    const [done, start] = split(word, /^.*\./);
    return {
      start,
      kind: CompletionItemKind.Function,
      names: projects.withTypes(stage, ({ data }) => data.namesAfter(done.slice(0, -1))) ?? [],
    };
  },

  import: (word, { file }, _, projects) => inFolder(word, path.dirname(file), projects),
  file: (word, { file }, [{ project }], projects) =>
    inFolder(word, path.dirname(word.typed.startsWith('^/') ? file : project.entry), projects),

  self(word, { file, text: { content }, offset }, stages, projects) {
    const [done, start] = split(word, /^.*\./);
    const opening = content.lastIndexOf('${', word.start);
    const end = offset + (/^[^\r\n{}'"]*\}|^[\w.-]*/.exec(content.slice(offset))?.[0].length ?? 0);
    const edited =
      repaired(content, opening, end, CURSOR_PLACEHOLDER) ??
      repaired(content, content.lastIndexOf('\n', opening) + 1, offset, '#') ??
      savedText(file) ??
      '';
    const located = edited.includes(CURSOR_PLACEHOLDER) ? new Text(edited).locate(opening) : undefined;
    const address = done.replace(/(?<=[^.])\.$/, '') || undefined;
    function* ask(traced: TracedStage, outer: Context): Work<string[]> {
      const context = outer.at(((located && traced.at(file, located).at(0)) ?? traced.bound[0]).place);
      const from = yield* startOf(
        { address, parameters: [], inlineOpt: undefined, written: '', isComputed: false },
        context,
      );
      const holder = yield* reach(yield* select(from.start, from.keys, context), context);
      if (yield* callIn(holder, context)) return [];
      const merged = yield* unlessUnknown(context.layer(holder), (holder as Partial<Unfinished>).own);
      const entries = Object.entries(entriesOf(merged) ?? itemsOf(merged) ?? {});
      return entries.flatMap(([key, term]) => (isRemoved(term) || key.includes(CURSOR_PLACEHOLDER) ? [] : [key]));
    }
    return {
      start,
      kind: CompletionItemKind.Field,
      names: stages.flatMap((stage) => queryStage(projects, stage, ask, { [file]: edited }) ?? []),
    };
  },

  key({ start }, { file, text: { content }, offset }, stages, projects) {
    const [rest, colon] = /^[\w$-]*(\s*:)?/.exec(content.slice(offset)) ?? [''];
    const edited = repaired(
      content,
      start,
      offset + rest.length,
      colon ? `${CURSOR_PLACEHOLDER}:` : `${CURSOR_PLACEHOLDER}: 0`,
    );
    const edits = { ...projects.unsaved(), [file]: edited ?? '' };
    let names: string[] = [];
    for (const stage of edited === undefined ? [] : stages) {
      const options = projects.optionsOf(stage, edits);
      names =
        projects.withTypes(stage, (types) =>
          types.keysBeside(CURSOR_PLACEHOLDER, projects.run(describeOperation(stage.project.entry, options))),
        ) ?? [];
      if (names.length > 0) break;
    }
    return { start, kind: CompletionItemKind.Property, names, suffix: colon ? '' : ': ' };
  },
};

/** The files of a folder, or after `#` the keys of a file. */
function inFolder(word: WordAtCursor, folder: string, projects: OpenProjects): Offer {
  const [done, start] = split(word, /^.*#(?:.*\.)?|^.*\/|^optional:/);
  const [name, keys] = done.replace(/^optional:|^\^\//, '').split('#') as [string, string?];
  const target = path.resolve(folder, name);
  if (keys !== undefined) {
    const children = projects.textOf(target).nodeAt(keys.split('.'))?.children ?? [];
    return {
      start,
      kind: CompletionItemKind.Field,
      names: [...children].map(([key]) => key).filter((key) => !isMarked(key)),
    };
  }
  const items = itemsIn(target, disk).filter(
    (item) => !item.name.startsWith('.') || word.typed.startsWith('.', done.length),
  );
  return {
    start,
    kind: CompletionItemKind.File,
    names: items.map((item) => (item.kind === 'folder' ? `${item.name}/` : item.name)),
  };
}
