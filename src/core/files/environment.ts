import type { Entries } from '../../../tags/keys/mapping.js';

type Variables = Readonly<Entries>;

/** Whether `PATH` and `Path` are one variable, as they are in `process.env` on Windows. */
export function ignoresCase(env: Variables): boolean {
  const names = Object.keys(env);
  const name = names.find((one) => one.toUpperCase() !== one.toLowerCase());
  if (name === undefined) return false;
  const other = name === name.toUpperCase() ? name.toLowerCase() : name.toUpperCase();
  return !names.includes(other) && Object.hasOwn(env, other);
}

/** Gives one spelling for all that name the same variable of an environment. */
export function caseFolder(env: Variables): (name: string) => string {
  return ignoresCase(env) ? (name) => name.toUpperCase() : (name) => name;
}

/** A copy of an environment, which ignores letter case if the original does. Getters are copied and not run. */
export function copyEnvironment<T extends Variables>(env: T): T {
  const copy = Object.defineProperties({}, Object.getOwnPropertyDescriptors(env)) as T;
  return ignoresCase(env) ? ignoringCase(copy) : copy;
}

export function ignoringCase<T extends Variables>(values: T): T {
  const spellings = new Map(Object.keys(values).map((name) => [name.toUpperCase(), name]));
  const spelt = (name: string | symbol): string | symbol =>
    typeof name === 'string' ? (spellings.get(name.toUpperCase()) ?? name) : name;
  return new Proxy(values, {
    get: (target, name) => Reflect.get(target, spelt(name)) as unknown,
    getOwnPropertyDescriptor: (target, name) => Reflect.getOwnPropertyDescriptor(target, spelt(name)),
  });
}
