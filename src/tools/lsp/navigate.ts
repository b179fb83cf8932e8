import type { Range } from 'vscode-languageserver';
import { splitPath } from '../../../tags/keys/key-path.js';
import { self } from '../../../tags/variables/self.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import { ABSENT } from '../../../tags/vocabulary/term.js';
import type { Work } from '../../../tags/vocabulary/work.js';
import { anchorAt } from './anchors.js';
import { importPathOf, readsFile, targetsOfImport, targetsOfVariable, type FileTarget } from './file-targets.js';
import type { OpenProjects } from './open-projects.js';
import {
  dataPathAt,
  eachKnown,
  explainAt,
  queryAtCursor,
  queryWithFallback,
  selfAddress,
  type Cursor,
  type TracedStage,
} from './query.js';
import { referencesIn, Text, type Span } from './text.js';

export interface Destination {
  readonly file: string;
  readonly range: Range;
}

export const destination = (file: string, text: Text, span: Span): Destination => ({ file, range: text.range(span) });

export function definition(projects: OpenProjects, cursor: Cursor): Destination[] {
  const [stage] = projects.stagesOf(cursor.file);
  if (!stage) return [];
  const dataPath = dataPathAt(cursor);
  if (dataPath !== undefined) {
    const { file, offset = 0, text = '' } = stage.project.types.use(({ data }) => data.about(dataPath)) ?? {};
    const length = /^[\w$]*/.exec(text.slice(offset))?.[0].length ?? 0;
    return file === undefined ? [] : [destination(file, new Text(file, text), { start: offset, end: offset + length })];
  }
  const text = projects.buffers.view().textOf(cursor.file);
  const anchor = anchorAt(text, cursor.position)?.anchor;
  if (anchor) return [destination(cursor.file, text, { start: anchor.start - 1, end: anchor.end })];

  const answers = queryAtCursor(projects, cursor, function* (use, context): Work<Destination[]> {
    const { view, pass } = use.traced;
    if (use.reference?.source === self) {
      const address = yield* selfAddress(use.reference, context);
      const [winner] = (yield* explainAt(use.place.scope.root.term, address, context, pass)).steps;
      if (winner?.file === undefined) return [];
      return [destination(winner.file, view.textOf(winner.file), view.textOf(winner.file).spanAt(winner))];
    }
    const targets = readsFile(use.reference)
      ? yield* targetsOfVariable(use.reference, context)
      : yield* targetsOfImport(importPathOf(use, use.traced), context);
    return targets.map(({ found, key }) => {
      // A file that is not opened at a key may be a secret, and is not read.
      const inside = key === undefined ? new Text(found.path, '') : view.textOf(found.path);
      const node = key === undefined ? undefined : inside.nodeAt(splitPath(key, context.rules.limits));
      return destination(found.path, inside, node?.key ?? node ?? { start: 0, end: 0 });
    });
  });
  return distinct(answers.flatMap(({ answer }) => answer));
}

/** Each path in a file that leads to one file, the same in every stage that has one. */
export function links(projects: OpenProjects, file: string): { range: Range; target: string }[] {
  const byRange = new Map<string, { range: Range; targets: Set<string> }>();
  function* collect(traced: TracedStage, context: Context): Work<true | undefined> {
    const text = traced.view.textOf(file);
    const add = (span: Span, found: FileTarget[]): void => {
      const range = text.range(span);
      const link = byRange.get(JSON.stringify(range)) ?? { range, targets: new Set() };
      byRange.set(JSON.stringify(range), link);
      for (const target of found) link.targets.add(target.found.path);
    };
    const values = traced.bound.filter(({ place }) => place.scope.real === file);
    yield* eachKnown(values, context, function* (value, inner) {
      const node = text.nodeOf(value.place);
      if (!node || node.children || text.isAlias(node)) return;
      const path = importPathOf(value, traced);
      if (path !== ABSENT) return add(text.innerSpan(node), yield* targetsOfImport(path, inner));
      for (const { reference, start } of referencesIn(text, node, inner.rules)) {
        const name = reference.parameters.at(0)?.written.replace(/^(["'])(.*)\1$/, '$2');
        if (!readsFile(reference) || !name) continue;
        const at = start + reference.written.indexOf(name, reference.written.indexOf('('));
        add({ start: at, end: at + name.length }, yield* targetsOfVariable(reference, inner));
      }
    });
    return values.length > 0 || undefined;
  }
  for (const stage of projects.stagesOf(file)) queryWithFallback(stage, file, collect);
  return [...byRange.values()].flatMap(({ range, targets }) =>
    targets.size === 1 ? [{ range, target: [...targets][0] }] : [],
  );
}

export const distinct = <T>(all: T[]): T[] => [...new Map(all.map((one) => [JSON.stringify(one), one])).values()];
