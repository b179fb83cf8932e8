import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const checkout = path.resolve(__dirname, '../..');
export const command = path.join(checkout, 'dist/cjs/cli.js');

const made: string[] = [];
afterAll(() => made.splice(0).forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

/**
 * Writes files into a new project folder, and returns a function that gives paths in it. A name that starts with
 * `../` lands beside the project, and `{ link }` makes a symbolic link.
 */
export function project(files = {}) {
  const outer = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'yaml-fill-')));
  made.push(outer);
  const at = (name = '.') => path.join(outer, 'project', name);
  for (const [name, content] of Object.entries<string | Uint8Array | { link: string }>({
    'package.json': '{}',
    ...files,
  })) {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    if (typeof content === 'object' && 'link' in content) fs.symlinkSync(content.link, at(name));
    else fs.writeFileSync(at(name), content);
  }
  return at;
}

/** The main.yml of a new project. */
export const mainFile = (main, files = {}) => project({ 'main.yml': main, ...files })('main.yml');

/** What a load rejects with. A load that succeeds fails the test. */
export const failure = (load) =>
  load.then(
    (value) => Promise.reject(new Error(`It loaded, as ${JSON.stringify(value)}`)),
    (error) => error,
  );

export const codesOf = ({ problems }) => problems.map(({ code }) => code);

export function node(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: checkout,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    timeout: 50_000,
    ...options,
  });
  return { status, stdout, stderr };
}

/** Node's flags for a process that may read the checkout and these paths, and nothing else. */
export const readingOnly = (...paths) => [
  process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission',
  ...[`${checkout}/*`, ...paths].map((allowed) => `--allow-fs-read=${allowed}`),
];

/** Runs the built command. */
export const cli = (args, options = {}) => node([command, ...args], options);

export const delay = (ms, value?) => new Promise((resolve) => setTimeout(resolve, ms, value));

/** A promise that the test settles. */
export function gate() {
  let open, fail;
  const promise = new Promise((resolve, reject) => ([open, fail] = [resolve, reject]));
  return { promise, open, fail };
}
