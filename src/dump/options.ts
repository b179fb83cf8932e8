/** The options of js-yaml 4's `dump`. */
export interface DumpOptions {
  /** Spaces for each level. Default: 2. */
  indent?: number | undefined;
  /** Does not indent a list under its key. */
  noArrayIndent?: boolean | undefined;
  /** Leaves out values that YAML cannot hold, such as functions, instead of throwing. */
  skipInvalid?: boolean | undefined;
  /** The level from which collections are written in brackets; -1, the default, for none. */
  flowLevel?: number | undefined;
  /** A style for each tag, such as `{ '!!int': 'hex' }`. */
  styles?: Record<string, string | number> | undefined;
  /** A schema of js-yaml 3 or 4 with your own types. */
  schema?: object | undefined;
  sortKeys?: boolean | ((a: string, b: string) => number) | undefined;
  /** Default: 80; -1 for no limit. */
  lineWidth?: number | undefined;
  /** Writes shared values out in full, not as aliases. */
  noRefs?: boolean | undefined;
  /** Does not quote `yes`, `no` and other words that YAML 1.1 would misread. */
  noCompatMode?: boolean | undefined;
  /** Leaves out the spaces inside brackets. */
  condenseFlow?: boolean | undefined;
  quotingType?: "'" | '"' | undefined;
  forceQuotes?: boolean | undefined;
  /** As in `JSON.stringify`. */
  replacer?: ((key: string, value: unknown) => unknown) | undefined;
}
