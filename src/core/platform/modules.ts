import nodeModule from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

// These load what a configuration names at run time, so a bundler must leave them alone. webpack rewrites each
// `createRequire` and `import()` that it recognises.

export function requireFrom(folder: string): NodeJS.Require {
  return Reflect.get(nodeModule, 'createRequire')(path.resolve(folder, 'index.js'));
}

export function importModule(fileOrUrl: string): Promise<unknown> {
  const url = fileOrUrl.startsWith('data:') ? fileOrUrl : pathToFileURL(fileOrUrl).href;
  return import(/* webpackIgnore: true */ /* @vite-ignore */ url);
}
