import type { Entries } from '../keys/mapping.js';
import type { Rules } from './tag.js';
import type { Term } from './term.js';

/** Text that a document was parsed from. Lines are looked up in it only when one has to be shown. */
export interface SourceText {
  /** The absolute path, if there is one. */
  readonly file: string | undefined;
  readonly text: () => string | undefined;
  /** For one line of a file whose text may not be shown, such as a .env file. */
  readonly line?: number | undefined;
  /** For a value that no file wrote: what gave it, such as `the override "db.port"`, and whether it is a secret. */
  readonly setBy?: { readonly name: string; readonly isSecret: boolean };
}

/** One use of one document. A file that is imported twice has two scopes. */
export interface Scope {
  readonly rules: Rules;
  readonly source: SourceText;
  /** Which document of the source this is, when a stream is loaded whole. */
  readonly document?: number;
  /** The folder that imports start from. */
  readonly folder: string;
  readonly opt: Readonly<Entries>;
  /** The root document, which `${self:}` reads, and its folder, where `${file()}` starts. */
  readonly root: {
    term: Term;
    readonly folder: string;
    /** The key paths that a folder's map of variables may set. */
    mappedPaths?: readonly string[];
  };
  /** The file after symbolic links, and the key path taken from it, by which a loop of imports is known. */
  readonly real?: string;
  readonly selection?: string;
  readonly importedAt?: Place;
  /** Counts up through a load, which puts the files of one import in order. */
  readonly serial: number;
}

/**
 * A location in a document, as the keys that lead to it. The `Locator` turns it into a `Position`, with a line, only
 * when one is shown.
 */
export class Place {
  readonly depth: number;
  /**
   * The position in the result, if that is not under `parent`. For example, an imported file's root is at the key that
   * imports it.
   */
  standsAt: Place | undefined = undefined;

  constructor(
    readonly scope: Scope,
    readonly parent?: Place,
    readonly key: string | number = '',
    /** Its rank among its siblings. */
    readonly index = 0,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  child(key: string | number, index?: number): Place {
    return new Place(this.scope, this, key, index);
  }

  /** The same location in the document, with another key path in the result. */
  movedTo(place: Place): Place {
    return new Place(this.scope, this.parent, this.key, this.index).standingAt(place);
  }

  standingAt(place: Place): this {
    this.standsAt = place;
    return this;
  }
}

/** The key path in the result, as `a.b.0`. A key made from a variable is given as it was written. */
export const keyPathOf = (place: Place): string => keysTo(place).join('.');

/** The keys that lead to a place in the result. An index of a list is a number. */
export function keysTo(start: Place): (string | number)[] {
  const keys: (string | number)[] = [];
  // `standsAt` can form a loop, when a list is joined into one of its own items, so each is followed only once.
  const moved: Place[] = [];
  for (let place: Place | undefined = start; place;) {
    if (place.standsAt && !moved.includes(place)) {
      moved.push(place);
      place = place.standsAt;
    } else {
      if (place.parent) keys.push(place.key);
      place = place.parent;
    }
  }
  return keys.reverse();
}

/** The imports that led to a place, nearest first. */
export function importsOf(place: Place): Place[] {
  const importers: Place[] = [];
  for (let importer = place.scope.importedAt; importer; importer = importer.scope.importedAt) importers.push(importer);
  return importers;
}
