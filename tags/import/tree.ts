import { Fields } from '../keys/fields.js';
import { setKey } from '../keys/mapping.js';
import { Fault, quote } from '../vocabulary/fault.js';
import type { Place } from '../vocabulary/place.js';
import type { Context, FileEntry, Tag } from '../vocabulary/tag.js';
import { ABSENT, contentOf, itemsOf, Mapping } from '../vocabulary/term.js';
import type { Work } from '../vocabulary/work.js';
import { camelKey } from './camel-key.js';
import { loadTarget, type Target } from './paths.js';
import { addLayer, PAYLOAD_FIELDS, readData, readPlan } from './payload.js';
import { combine, gather, slotOf, type Plan } from './strategies.js';

/**
 * `!import/tree { paths, keys, … }` makes keys of folder and file names, then merges each path's tree by `strategy`.
 *
 * @hover !import/tree Folder and file names as keys: `{ paths, keys, strategy, data, recursive, opt }`.
 */
export const importTree: Tag = {
  names: ['!import/tree', '!!import/tree'],
  kinds: ['mapping'],
  role: 'structure',
  *evaluate(content, context, name) {
    const fields = yield* Fields.read(content, [...PAYLOAD_FIELDS, 'keys'], name, context);
    const plan = yield* readPlan(fields, name, context);
    const toKey = (yield* fields.oneOf('keys', ['camel', 'raw'])) === 'raw' ? String : camelKey;
    const layers = yield* gather(plan, context, (groups) =>
      context.each(
        groups,
        ({ files }, inner, index) => loadTree(files, toKey, slotOf(index, plan, context), plan, inner),
        ({ place }) => place,
      ),
    );

    // As in yaml-import, a list here is several layers, and a value that is not truthy is none.
    const data = yield* context.layer(yield* readData(fields, plan, context));
    if (data !== ABSENT && contentOf(data)) {
      for (const layer of itemsOf(data) ?? [data]) addLayer(layers, layer, plan, context);
    }
    return combine(layers, plan, context);
  },
};

function* loadTree(
  files: readonly Target<FileEntry>[],
  toKey: (name: string) => string,
  place: Place,
  { opt }: Plan,
  context: Context,
): Work<Mapping> {
  const tree = new Mapping(place, {});
  const leaves = files.map((target) => {
    const file = target.found;
    // macOS may store an accent apart from its letter, and the key should not depend on that.
    const keys = file.steps.map((step, index) =>
      toKey((index === file.steps.length - 1 ? step.slice(0, step.length - file.extension.length) : step).normalize()),
    );
    return { target, ...addLeaf(tree, keys, file) };
  });
  yield* context.each(leaves, function* ({ target, folder, key }, inner) {
    const term = yield* loadTarget(target, { at: folder.place.child(key), opt, isLikelyOnce: true }, inner);
    if (term === ABSENT) delete folder.entries[key];
    else folder.entries[key] = term;
  });
  return tree;
}

/** Adds the mappings for a file's folders. Its key holds the file's name until it is loaded, to report a clash. */
function addLeaf(tree: Mapping, keys: string[], file: FileEntry): { folder: Mapping; key: string } {
  const name = file.steps.join('/');
  let folder = tree;
  for (const [index, key] of keys.entries()) {
    const isLast = index === keys.length - 1;
    const taken = Object.hasOwn(folder.entries, key) ? folder.entries[key] : undefined;
    if (typeof taken === 'string' || (taken && isLast)) {
      const other = typeof taken === 'string' ? quote(taken) : 'a folder';
      const path = keys.slice(0, index + 1).join('.');
      throw new Fault('BAD_TAG', `${quote(name)} and ${other} both give the tree key ${quote(path)}.`);
    }
    if (!taken) setKey(folder.entries, key, isLast ? name : new Mapping(folder.place.child(key), {}));
    if (!isLast) folder = folder.entries[key] as Mapping;
  }
  return { folder, key: keys[keys.length - 1] };
}
