import { readSelector, type ItemSelector } from '../keys/brackets.js';
import type { Entries } from '../keys/mapping.js';
import { Fault, quote, type ProblemText } from '../vocabulary/fault.js';
import type { Place } from '../vocabulary/place.js';
import type { Context } from '../vocabulary/tag.js';
import {
  contentOf,
  isReset,
  keyAsWritten,
  List,
  Node,
  placed,
  type Mapping,
  type Strategy,
  type Term,
} from '../vocabulary/term.js';
import type { Work } from '../vocabulary/work.js';
import { ItemIndex, writtenItems } from './items.js';
import { Layers } from './layers.js';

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
    if (isNew) position = items.push(placed(index.newItem(address), place)) - 1;
    if (position < 0) throw noSuchItem(address, index, numbered.length, place, context);

    if (!isNew) replaced[key] = items[position];
    const at = context.place.child(position);
    // An alias stays where its anchor is.
    if (written instanceof Node && written.place.parent === changes.place) written.place.standsAt ??= at;
    if (isNew) place.standsAt = at;
    if (isReset(written)) items[position] = written;
    else if (!isNew || contentOf(written) !== null)
      items[position] = new Layers(at, [items[position], written], strategy);
  }
  context.noteMerge([replaced, changes], strategy);
  return new List(context.place, items, [list, changes]);
}

function noSuchItem(address: Address, index: ItemIndex, length: number, place: Place, context: Context): Fault {
  const message = `The earlier list has no item ${quote(String(place.key))}.`;
  const hint = (): ProblemText => {
    if ('index' in address) return { text: ` Items are counted from 0, and the list has ${length}.` };
    const { text = '', suggestion } = index.hintFor(address, context) ?? {};
    return { text: `${text} To add an item, write + before the key.`, suggestion };
  };
  return new Fault('KEY_NOT_FOUND', message, { place, hint });
}
