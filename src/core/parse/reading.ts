import type { LimitValues } from '../../../tags/vocabulary/fault.js';
import { fileParser, type Parser } from '../schema/file-schema.js';
import type { Locator } from './locator.js';

/** How a file's text becomes a tree. */
export interface Reading {
  readonly parser: Parser;
  /** The parser has types of the user's, which may give objects that are not ours to change. */
  readonly hasUserTypes: boolean;
  /** What is not read as YAML, by extension. */
  readonly formats: ReadonlyMap<string, 'json' | 'json5' | 'module'>;
  /** The value of a file with nothing in it, given what the parser makes of it. */
  readonly emptyFile: (documents: unknown[]) => unknown;
}

export const READING: Reading = {
  parser: fileParser,
  hasUserTypes: false,
  formats: new Map([
    ['.json', 'json'],
    ['.js', 'module'],
    ['.mjs', 'module'],
    ['.cjs', 'module'],
  ]),
  emptyFile: () => null,
};

/** In a folder, JSON may have comments and trailing commas, as node-config reads it as JSON5. */
export const FOLDER_READING: Reading = {
  ...READING,
  formats: new Map([...READING.formats, ['.json', 'json5'], ['.json5', 'json5']]),
};

/** What parsing needs of a load. */
export interface ParseContext {
  readonly reading: Reading;
  readonly json: boolean;
  readonly limits: LimitValues;
  readonly locator: Locator;
  /** Takes js-yaml's own warnings, if they are wanted. */
  readonly warn: ((message: string, offset: number | undefined) => void) | undefined;
}

export interface Parsed {
  readonly content: unknown;
  /** Nothing was written, which in a merge is not the same as `null`. */
  readonly isEmpty: boolean;
  /** Nothing in it is shared, with another part of it or with anyone else. */
  readonly isTree: boolean;
  /** It may have a number that is not what it seems. */
  readonly mayHaveChangedNumbers?: boolean;
  /** `true` once it has become part of a result, and `false` once it is known that it must be copied for that. */
  isUsedUp?: boolean;
}
