import { MissingKey } from '../keys/key-path.js';
import { kindOf } from '../keys/mapping.js';
import { Fault, quote } from '../vocabulary/fault.js';
import type { Call, Context, PreparedCall } from '../vocabulary/tag.js';
import { ABSENT, Node } from '../vocabulary/term.js';
import { Done, type Work } from '../vocabulary/work.js';
import { adviceOnNew, construct, receiverOf, wantsNew, type Callable } from './constructors.js';
import { KEEP_AS_TEXT, lookUp, pathNotFound, type Found } from './data-path.js';

/**
 * The value at a path in the data; for a function, what it gives. An `untagged` call is a string in braces, which its
 * author may have meant as text.
 */
export function fillCall(call: Call, context: Context, form?: 'untagged'): Work {
  const { parameters } = call;
  if (!(parameters instanceof Node)) return use(find(call, context, form), call, parameters, context);
  if (call.call === false && !call.partial) return use(find(call, context, form), call, undefined, context);
  return useAfterParameters(call, context, form);
}

/** The path and the parameters are evaluated independently, so that an error in one does not hide an error in the other. */
function* useAfterParameters(call: Call, context: Context, form?: 'untagged'): Work {
  const [found, args] = yield* context.each([call, call.parameters], (part) =>
    part === call ? new Done(find(call, context, form)) : context.value(part),
  );
  return yield* use(found as Found, call, args, context);
}

function find({ path }: Call, context: Context, form?: 'untagged'): Found {
  const found = lookUp(path, context);
  if (found instanceof MissingKey) throw pathNotFound(path, found, context.rules, form && KEEP_AS_TEXT);
  return found;
}

export function use({ owner, value }: Found, call: Call, parameters: unknown, context: Context): Work {
  const name = quote(call.path);
  const args: unknown = parameters === ABSENT ? [] : (parameters ?? []);
  if (!Array.isArray(args)) {
    throw new Fault('BAD_TAG', `The parameters of ${name} must be a list, not ${kindOf(args)}.`);
  }

  if (typeof value !== 'function') {
    if (args.length > 0 || call.call || call.partial || call.new) {
      throw new Fault('NOT_CALLABLE', `${name} is ${kindOf(value)}, so it cannot be called.`);
    }
    const isPromise = typeof value === 'object' && value !== null && 'then' in value;
    return isPromise ? awaitInData(name, value, context) : new Done(context.conceal(value));
  }

  const target = value as Callable;
  if (call.call === false && !call.partial) return new Done(target);
  const isNew = call.new ?? wantsNew(target, call.path);
  const invoke = (all: unknown[] = args): unknown =>
    isNew ? construct(target, all, owner) : Reflect.apply(target, receiverOf(target, owner), all);
  const how = isNew ? 'new' : 'call';
  const prepared = {
    path: call.path,
    target,
    owner,
    args,
    how: call.partial ? (`partial ${how}` as const) : how,
  } as const;
  if (!call.partial)
    return call.new === undefined ? makeByGuess(prepared, invoke, context) : context.make(prepared, invoke);
  return context.make(
    prepared,
    () =>
      (...rest: unknown[]) =>
        invoke([...(args as unknown[]), ...rest]),
  );
}

/** Makes a call whose use of `new` was a guess. If it fails because of the guess, the error says how to overrule it. */
function* makeByGuess(prepared: PreparedCall, invoke: () => unknown, context: Context): Work {
  try {
    return yield* context.make(prepared, invoke);
  } catch (error) {
    if (error instanceof Fault && error.code === 'CALL_FAILED')
      error.details.hint ??= () => adviceOnNew(prepared, error.details.cause);
    throw error;
  }
}

function* awaitInData(name: string, promise: unknown, context: Context): Work {
  return context.conceal(yield* context.call(name, () => promise, 'configuration'));
}
