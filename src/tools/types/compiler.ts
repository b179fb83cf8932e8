import fs from 'node:fs';
import path from 'node:path';
import type ts from 'typescript';
import { foldersFrom } from '../../core/platform/paths.js';
import { platform } from '../../core/platform/platform.js';
import type { Compiler, Tsconfig } from './compiler-api.js';
import { typescript6 } from './typescript-6.js';
import { typescript7 } from './typescript-7.js';

/** For a project without a tsconfig.json. */
const DEFAULTS = { target: 'esnext', module: 'preserve', types: ['node'], strict: true };

/** These go over the project's tsconfig.json. They turn on what the generated file needs, and turn off rules of style. */
const FORCED = {
  allowJs: true,
  noCheck: false,
  noEmit: true,
  skipLibCheck: true,
  strictBindCallApply: true,
  noPropertyAccessFromIndexSignature: false,
  noUnusedLocals: false,
  noErrorTruncation: false,
};

/** Node's permission model throws for a path that may not be read. Such a file is of no use, as a missing one is. */
export function isReadable(file: string): boolean {
  try {
    return fs.existsSync(file);
  } catch {
    return false;
  }
}

/** The TypeScript of the project that the first module is in, or nothing if it has none. `file` is the virtual file. */
export async function openCompiler(
  modules: readonly string[],
  file: string,
  withDocs: boolean,
): Promise<{ compiler: Compiler; configs: string[] } | undefined> {
  const [first] = modules;
  const folder = path.dirname(first);
  const find = platform.requireFrom(folder);
  const [sync, main] = ['typescript/sync', 'typescript'].map((name) => {
    try {
      return find.resolve(name);
    } catch {
      return undefined;
    }
  });
  const classic = !sync && main ? (find(main) as typeof ts) : undefined;
  if (!sync && !classic?.createProgram) return undefined;
  const version = classic
    ? typescript6(classic, withDocs)
    : await typescript7(sync as string, find.resolve('typescript/fs'), folder);

  const candidates = foldersFrom(folder).flatMap((above) =>
    ['tsconfig.json', 'jsconfig.json'].map((name) => path.join(above, name)),
  );
  const at = candidates.findIndex(isReadable);
  const configs = at < 0 ? candidates : candidates.slice(0, at + 1);
  const nearest =
    at < 0
      ? version.parse(candidates[0], { compilerOptions: DEFAULTS, files: modules })
      : version.parse(candidates[at]);
  // A tsconfig.json may only list others, as Vite's does.
  const has = ({ fileNames }: Tsconfig): boolean => fileNames.some((name) => path.resolve(name) === first);
  const listed = has(nearest)
    ? []
    : (nearest.projectReferences ?? [])
        .map(({ path: to }) => (to.endsWith('.json') ? to : path.join(to, 'tsconfig.json')))
        .filter(isReadable);
  const { options, fileNames } = listed.map((one) => version.parse(one)).find(has) ?? nearest;
  return {
    compiler: version.open(file, { options: { ...options, ...FORCED }, fileNames: [...fileNames, file] }),
    configs: [...configs, ...listed],
  };
}
