import type { DataType } from './data-type.js';
import type { DeclaredType } from './declared-type.js';
import { alternativesOf, isResult, partAt, type CallShape, type Part, type Shape } from './shape.js';

// What the editor shows and completes at a key path. Nothing here compiles a new virtual file, so it is quick.

type Keys = readonly (string | number)[];

export interface Member {
  readonly name: string;
  readonly type: string;
  readonly doc: string;
  readonly isOptional: boolean;
}

/** What may be written for one value. */
export interface Expected {
  readonly type: string;
  /** The doc comment of the property or parameter. */
  readonly doc: string;
  /** The literals of a union, and `true` and `false` for a boolean. */
  readonly values: readonly (string | number | boolean | null)[];
  /** The keys of a mapping. There are none where an instance is wanted. */
  readonly keys: readonly Member[];
}

/**
 * The declared type at a key path, and the value that is there, if one is. The path goes on into calls as they are
 * written. The innermost call on the path decides, and `schema` decides where there is no call.
 */
export function declaredAt(
  root: Shape,
  keys: Keys,
  schema: DeclaredType | undefined,
  data: DataType,
): { declared: DeclaredType | undefined; part: Part | undefined } {
  let declared = schema;
  let part: Part | undefined;
  let shape: Shape | undefined = root;
  for (let rest = keys; rest.length > 0;) {
    const call: CallShape | undefined = shape && alternativesOf(shape).find((option) => option.kind === 'call');
    if (call) {
      const argument = argumentNamed(call, rest);
      declared = data.parameterOf(call, argument.index);
      part = call.args.at(argument.index);
      rest = argument.rest;
    } else {
      declared = declared?.narrowedBy(shape, rest[0]).at(rest[0]);
      part = shape && partAt(shape, rest[0]);
      rest = rest.slice(1);
    }
    shape = part?.shape;
  }
  return { declared, part };
}

/** A key path goes into a call by an index, by `parameters` and an index, or by a key of its first mapping. */
function argumentNamed({ args }: CallShape, keys: Keys): { index: number; rest: Keys } {
  const [key, next] = keys;
  const mapping = args.findIndex(({ shape }) => shape.kind === 'mapping');
  const isOwnKey = mapping >= 0 && typeof key === 'string' && partAt(args[mapping].shape, key) !== undefined;
  if (!isOwnKey && key === 'parameters' && typeof next === 'number') return { index: next, rest: keys.slice(2) };
  if (!isOwnKey && /^\d+$/.test(String(key))) return { index: Number(key), rest: keys.slice(1) };
  return { index: Math.max(mapping, 0), rest: keys };
}

export function expectedAt(
  root: Shape,
  keys: Keys,
  schema: DeclaredType | undefined,
  data: DataType,
): Expected | undefined {
  const { declared, part } = declaredAt(root, keys, schema, data);
  const shape = keys.length === 0 ? root : part?.shape;
  // The keys that are typed under `!fill:Pool` are those of its argument.
  const mapping = shape?.kind === 'call' ? shape.args.findIndex((arg) => arg.shape.kind === 'mapping') : -1;
  const holder =
    shape?.kind === 'call'
      ? data.parameterOf(shape, Math.max(mapping, 0))?.narrowedBy(shape.args.at(mapping)?.shape)
      : declared?.narrowedBy(shape);
  const shown = declared ?? holder;
  if (!shown) return undefined;
  return {
    type: shown.name,
    doc: shown.doc,
    values: declared?.values ?? [],
    keys: holder ? membersNamed(holder, holder.keys) : [],
  };
}

/** The public members of what a reference leads to, if that is a call's result or a part of one. */
export function membersAt(root: Shape, keys: Keys, data: DataType): Member[] {
  let shape: Shape | undefined = root;
  let rest = keys;
  for (; shape && !isResult(shape) && rest.length > 0; rest = rest.slice(1)) shape = partAt(shape, rest[0])?.shape;
  const result = shape && isResult(shape) ? data.resultOf(shape) : undefined;
  const holder = rest.reduce((outer, key) => outer?.at(key), result);
  return holder ? membersNamed(holder, holder.members) : [];
}

function membersNamed(holder: DeclaredType, names: readonly string[]): Member[] {
  return names.flatMap((name) => {
    const member = holder.at(name);
    if (!member?.isPublic) return [];
    // A client may have hundreds of overloaded methods, and printing their types takes seconds.
    return [{ name, type: member.isMethod ? 'function' : member.name, doc: member.doc, isOptional: member.isOptional }];
  });
}
