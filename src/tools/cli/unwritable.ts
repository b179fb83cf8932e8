import { classOf, isMapping, kindOf } from '../../../tags/keys/mapping.js';
import { isKept } from '../../../tags/plain/kept.js';
import { MASK, type Secrets } from '../../core/problems/secrets.js';

/** Throws for the first part of a result that YAML or JSON cannot hold, naming its key path. */
export function refuseUnwritable(result: unknown, format: string, secrets: Secrets): void {
  const path: { key: string; isIndex: boolean }[] = [];
  const states = new Map<unknown, 'open' | 'done'>();

  function refuse(what: string): never {
    const keys = path.map(({ key, isIndex }) => (isIndex ? key : secrets.hides(key) ? MASK : secrets.redact(key)));
    const where = keys.length > 0 ? `The value at ${keys.join('.')}` : 'The result';
    throw new Error(`${where} is ${what}, which ${format.toUpperCase()} cannot hold. Use --format inspect.`);
  }

  function visit(value: unknown): void {
    if (isKept(value)) {
      if (format === 'json') refuse(`the tag ${value.tag}`);
      if (value.refusal) throw new Error(`${value.refusal} Use --format inspect.`);
      return visit(value.value);
    }
    if (!Array.isArray(value) && !isMapping(value)) {
      if (canHold(format, value)) return;
      refuse(typeof value === 'number' ? 'a number that is not finite' : kindOf(value));
    }
    if (states.get(value) === 'open') refuse('a value that holds itself');
    if (states.has(value)) return;
    states.set(value, 'open');
    for (const [key, item] of Object.entries(value)) {
      path.push({ key, isIndex: Array.isArray(value) });
      visit(item);
      path.pop();
    }
    states.set(value, 'done');
  }

  visit(result);
}

function canHold(format: string, scalar: unknown): boolean {
  if (scalar === null || typeof scalar === 'string' || typeof scalar === 'boolean') return true;
  if (classOf(scalar) === 'Date') return !Number.isNaN(Number(scalar));
  if (format === 'json') return Number.isFinite(scalar);
  return typeof scalar === 'number' || ['Uint8Array', 'RegExp'].includes(classOf(scalar));
}
