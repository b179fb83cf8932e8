/** A line and a column in a file. Each part is `undefined` when it is not known, as for a value that no file wrote. */
export interface Position {
  /** An absolute path. */
  readonly file: string | undefined;
  /** Counted from 1, as is `column`. */
  readonly line: number | undefined;
  readonly column: number | undefined;
}
