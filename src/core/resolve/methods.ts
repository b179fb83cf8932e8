import { wantsNew, type Callable } from '../../../tags/fill/constructors.js';

/** By instance, and then by method. It outlives a load, so that a reload finds the same function and keeps its users. */
const boundMethods = new WeakMap<object, Map<Callable, Callable>>();

/** A method that an instance inherits, bound to that instance. A class or any other function is returned as it is. */
export function bindIfMethod(owner: unknown, key: string, member: Callable): Callable {
  const isInstance = typeof owner === 'function' ? !wantsNew(owner as Callable) : typeof owner === 'object';
  if (!isInstance || !isInherited(owner as object, key, member) || wantsNew(member)) return member;

  const methods = boundMethods.get(owner as object) ?? new Map<Callable, Callable>();
  boundMethods.set(owner as object, methods);
  // Unlike `bind`, a proxy keeps the method's name and its own properties.
  const bound =
    methods.get(member) ?? new Proxy(member, { apply: (method, _, args) => Reflect.apply(method, owner, args) });
  methods.set(member, bound);
  return bound;
}

/** A function that an inherited getter returns is a value of the instance, and not a method. */
function isInherited(instance: object, key: string, member: Callable): boolean {
  for (let holder: unknown = instance; holder; holder = Object.getPrototypeOf(holder)) {
    const descriptor = Object.getOwnPropertyDescriptor(holder, key);
    if (descriptor) return holder !== instance && descriptor.value === member;
  }
  return false;
}
