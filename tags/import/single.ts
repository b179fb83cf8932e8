import { Fault, quote } from '../fault.js';
import { Miss, splitPath } from '../key-path.js';
import type { Tag } from '../tag.js';
import { Control } from '../term.js';
import { allowMissing, readPath, requireFile } from './paths.js';

/** `!import/single db.yml` gives a file's content, and `db.yml#a.b` one key of it. */
export const importSingle: Tag = {
  names: ['!import/single', '!!import/single'],
  kinds: ['scalar'],
  role: 'structure',
  *evaluate(content, context) {
    const { files, place, rules } = context;
    const path = yield* readPath(content, context);
    const whole = files.find(path.name, place.scope.folder);
    if (whole) return yield* context.load(requireFile(whole, path.name));

    const hash = path.name.lastIndexOf('#');
    const name = hash > 0 ? path.name.slice(0, hash) : path.name;
    const file = hash > 0 ? files.find(name, place.scope.folder) : undefined;
    if (!file) {
      allowMissing({ ...path, name }, context);
      return new Control(place, 'empty', null);
    }

    const key = path.name.slice(hash + 1);
    const found = yield* context.load(requireFile(file, name), { keys: splitPath(key, rules.limits) });
    if (!(found instanceof Miss)) return found;
    throw new Fault('KEY_NOT_FOUND', `${quote(name)} has no key ${quote(key)}.`, { hint: () => found.hint() });
  },
};
