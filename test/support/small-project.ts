import path from 'node:path';
import { checkout, cli, project } from './project';

export const TYPESCRIPTS = ['typescript-5', 'typescript', 'typescript-7'];

/** A project with main.yml as its entry. It has few packages and no Node types, so that it compiles quickly. */
export function smallProject(files, settings, typescript: string | null = 'typescript-7') {
  const link = (name) => ({ link: path.join(checkout, 'node_modules', name) });
  const packages = ['zod', 'valibot', 'lru-cache', 'prom-client'].map((name) => [`node_modules/${name}`, link(name)]);
  const compilerOptions = { strict: true, module: 'nodenext', lib: ['es2022'], types: [], skipLibCheck: true };
  return project({
    ...Object.fromEntries(packages),
    ...(typescript && { 'node_modules/typescript': link(typescript) }),
    'package.json': JSON.stringify({ type: 'module', 'yaml-fill': { entry: 'main.yml', ...settings } }),
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    ...files,
  });
}

/** What `check` finds, a line for each problem. Without `env`, the environment is unknown. */
export function linesOf(at, flags: string[] = [], env?) {
  const args = ['check', '--format', 'json', ...(env ? [] : ['--any-env']), ...flags];
  const { stdout, stderr } = cli(args, { cwd: at(), env: env ?? {} });
  if (stdout === '') throw new Error(stderr);
  return JSON.parse(stdout).problems.map(
    ({ file = '', line, code, text }) => `${path.basename(file)}:${line} ${code} ${text}`,
  );
}

/** The lines that a file expects of `linesOf`. Each of its comments with an arrow holds a code and a text. */
export const marked = (name, yaml) =>
  yaml
    .split('\n')
    .flatMap((text, index) => (text.includes('# → ') ? [`${name}:${index + 1} ${text.split('# → ')[1]}`] : []));
