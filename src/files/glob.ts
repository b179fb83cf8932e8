import type Picomatch from 'picomatch';
import { Fault, quote } from '../../tags/fault.js';
import { requirePicomatch } from '../on-demand.js';
import type { Listing } from './list.js';

/** Matching takes time that can grow as a name's length to the power of the stars in a pattern. */
const MOST_STARS = 6;

// Extended globs are left out: their repetitions can make a match run for ever, and names do hold brackets.
const OPTIONS = { noextglob: true, nonegate: true, noext: true };

export interface Glob extends Pick<Listing, 'enters' | 'takes'> {
  /** The folder before the first wildcard. */
  readonly base: string;
}

export function globOf(pattern: string): Glob | undefined {
  const steps = pattern.split('/');
  const first = steps.findIndex((step) => /[*?[{]/.test(step));
  if (first < 0) return undefined;
  const rest = steps.slice(first);
  const source = rest.join('/').replace(/[()|+]/g, '\\$&');
  if ((source.match(/\*+|\{/g) ?? []).length > MOST_STARS) {
    throw new Fault('BAD_TAG', `The glob ${quote(pattern)} has more than ${MOST_STARS} stars and braces.`);
  }

  const picomatch = requirePicomatch() as typeof Picomatch;
  const matcher = (glob: string): ((text: string) => boolean) => picomatch(glob || '/', OPTIONS);
  const matches = matcher(source);

  // A folder is entered only if it fits the pattern so far. From `**`, or braces around a slash, any may fit.
  const parts = source.split('/');
  const open = parts.findIndex((part) => part === '**' || part.split('{').length !== part.split('}').length);
  const folders = parts.slice(0, open < 0 ? -1 : open).map(matcher);
  const namesDotFolders = /(?:^|[/{,])\./.test(parts.slice(0, -1).join('/'));
  return {
    base: first === 1 && steps[0] === '' ? '/' : steps.slice(0, first).join('/'),
    takes: (names) => matches(names.join('/')),
    enters: (names) => {
      const name = names[names.length - 1];
      if (names.length <= folders.length) return folders[names.length - 1](name);
      return open >= 0 && (namesDotFolders || !name.startsWith('.'));
    },
  };
}
