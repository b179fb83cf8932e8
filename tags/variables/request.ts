import { splitPath, type MissingKey } from '../keys/key-path.js';
import { Fault, quote } from '../vocabulary/fault.js';
import { Missing, type Context, type Request } from '../vocabulary/tag.js';

/** The address of a source that is written `name:address`. */
export function addressOf(request: Request, form: string): string {
  if (request.address === undefined || request.parameters.length > 0) throw wrongForm(request, form);
  return request.address;
}

/** An address as a key path. Without one, it is the whole. */
export function keysOf({ address }: Request, { rules }: Context): string[] {
  return address === undefined ? [] : splitPath(address, rules.limits);
}

/** The parameter of a source that is written `name(parameter)`. */
export function parameterOf(request: Request, form: string): string {
  const [parameter] = request.parameters;
  const isText = typeof parameter === 'string' || typeof parameter === 'number' || typeof parameter === 'boolean';
  if (!isText || parameter === '' || request.parameters.length > 1) throw wrongForm(request, form);
  return String(parameter);
}

export function wrongForm({ written }: Request, form: string): Fault {
  return new Fault('BAD_VARIABLE', `${quote(written)} is malformed. The form is \${${form}}.`);
}

/** The answer for a name or key that is not there. */
export function missing(request: Request, miss: Pick<MissingKey, 'hint'>, isOfReference = false): Missing {
  const hint = request.isComputed ? undefined : () => miss.hint();
  return new Missing(() => variableNotFound(request.written, { hint, isOfReference }));
}

export function variableNotFound(written: string, details?: Fault['details']): Fault {
  return new Fault('VARIABLE_NOT_FOUND', `${quote(written)} has no value, and no fallback gives one.`, details);
}
