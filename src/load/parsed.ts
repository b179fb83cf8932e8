import type { Scope } from '../../tags/vocabulary/place.js';
import type { Job } from '../resolve/drive.js';
import { enter, parsedScope } from '../resolve/entry.js';
import { originOfDocument } from '../schema/origin.js';
import type { Options } from '../settings/options.js';
import { createSettings, type Dialect } from '../settings/settings.js';
import { documentJob } from './operations.js';

/** The job of resolving a value that the caller holds. `options` go over those that its thunks remember. */
export function parsedJob<T>(document: unknown, options: Options | undefined, dialect?: Dialect): Job<T> {
  const first = originOfDocument(document);
  if (!first && !options) return schemaJob(document, {}, { lacksSchema: true });

  const settings = createSettings({ ...first, ...options }, dialect);
  return documentJob(settings, (run) => {
    const main = parsedScope(run, settings);
    const scopes = new Map<object | undefined, Scope>([[first, main]]);
    const scopeOf = (origin: object): Scope => {
      let scope = scopes.get(origin);
      if (!scope) {
        const other = createSettings({ ...origin, ...options }, dialect);
        const root = Object.create(main.root, { folder: { value: other.home.folder } }) as Scope['root'];
        // Its lines are not known, as the keys that lead to it here are not those of its file.
        scope = { ...parsedScope(run, other), source: { file: other.home.file, text: () => undefined }, root };
        scopes.set(origin, scope);
      }
      return scope;
    };
    run.scopeOfOrigin = scopeOf;
    return enter(document, main, run);
  });
}

/** The job of resolving a document by one schema's options, whatever its thunks remember. */
export function schemaJob<T>(document: unknown, options: Options, dialect?: Dialect): Job<T> {
  const settings = createSettings(options, dialect);
  return documentJob(settings, (run) => enter(document, parsedScope(run, settings), run));
}
