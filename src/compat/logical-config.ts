import { isShorthand, parseShorthand } from '../../tags/fill/shorthand.js';
import { didYouMean } from '../../tags/keys/suggest.js';
import { Fault } from '../../tags/vocabulary/fault.js';
import { parsedOperation } from '../core/load/parsed.js';
import { runAsync } from '../core/resolve/run.js';
import { acceptOptions } from '../core/settings/accept-options.js';

interface FillRequest {
  /** Any JavaScript value. It is not changed, and dates and instances in it are left alone. */
  input: unknown;
  /** What short-hands and path objects can reach. */
  data?: object | undefined;
  /** Key paths at and below which everything stays as written. */
  ignoredPaths?: readonly string[] | undefined;
  /** The key that makes an object a path object. Default: `'$fill'`; `'path'` reads the older form. */
  pathKey?: string | undefined;
}

/** logical-config's `fill`: short-hands, path objects and thunks, one call after another, and no variables. */
export async function fill<T = unknown>(request: FillRequest): Promise<T> {
  if (typeof request !== 'object' || request === null) throw new TypeError('fill takes an object: { input, data }.');
  const { input, data, ignoredPaths, pathKey = '$fill', ...rest } = request;
  const [unknown] = Object.keys(rest);
  if (unknown !== undefined) {
    throw new TypeError(
      `fill has no option "${unknown}".${didYouMean(unknown, ['input', 'data', 'ignoredPaths', 'pathKey'])}`,
    );
  }
  if (typeof pathKey !== 'string') throw new TypeError('The option "pathKey" must be a string.');

  const options = acceptOptions({ data, ignoredPaths, variables: false, concurrency: 1 });
  return runAsync(parsedOperation<T>(input, options, { language: { pathKey, warnsOfSlips: false } }));
}

/** A short-hand as a path object, and `{}` for anything else. */
export function parsePathObject(value: unknown): { $fill?: string; parameters?: unknown[]; call?: boolean } {
  if (typeof value !== 'string' || !isShorthand(value)) return {};
  try {
    const { path, ...rest } = parseShorthand(value.slice(1, -1));
    return { $fill: path, ...rest };
  } catch (error) {
    if (error instanceof Fault) return {};
    throw error;
  }
}
