import type { Range } from 'vscode-languageserver';
import { expandPath } from '../../../tags/import/expand.js';
import { readPath } from '../../../tags/import/paths.js';
import { isAtOrBelow, splitPath } from '../../../tags/keys/key-path.js';
import { fileFn } from '../../../tags/variables/file-fn.js';
import { file, findFile } from '../../../tags/variables/file.js';
import { requestOf } from '../../../tags/variables/interpolate.js';
import { self } from '../../../tags/variables/self.js';
import { keyPathOf, type Place } from '../../../tags/vocabulary/place.js';
import { Missing, type Context, type Rules } from '../../../tags/vocabulary/tag.js';
import { sourceOf, type Reference } from '../../../tags/vocabulary/template.js';
import { ABSENT, Deferred, tagOf, type Term } from '../../../tags/vocabulary/term.js';
import { unlessUnknown, type Work } from '../../../tags/vocabulary/work.js';
import type { OpenProjects } from './open-projects.js';
import {
  dataPathAt,
  explainAt,
  queryAtCursor,
  selfAddress,
  writtenKeys,
  type Address,
  type BoundValue,
  type Cursor,
  type TracedStage,
} from './query.js';
import { Text, variablesAt } from './text.js';

export interface Destination {
  readonly file: string;
  readonly range: Range;
}

export function definition(projects: OpenProjects, cursor: Cursor): Destination[] {
  const [stage] = projects.stagesOf(cursor.file);
  const dataPath = dataPathAt(cursor);
  if (stage && dataPath !== undefined) {
    const { file, offset = 0, text = '' } = projects.withTypes(stage, ({ data }) => data.about(dataPath)) ?? {};
    const length = /^[\w$]*/.exec(text.slice(offset))?.[0].length ?? 0;
    return file === undefined ? [] : [{ file, range: new Text(text).range(offset, offset + length) }];
  }
  const inFile = (file: string, key: string | undefined, { limits }: Rules): Destination => {
    // A file that is not opened at a key may be a secret, and is not read.
    const text = key === undefined ? new Text('') : projects.textOf(file);
    const node = key === undefined ? undefined : text.nodeAt(splitPath(key, limits));
    return { file, range: node ? text.range((node.key ?? node).start, (node.key ?? node).end) : text.range(0, 0) };
  };
  const answers = queryAtCursor(projects, cursor, function* (use, context): Work<Destination[]> {
    const { reference, pass } = use;
    if (reference?.source === self) {
      const [won] = (yield* explainAt(yield* selfAddress(reference, context), context, pass)).steps;
      const text = won.file === undefined ? undefined : projects.textOf(won.file);
      return text ? [{ file: won.file as string, range: text.range(...text.spanAt(won)) }] : [];
    }
    if (reference?.source === file || reference?.source === fileFn) {
      const { parameters, address } = yield* requestOf(reference, context);
      const found = findFile(String(parameters[0]), context);
      return found instanceof Missing ? [] : [inFile(found.path, address, context.rules)];
    }
    const path = importPathOf(use, use.traced);
    const targets = path === ABSENT ? [] : expandPath(yield* readPath(path, context), false, context);
    return (targets ?? []).map(({ found, key }) => inFile(found.path, key, context.rules));
  });
  return distinct(answers.flatMap(({ answer }) => answer));
}

/** A value's term, if it is a path of an import. */
function importPathOf({ term, place }: BoundValue, { bound }: TracedStage): Term {
  const isImport = (one: Term): boolean => /^!!?import\//.test(tagOf(one));
  if (isImport(term)) return (term as Deferred).content;
  const list = typeof place.key === 'number' ? (place.parent as Place) : place;
  const holder =
    list.key === 'paths' && !bound.some((one) => one.place === list && isImport(one.term)) ? list.parent : list;
  return bound.some((one) => one.place === holder && isImport(one.term)) ? term : ABSENT;
}

/** Each layer that sets the key under a cursor, and each variable that reads it or a part of it. */
export function references(projects: OpenProjects, cursor: Cursor): Destination[] {
  const texts = new Map<string, Text>();
  const textOf = (file: string): Text => {
    const text = texts.get(file) ?? projects.textOf(file);
    texts.set(file, text);
    return text;
  };
  const answers = queryAtCursor(projects, cursor, function* ({ place, reference, traced }, context) {
    const pathOf = ({ base, keys }: Address): string => [...base, ...keys].join('.');
    const target = reference?.source === self ? pathOf(yield* selfAddress(reference, context)) : keyPathOf(place);
    const found: Destination[] = [];
    function* visit({ term, place: other }: BoundValue, inner: Context): Work<void> {
      const { file } = other.scope.source;
      const isSetter = keyPathOf(other) === target && !other.standsAt;
      const mayRead = term instanceof Deferred || String(other.key).includes('${');
      if (!file || other.scope.root !== place.scope.root || !(isSetter || mayRead)) return;
      const text = textOf(file);
      const node = text.nodeAt(writtenKeys(other), other.scope.document);
      if (!node) return;
      if (isSetter) found.push({ file, range: text.range((node.key ?? node).start, (node.key ?? node).end) });
      for (const { variable, at } of [node.key, node.children ? undefined : node].flatMap((one) =>
        one ? variablesAt(text, one, inner.rules) : [],
      )) {
        for (const choice of variable.choices.filter((one) => sourceOf(one) === self)) {
          const read = pathOf(yield* selfAddress(choice as Reference, inner));
          if (isAtOrBelow(read, target)) found.push({ file, range: text.range(at, at + variable.written.length) });
        }
      }
    }
    if (target !== '')
      yield* unlessUnknown(
        context.each([...traced.bound], visit, (one) => one.place),
        undefined,
      );
    return found;
  });
  return distinct(answers.flatMap(({ answer }) => answer));
}

const distinct = (all: Destination[]): Destination[] => [
  ...new Map(all.map((one) => [JSON.stringify(one), one])).values(),
];
