import type { LimitValues } from '../../../tags/vocabulary/fault.js';
import { fileParser, type Parser } from '../schema/file-schema.js';
import type { Locator } from './locator.js';

/** How a file's text becomes a tree. */
export interface Reading {
  readonly parser: Parser;
  /** The parser has the user's own js-yaml types. The objects that those give must not be changed. */
  readonly hasUserTypes: boolean;
  /** The extensions that are not read as YAML, and their formats. */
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
  /** The content has no aliases, and no other code holds a part of it. */
  readonly isTree: boolean;
  /** The text may have a number that deserves NUMBER_CHANGED. */
  readonly mayHaveChangedNumbers?: boolean;
  /** `true`: a result took the content without a copy, so it cannot be used again. `false`: every use must copy it. */
  isUsedUp?: boolean;
}
