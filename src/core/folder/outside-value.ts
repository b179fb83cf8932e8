import { isMapping, setKey, type Entries } from '../../../tags/keys/mapping.js';
import { limitFault } from '../../../tags/vocabulary/fault.js';
import { Place, type Scope } from '../../../tags/vocabulary/place.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import { Deferred, Mapping, type Term } from '../../../tags/vocabulary/term.js';
import { Done } from '../../../tags/vocabulary/work.js';

/** A scalar or a list that a variable set. It is a finished value, so nothing in it is taken for syntax. */
export class OutsideValue extends Deferred {
  constructor(place: Place, value: unknown) {
    super(place, 'leaf', () => new Done(value));
  }
}

/** The root of a layer that no file wrote. Its values are masked. `namedIn` is the file that names the variable. */
export function outsidePlace(name: string, root: Place, namedIn: Scope = root.scope): Place {
  const { rules, folder, opt } = root.scope;
  const file = namedIn === root.scope ? undefined : namedIn.source.file;
  const source = { file, text: () => namedIn.source.text(), setBy: { name, isSecret: true } };
  return new Place({ rules, folder, opt, root: root.scope.root, source, serial: namedIn.serial }).standingAt(root);
}

/** A value from outside as a layer. Its mappings are merged with earlier ones, and all else replaces. */
export function outsideLayer(value: unknown, place: Place, context: Context): Term {
  if (!isMapping(value)) return new OutsideValue(place, context.conceal(value, 'secret'));
  const { limits } = context.rules;
  if (place.depth >= limits.depth) throw limitFault('The value is nested too deeply', 'depth', limits, { place });
  const entries: Entries = {};
  const keys = Object.keys(value);
  context.spend(keys.length + 1);
  for (const key of keys) setKey(entries, key, outsideLayer(value[key], place.child(key), context));
  return new Mapping(place, entries);
}
