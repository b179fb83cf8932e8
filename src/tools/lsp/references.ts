import { isMarked } from '../../../tags/keys/marks.js';
import { Deferred, type Term } from '../../../tags/vocabulary/term.js';
import { anchorAt } from './anchors.js';
import type { FileView } from './buffers.js';
import { isImport } from './file-targets.js';
import { KeyGroups, type KeyGroup, type KeyUse } from './key-groups.js';
import { KeySearch, setterAt } from './key-search.js';
import { destination, distinct, type Destination } from './navigate.js';
import type { OpenProject } from './open-project.js';
import type { OpenProjects } from './open-projects.js';
import { queryStage, type Cursor } from './query.js';
import type { Span, Text } from './text.js';

/** All that is known of the key under a cursor. */
export interface FoundKey extends KeyGroup {
  readonly name: string;
  /** Its name under the cursor. */
  readonly span: Span;
  readonly view: FileView;
  /** The projects that were searched. */
  readonly projects: readonly OpenProject[];
  /** Every key path that a layer sets. */
  readonly allPaths: ReadonlySet<string>;
  /** Each import that could not be followed, with its key path. */
  readonly unknownImports: readonly { path: string; file: string; line: number }[];
}

/** Each layer that sets the key under a cursor, and each path that reads it or a part of it. Likewise for an anchor. */
export function references(projects: OpenProjects, cursor: Cursor, withSetters: boolean): Destination[] {
  if (projects.stagesOf(cursor.file).length === 0) return [];
  const text = projects.buffers.view().textOf(cursor.file);
  const anchor = anchorAt(text, cursor.position)?.anchor;
  if (anchor)
    return [...(withSetters ? [anchor] : []), ...anchor.aliases].map((span) => destination(cursor.file, text, span));
  const key = findKey(projects, cursor);
  const uses = key?.uses.filter(({ kind }) => withSetters || kind === 'reads') ?? [];
  return key ? distinct(uses.map(({ file, shown }) => destination(file, key.view.textOf(file), shown))) : [];
}

/** Searches each stage that reads the cursor's file, and then each stage that reads a file in which the key is used. */
export function findKey(projects: OpenProjects, { file, position }: Cursor): FoundKey | undefined {
  const view = projects.buffers.view();
  const text = view.textOf(file);
  const offset = text.offsetOf(position);
  const named = offset === undefined ? undefined : nameAt(file, text, offset);
  if (!named) return undefined;

  const { name, span, setter } = named;
  const groups = new KeyGroups();
  const allPaths = new Set<string>();
  const unknownImports: FoundKey['unknownImports'][number][] = [];
  if (setter) groups.add({ uses: [setter] });
  const searched = new Set(projects.all.filter((project) => project.reads(file)));
  for (const project of searched) {
    for (const stage of project.stages) {
      queryStage(stage, view, function* (traced, context) {
        const search = new KeySearch(name, groups, project.settings.entry, traced);
        for (const { term, place } of traced.bound) {
          allPaths.add(search.pathOf(place));
          if (!isUnknownImport(term)) continue;
          const { file = project.settings.entry, line = 1 } = traced.pass.locator.position(place);
          unknownImports.push({ path: search.pathOf(place), file, line });
        }
        yield* search.run(context);
      });
    }
    const files = new Set(groups.keyAt(file, span.start).uses.map((use) => use.file));
    for (const other of projects.all) if ([...files].some((one) => other.reads(one))) searched.add(other);
  }
  const key = groups.keyAt(file, span.start);
  return key.uses.length > 0
    ? { ...key, name, span, view, projects: [...searched], allPaths, unknownImports }
    : undefined;
}

function isUnknownImport(term: Term): boolean {
  if (!(term instanceof Deferred) || term.role !== 'structure' || term.step?.state !== 'failed') return false;
  return isImport(term) || typeof term.written === 'string';
}

const KEY_IN_PATH = /[^\s.,:{}()[\]'"#=$]+/g;

/** The key at an offset, or the step of a key path. At the start of a `${self:}`, that is its last step. */
function nameAt(file: string, text: Text, offset: number): { name: string; span: Span; setter?: KeyUse } | undefined {
  const found = text.locate(offset);
  if (!found) return undefined;
  const { node, keys, isOnKey } = found;
  const written = (isOnKey && node.key) || node;
  if (isOnKey && !text.slice(written).includes('${')) {
    const name = keys[keys.length - 1];
    const setter = setterAt(file, text, node, name);
    return isMarked(name) ? undefined : { name, span: setter.span, setter };
  }
  if (written.children) return undefined;
  const variable = [...text.slice(written).matchAll(/(?:\$\{)?self:(?=([^,{}]*))/g)].find(
    ({ 0: opening, index }) => written.start + index <= offset && offset < written.start + index + opening.length,
  );
  const wanted = variable ? written.start + variable.index + variable[0].length + variable[1].length : offset;
  const step = [...text.slice(written).matchAll(KEY_IN_PATH)].findLast(({ index }) => written.start + index <= wanted);
  if (!step) return undefined;
  const start = written.start + step.index;
  return { name: step[0], span: { start, end: start + step[0].length } };
}
