import type { Tag } from '../tag.js';
import { Control } from '../term.js';
import { allowMissing, readPath, requireFile } from './paths.js';

/** `!import/text notes.md` gives a file's text, never searched for more syntax. */
export const importText: Tag = {
  names: ['!import/text', '!!import/text'],
  kinds: ['scalar'],
  role: 'structure',
  *evaluate(content, context) {
    const path = yield* readPath(content, context);
    const file = context.files.find(path.name, context.place.scope.folder);
    if (file) return context.files.text(requireFile(file, path.name));
    allowMissing(path, context);
    return new Control(context.place, 'empty', null);
  },
};
