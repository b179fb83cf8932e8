// The field "exports" of a package.json, by the rules of Node's "Resolution Algorithm Specification".

import { isMapping, type Entries } from '../../../tags/keys/mapping.js';

/** A step `.`, `..` or `node_modules`, by which a path could leave the package or enter another. */
const FORBIDDEN_STEP = /(?:^|[/\\])(?:\.\.?|node_modules)(?:[/\\]|$)/i;

/** The relative path that a package exports for `subpath`, which is `.` or starts with `./`. */
export function exportedPath(exports: unknown, subpath: string, conditions: readonly string[]): string | undefined {
  const bySubpath = subpathsOf(exports);
  const isExact = Object.hasOwn(bySubpath, subpath) && !subpath.includes('*') && !subpath.endsWith('/');
  const key = isExact ? subpath : bestPattern(Object.keys(bySubpath), subpath);
  if (key === undefined) return undefined;
  try {
    const target = targetOf(bySubpath[key], conditions);
    if (!target) return undefined;
    if (isExact) return pathOfTarget(target);
    const star = key.indexOf('*');
    const match = subpath.slice(star, subpath.length - (key.length - star - 1));
    return hasForbiddenStep(match) ? undefined : pathOfTarget(target.replaceAll('*', () => match));
  } catch {
    // The manifest has a number as a condition, or a percent sign that encodes nothing.
    return undefined;
  }
}

/** A target, or a mapping of conditions, is short for `{ ".": … }`. Conditions and subpaths may not be mixed. */
function subpathsOf(exports: unknown): Entries {
  if (!isMapping(exports)) return { '.': exports };
  const keys = Object.keys(exports);
  if (keys.every((key) => key.startsWith('.'))) return exports;
  return keys.some((key) => key.startsWith('.')) ? {} : { '.': exports };
}

/** Of the keys with one star that match, the one with the longest text before the star wins, and then the longest. */
function bestPattern(keys: string[], subpath: string): string | undefined {
  const matches = (key: string): boolean => {
    const parts = key.split('*');
    const hasRoom = subpath.length >= key.length;
    return parts.length === 2 && hasRoom && subpath.startsWith(parts[0]) && subpath.endsWith(parts[1]);
  };
  return keys
    .filter(matches)
    .sort((a, b) => b.indexOf('*') - a.indexOf('*') || b.length - a.length)
    .at(0);
}

/** `undefined` means that no condition is met, so the next may be tried. `null` means that the subpath is blocked. */
function targetOf(value: unknown, conditions: readonly string[]): string | null | undefined {
  if (typeof value === 'string') return value.startsWith('./') && !hasForbiddenStep(value.slice(2)) ? value : null;
  if (Array.isArray(value)) {
    let isBlocked = value.length === 0;
    for (const item of value) {
      const target = targetOf(item, conditions);
      if (target) return target;
      isBlocked ||= target === null;
    }
    return isBlocked ? null : undefined;
  }
  if (!isMapping(value)) return null;
  const keys = Object.keys(value);
  if (keys.some((key) => /^(?:0|[1-9]\d*)$/.test(key))) throw new TypeError('A condition cannot be a number.');
  for (const key of keys.filter((one) => one === 'default' || conditions.includes(one))) {
    const target = targetOf(value[key], conditions);
    if (target !== undefined) return target;
  }
  return undefined;
}

function hasForbiddenStep(text: string): boolean {
  return FORBIDDEN_STEP.test(
    text.replace(/%([2-7][\da-f])/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))),
  );
}

/** A target is a relative URL, so `%20` is a space, and what follows `?` or `#` is no part of the path. */
function pathOfTarget(target: string): string | undefined {
  const { pathname } = new URL(target, 'file:///package/');
  if (!pathname.startsWith('/package/') || /%2f|%5c/i.test(pathname)) return undefined;
  return `./${decodeURIComponent(pathname.slice('/package/'.length))}`;
}
