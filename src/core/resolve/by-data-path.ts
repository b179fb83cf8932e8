import { wantsNew, type Callable } from '../../../tags/fill/constructors.js';
import { findInData, type Found } from '../../../tags/fill/data-path.js';
import { MissingKey } from '../../../tags/keys/key-path.js';
import { isMapping, kindOf } from '../../../tags/keys/mapping.js';
import { quote } from '../../../tags/vocabulary/fault.js';
import type { PreparedCall } from '../../../tags/vocabulary/tag.js';
import type { Settings } from '../settings/settings.js';

/** What an option says of functions in the data, by their paths. */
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

  /** The data may have one function under several paths. A method that objects share is another for each of them. */
  get({ path, target, owner }: PreparedCall): T | undefined {
    const isSame = ({ value, owner: other }: Found): boolean =>
      value === target && (other === owner || isMapping(other) || wantsNew(value as Callable));
    return (this.rules.find((rule) => rule.path === path) ?? this.rules.find(({ found }) => isSame(found)))?.value;
  }
}
