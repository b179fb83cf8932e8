import { CompletionItemKind, type CompletionItem } from 'vscode-languageserver/node';
import { builtInSources, builtInTags } from '../../../tags/index.js';
import { anchorsIn, sourceOfAnchor } from './anchors.js';
import { filePaths, importPaths } from './complete-files.js';
import { keyPaths } from './complete-key-paths.js';
import { keys, values } from './complete-keys.js';
import { MANUAL } from './manual.js';
import type { Markup } from './markup.js';
import { splitWord, type CompletionRequest, type Offer } from './offer.js';
import type { OpenProjects } from './open-projects.js';
import type { Cursor } from './query.js';
import { withWord } from './syntax-repair.js';
import { Text } from './text.js';
import { wordAt, type WordAtCursor } from './word-at-cursor.js';

const OFFERS: Record<WordAtCursor['kind'], (request: CompletionRequest) => Offer[]> = {
  tag: tags,
  source: sources,
  self: keyPaths,
  'key of file': keyPaths,
  opt: (request) =>
    variableNames(
      request,
      request.stages.flatMap(({ opt }) => Object.keys(opt)),
    ),
  env: (request) => variableNames(request, []),
  data: dataPaths,
  import: importPaths,
  file: filePaths,
  alias: aliases,
  key: keys,
  value: values,
  item: (request) => [...values(request), ...keys(request)],
};

export function complete(projects: OpenProjects, cursor: Cursor, markup: Markup): CompletionItem[] {
  const stages = projects.stagesOf(cursor.file);
  const word = wordAt(cursor.text, cursor.offset);
  if (!word || stages.length === 0) return [];
  const byLabel = new Map<string, Offer>();
  for (const offer of OFFERS[word.kind]({ word, cursor, stages, buffers: projects.buffers, markup })) {
    if (!byLabel.has(offer.label)) byLabel.set(offer.label, offer);
  }
  return [...byLabel.values()].map(
    ({ label, kind, text = label, start = word.start, detail, documentation }, index) => ({
      label,
      kind,
      sortText: String(index).padStart(5, '0'),
      textEdit: { range: cursor.text.range({ start, end: cursor.offset }), newText: text },
      ...(detail && { detail }),
      ...(documentation && { documentation: { kind: markup.kind, value: documentation } }),
    }),
  );
}

const manualOf = (name: string, markup: Markup): string | undefined =>
  Object.hasOwn(MANUAL, name) ? markup.markdown(MANUAL[name]) : undefined;

function tags({ stages: [{ project }], markup }: CompletionRequest): Offer[] {
  const names = [...builtInTags.map(({ names }) => names[0]), ...Object.keys(project.settings.options.tags ?? {})];
  const isRare = (name: string): number => Number(name.startsWith('!!js/'));
  return names
    .sort((a, b) => isRare(a) - isRare(b))
    .map((label) => ({ label, kind: CompletionItemKind.Keyword, documentation: manualOf(label, markup) }));
}

function sources({ stages: [{ project }], markup }: CompletionRequest): Offer[] {
  const names = [...builtInSources.map(({ name }) => name), ...Object.keys(project.settings.options.sources ?? {})];
  return names.map((label) => {
    const text = Object.hasOwn(MANUAL, `${label}(`) ? `${label}(` : `${label}:`;
    return { label, kind: CompletionItemKind.Module, text, documentation: manualOf(text, markup) };
  });
}

/** The names that the settings give, and those that the project's files already read from the same source. */
function variableNames({ word, cursor, stages, buffers }: CompletionRequest, given: string[]): Offer[] {
  const view = buffers.view(buffers.typed);
  const files = new Set(stages.flatMap(({ files }) => [...files].filter((file) => /\.(?:ya?ml|json5?)$/i.test(file))));
  const read = [...files].flatMap((file) =>
    [...view.textOf(file).content.matchAll(new RegExp(`(?<=(?:\\$\\{|, *)${word.kind}:)[\\w.]+(?:-\\w+)*`, 'g'))]
      .filter(({ index }) => file !== cursor.file || index !== word.start)
      .map(([name]) => name),
  );
  return [...given, ...read].map((label) => ({ label, kind: CompletionItemKind.Variable }));
}

function dataPaths({ word, stages }: CompletionRequest): Offer[] {
  const [done, start] = splitWord(word, /^.*\./);
  const projects = new Set(stages.map(({ project }) => project));
  const names = [...projects].flatMap(({ types }) => types.use(({ data }) => data.namesAfter(done.slice(0, -1))) ?? []);
  return names.map((label) => ({ label, kind: CompletionItemKind.Function, start }));
}

/** The anchors above the cursor in its document, nearest first. */
function aliases({ word, cursor, markup }: CompletionRequest): Offer[] {
  const { content } = cursor.text;
  const end = cursor.offset + content.slice(cursor.offset).search(/[\s,[\]{}]|$/);
  const text = new Text(cursor.file, withWord(cursor.file, content, word.start - 1, end, '{}') ?? '');
  const document = text.outlines.findLastIndex(({ start }) => start <= word.start);
  return anchorsIn(text)
    .filter((anchor) => anchor.document === document && anchor.node.end < word.start)
    .reverse()
    .map((anchor) => ({
      label: anchor.name,
      kind: CompletionItemKind.Reference,
      documentation: markup.block('yaml', sourceOfAnchor(anchor, text)),
    }));
}
