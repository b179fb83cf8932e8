import { wantsNew, type Callable } from '../../../tags/fill/constructors.js';
import { findInData, type Found } from '../../../tags/fill/data-path.js';
import { MissingKey } from '../../../tags/keys/key-path.js';
import { isMapping, kindOf } from '../../../tags/keys/mapping.js';
import { quote } from '../../../tags/vocabulary/fault.js';
import type { PreparedCall } from '../../../tags/vocabulary/tag.js';
import type { Settings } from '../settings/settings.js';

/** The entries of an option such as `dispose`, which names functions by their paths in the data map. */
export class ByDataPath<T> {
  private readonly rules: { path: string; found: Found; value: T }[];

  constructor(option: string, given: Iterable<readonly [path: string, value: T]>, settings: Settings) {
    this.rules = Array.from(given, ([path, value]) => {
      const found = findInData(path, settings, { attempt: (_, run) => run() });
      const wrong =
        found instanceof MissingKey
          ? `is not in the data.${found.hint()?.text ?? ''}`
          : `is ${kindOf(found.value)}, not a function or class.`;
      if (found instanceof MissingKey || typeof found.value !== 'function')
        throw new TypeError(`In the option "${option}", ${quote(path)} ${wrong}`);
      return { path, found, value };
    });
  }

  /** One function may be under several paths, and matches under each. A shared method matches only for its own object. */
  get({ path, target, owner }: PreparedCall): T | undefined {
    const isSame = ({ value, owner: other }: Found): boolean =>
      value === target && (other === owner || isMapping(other) || wantsNew(value as Callable));
    return (this.rules.find((rule) => rule.path === path) ?? this.rules.find(({ found }) => isSame(found)))?.value;
  }
}
