import { Fields } from '../keys/fields.js';
import { isMapping, kindOf } from '../keys/mapping.js';
import { Fault } from '../vocabulary/fault.js';
import type { Context, Tag } from '../vocabulary/tag.js';
import { ABSENT, Deferred, Node, placed, suppliedBy, type Term } from '../vocabulary/term.js';
import type { Work } from '../vocabulary/work.js';
import { combine, loadFiles, slotOf, STRATEGIES, type Plan } from './strategies.js';

export const PAYLOAD_FIELDS = ['paths', 'strategy', 'data', 'recursive', 'opt'];

export function* readPlan(fields: Fields, name: string, context: Context): Work<Plan> {
  const paths = fields.term('paths');
  if (paths === ABSENT) throw new Fault('BAD_TAG', `${name} needs the field "paths".`);
  const opt = yield* context.value(fields.term('opt'));
  if (opt !== ABSENT && !isMapping(opt)) {
    throw new Fault('BAD_TAG', `The field "opt" takes a mapping, not ${kindOf(opt)}.`);
  }
  return {
    paths,
    at: paths instanceof Node ? paths.place : context.place.child('paths').standingAt(context.place),
    strategy: (yield* fields.oneOf('strategy', STRATEGIES)) ?? 'merge',
    recursive: yield* fields.flag('recursive'),
    opt: opt === ABSENT ? undefined : opt,
  };
}

/** The field `data` as a layer. A variable or call there is run, as it is to be merged and not to replace the files. */
export function* readData(fields: Fields, { strategy }: Plan, context: Context): Work<Term> {
  const term = fields.term('data');
  const layer = strategy === 'sequence' ? term : yield* context.layer(term);
  if (strategy === 'sequence' || !(layer instanceof Deferred)) return placed(layer, context.place.child('data'));
  const value = yield* context.open(layer);
  return value === null || value === undefined ? ABSENT : suppliedBy(layer, value, context.isTraced);
}

/** Adds inline data as if it were one more file. */
export function addLayer(layers: Term[], data: Term, plan: Plan, context: Context): void {
  if (data instanceof Node && (data.place.parent === context.place || data.place.parent?.parent === context.place))
    data.place.standsAt ??= slotOf(layers.length, plan, context);
  layers.push(data);
}

/**
 * `!import/payload { paths, strategy, data, recursive, opt }` is any of the four strategies, with options.
 *
 * @hover !import/payload An import with options: `{ paths, strategy, data, recursive, opt }`.
 */
export const importPayload: Tag = {
  names: ['!import/payload', '!!import/payload'],
  kinds: ['mapping'],
  role: 'structure',
  *evaluate(content, context, name) {
    const fields = yield* Fields.read(content, PAYLOAD_FIELDS, name, context);
    const plan = yield* readPlan(fields, name, context);
    const layers = yield* loadFiles(plan, context);
    const data = yield* readData(fields, plan, context);
    if (data !== ABSENT) addLayer(layers, data, plan, context);
    return combine(layers, plan, context);
  },
};
