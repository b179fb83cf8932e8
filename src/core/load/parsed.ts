import type { Scope } from '../../../tags/vocabulary/place.js';
import { enter, parsedScope } from '../resolve/entry.js';
import type { Operation } from '../resolve/run.js';
import { originOfDocument } from '../schema/origin.js';
import type { Dialect } from '../settings/dialect.js';
import type { Options } from '../settings/options.js';
import { createSettings } from '../settings/settings.js';
import { documentOperation } from './operations.js';
import { refuseSyntax } from './schema-required.js';

/** The operation of resolving a value that the caller holds. `options` go over those that its thunks remember. */
export function parsedOperation<T>(document: unknown, options: Options | undefined, dialect?: Dialect): Operation<T> {
  const first = originOfDocument(document);
  if (!first && !options) return schemaOperation(document, {}, { language: { intercept: refuseSyntax } });

  const settings = createSettings({ ...first, ...options }, dialect);
  return documentOperation(settings, (pass) => {
    const main = parsedScope(pass, settings);
    const scopes = new Map<object | undefined, Scope>([[first, main]]);
    const scopeOf = (origin: object): Scope => {
      let scope = scopes.get(origin);
      if (!scope) {
        const other = createSettings({ ...origin, ...options }, dialect);
        const root = Object.create(main.root, { folder: { value: other.home.folder } }) as Scope['root'];
        // This part came from another file and was put into the document by the caller, so its key path cannot be used
        // to find a line.
        scope = { ...parsedScope(pass, other), source: { file: other.home.file, text: () => undefined }, root };
        scopes.set(origin, scope);
      }
      return scope;
    };
    pass.scopeOfOrigin = scopeOf;
    return enter(document, main, pass);
  });
}

/** The operation of resolving a document by one schema's options, whatever its thunks remember. */
export function schemaOperation<T>(document: unknown, options: Options, dialect?: Dialect): Operation<T> {
  const settings = createSettings(options, dialect);
  return documentOperation(settings, (pass) => enter(document, parsedScope(pass, settings), pass));
}
