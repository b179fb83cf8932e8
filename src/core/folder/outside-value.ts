import { isMapping, setKey, type Entries } from '../../../tags/keys/mapping.js';
import { patch } from '../../../tags/merge/patch.js';
import { limitFault } from '../../../tags/vocabulary/fault.js';
import { Place, type Scope } from '../../../tags/vocabulary/place.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import { Deferred, entriesOf, Mapping, Unfinished, type Term } from '../../../tags/vocabulary/term.js';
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

/**
 * A merge would replace a call or a reference with the layer's few keys. So a layer that leads into one, or into an
 * import that may hold one, becomes a `!patch`.
 */
export function asPatchIfNeeded(layer: Term, files: readonly Term[], context: Context): Term {
  if (!(layer instanceof Mapping) || !files.some((file) => leadsIntoSyntax(layer, file))) return layer;
  return new Deferred(layer.place, 'structure', () => patch.evaluate(layer, context.at(layer.place), '!patch'));
}

/** Nothing is evaluated to know, as an import's path may need the root that is being put together. */
function leadsIntoSyntax(layer: Term, earlier: Term): boolean {
  if (!(layer instanceof Mapping)) return false;
  if (earlier instanceof Mapping && earlier.isPathObject) return true;
  const entries = earlier instanceof Unfinished ? earlier.own : entriesOf(earlier);
  if (!entries) return earlier instanceof Deferred;
  return Object.keys(layer.entries).some((key) => leadsIntoSyntax(layer.entries[key], entries[key]));
}
