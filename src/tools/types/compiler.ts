import fs from 'node:fs';
import path from 'node:path';
import type ts from 'typescript';
import { foldersFrom } from '../../core/platform/paths.js';
import { platform } from '../../core/platform/platform.js';
import type { Compiled, Compiler, Tsconfig } from './compiler-api.js';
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

/** The TypeScript of the project that a data module is in, or nothing if it has none. `file` is the generated file. */
export async function openCompiler(
  data: string,
  file: string,
  withDocs: boolean,
): Promise<{ compiler: Compiler; configs: string[] } | undefined> {
  const find = platform.requireFrom(path.dirname(data));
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
    : await typescript7(sync as string, find.resolve('typescript/fs'), path.dirname(data));

  const candidates = foldersFrom(path.dirname(data)).flatMap((folder) =>
    ['tsconfig.json', 'jsconfig.json'].map((name) => path.join(folder, name)),
  );
  const at = candidates.findIndex((one) => fs.existsSync(one));
  const configs = at < 0 ? candidates : candidates.slice(0, at + 1);
  const nearest =
    at < 0 ? version.parse(candidates[0], { compilerOptions: DEFAULTS, files: [data] }) : version.parse(candidates[at]);
  // A tsconfig.json may only list others, as Vite's does.
  const has = ({ fileNames }: Tsconfig): boolean => fileNames.some((name) => path.resolve(name) === data);
  const listed = has(nearest)
    ? []
    : (nearest.projectReferences ?? [])
        .map(({ path: to }) => (to.endsWith('.json') ? to : path.join(to, 'tsconfig.json')))
        .filter((one) => fs.existsSync(one));
  const { options, fileNames } = listed.map((one) => version.parse(one)).find(has) ?? nearest;
  return {
    compiler: version.open(file, { options: { ...options, ...FORCED }, fileNames: [...fileNames, file] }),
    configs: [...configs, ...listed],
  };
}

/** The innermost node that covers a span of the generated file. */
export function nodeAt({ file }: Compiled, offset: number, end = offset + 1): ts.Node {
  let node: ts.Node = file;
  for (
    let next: ts.Node | undefined = node;
    next;
    next = node.forEachChild((child) => (child.pos <= offset && end <= child.end ? child : undefined))
  )
    node = next;
  return node;
}
