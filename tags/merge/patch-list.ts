import { readSelector, type ItemSelector } from '../keys/brackets.js';
import type { Entries } from '../keys/mapping.js';
import { deferVariables } from '../variables/interpolate.js';
import { Fault, quote, type ProblemText } from '../vocabulary/fault.js';
import type { Place } from '../vocabulary/place.js';
import type { Context } from '../vocabulary/tag.js';
import {
  contentOf,
  Deferred,
  entriesOf,
  isReset,
  keyAsWritten,
  List,
  Node,
  Patch,
  Unfinished,
  type Mapping,
  type Strategy,
  type Term,
} from '../vocabulary/term.js';
import type { Work } from '../vocabulary/work.js';
import { ItemIndex, writtenItems } from './items.js';
import { Layers } from './layers.js';
import { reachTarget } from './reach.js';
import { warnOfOddValue } from './replaced-whole.js';

/** What a key of a patch says of a list: `1` or `name=LOG` names an item, and `+name=NEW` adds one. */
type Address = { readonly index: number } | (ItemSelector & { readonly mayAdd: boolean });

function addressIn(key: string): Address | undefined {
  if (/^\d+$/.test(key)) return { index: Number(key) };
  const selector = readSelector(key.replace(/^\+/, ''));
  return selector && { ...selector, mayAdd: key.startsWith('+') };
}

/** The keys of a patch that name no item of a list. */
export const keysOfNoItem = (changes: Mapping): string[] =>
  Object.keys(changes.entries).filter((key) => !addressIn(key));

/** A list with some items changed, removed or added. Each key names an item as the earlier list has it. */
export function* patchList(list: Term, changes: Mapping, strategy: Strategy, context: Context): Work<List> {
  const earlier = writtenItems(list, context);
  context.spend(earlier.length);
  const index = new ItemIndex(earlier);
  const numbered = [...earlier.keys()].filter((position) => !isReset(earlier[position]));
  const items = [...earlier];
  const replaced: Entries = {};

  for (const [key, written] of Object.entries(changes.entries)) {
    const address = addressIn(key) as Address;
    const place = changes.place.child(keyAsWritten(changes, key));
    let position = 'index' in address ? (numbered[address.index] ?? -1) : yield* index.find(address, context, place);
    const isNew = position < 0 && 'mayAdd' in address && address.mayAdd;
    if (isNew) position = items.push(newItem(address, index, place, context)) - 1;
    if (position < 0) throw noSuchItem(address, index, numbered.length, place, context);

    if (!isNew) replaced[key] = items[position];
    const at = context.place.child(position);
    // An alias stays where its anchor is.
    if (written instanceof Node && written.place.parent === changes.place) written.place.standsAt ??= at;
    if (isNew) place.standsAt = at;
    if (isReset(written)) items[position] = written;
    else if (isNew) items[position] = addedItem(items[position], written, place, at);
    else {
      warnOfOddValue(items[position], written, () => place, context);
      items[position] = new Layers(at, [items[position], written], strategy);
    }
  }
  context.noteMerge([replaced, changes], strategy);
  return new List(context.place, items, [list, changes]);
}

function newItem(selector: ItemSelector, index: ItemIndex, place: Place, context: Context): Mapping {
  const written = readSelector(String(place.key))?.value ?? '';
  // What a variable gave may be a secret, and `show` can tell that only from the variable itself.
  const isShown = context.isTraced && context.isDry && written !== selector.value;
  return index.newItem(selector, place, isShown ? deferVariables(written, place) : undefined);
}

/** The item for `+name=NEW: value`. A mapping gets the field that names it, and a call stands as it is written. */
function addedItem(named: Term, written: Term, place: Place, at: Place): Term {
  if (contentOf(written) === null) return named;
  if (written instanceof Patch) return new Layers(at, [named, written], 'merge');
  return new Deferred(at, 'structure', function* (context) {
    const { target, call } = yield* reachTarget(written, context);
    if (call) return written;
    if (target instanceof Unfinished || entriesOf(target)) return new Layers(at, [named, target], 'merge');
    throw new Fault('BAD_MERGE', 'An item that is named by a field must be a mapping or a call.', { place });
  });
}

function noSuchItem(address: Address, index: ItemIndex, length: number, place: Place, context: Context): Fault {
  const message = `The earlier list has no item ${quote(String(place.key))}.`;
  const hint = (): ProblemText => {
    if ('index' in address) return { text: ` Items are counted from 0, and the list has ${length}.` };
    if (/^[~-]/.test(address.field)) return { text: ' To remove an item, give it the value !reset.' };
    const { text = '', suggestion } = index.hintFor(address, context) ?? {};
    return { text: `${text} To add an item, write + before the key.`, suggestion };
  };
  return new Fault('KEY_NOT_FOUND', message, { place, hint });
}
