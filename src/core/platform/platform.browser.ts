import type { PathSyntax, Platform } from './platform.js';

const stepsOf = (target: string): string[] => target.split('/').filter(Boolean);

const paths: PathSyntax = {
  sep: '/',
  isAbsolute: (target) => target.startsWith('/'),
  resolve(folder, target) {
    const steps: string[] = [];
    for (const step of stepsOf(target.startsWith('/') ? target : `${folder}/${target}`)) {
      if (step === '..') steps.pop();
      else if (step !== '.') steps.push(step);
    }
    return `/${steps.join('/')}`;
  },
  dirname: (target) => paths.resolve(target, '..'),
  basename: (target) => stepsOf(target).at(-1) ?? '',
  relative(folder, target) {
    const [from, to] = [stepsOf(folder), stepsOf(target)];
    while (from.length > 0 && from[0] === to[0]) for (const steps of [from, to]) steps.shift();
    return [...from.fill('..'), ...to].join('/');
  },
};

function noModules(): never {
  throw new Error('Packages and ES modules cannot be loaded in a browser. Put what you need in the data.');
}

/** A platform with no disk and no environment. Its working folder is `/`. */
export const platform: Platform = {
  env: () => ({}),
  warn: (warning) => console.warn(warning.message),
  disk: undefined,
  readPipe: undefined,
  paths,
  ignoresCase: false,
  conditions: ['node'],
  pathOfUrl: (url) => decodeURIComponent(url.replace(/^[^/]*\/\/[^/]*|[?#].*/g, '')),
  workingFolder: () => '/',
  homeFolder: () => undefined,
  hostName: () => undefined,
  requireFrom: () => Object.assign(() => noModules(), { resolve: noModules }),
  importModule: noModules,
};
