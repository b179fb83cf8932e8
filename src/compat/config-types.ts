/* eslint-disable @typescript-eslint/no-explicit-any -- these are the types of @types/config, which callers rely on */

export interface ConfigSource {
  /** The path of a file, or `$NODE_CONFIG`, or `--NODE_CONFIG argument`. */
  name: string;
  /** The text of the file. */
  original?: string | undefined;
  /** The content of this source alone, with no import or variable resolved. */
  parsed: any;
}

export interface Util {
  /** A plain copy of the configuration, or of a part of it, as JSON would give it. */
  toObject(part?: any): any;
  /** The value that was used for one of node-config's own variables, such as NODE_ENV or HOSTNAME. */
  getEnv(name: string): string;
  /** What the configuration was made from, earliest first. */
  getConfigSources(): ConfigSource[];
  /** Loads another folder, for the same stage and host, into a plain object. */
  loadFileConfigs(folder?: string, options?: { skipConfigSources?: boolean }): any;
  cloneDeep(value: any, depth?: number): any;
  /** Merges each source deeply into the target, which is changed and returned. */
  extendDeep(target: any, ...sources: any[]): any;
}

export interface UntypedConfig {
  /** The value at a key path such as `db.port`. It throws if there is none. */
  get<T>(path: string): T;
  has(path: string): boolean;
  util: Util;
}

/** The untyped drop-in also has each key as a plain property. */
export type AnyProperties = Record<string, any>;

/** A mapping of the configuration, with methods that know its key paths. */
export type TypedConfig<T> = { readonly [Key in keyof T]: Typed<T[Key]> } & MethodsOf<T>;

/** A key of the mapping hides the method of that name. Otherwise the interface is kept, so that `Object.values` compiles. */
type MethodsOf<T> = [NamedKey<T> & keyof UntypedConfig] extends [never]
  ? TypedMethods<T>
  : Omit<TypedMethods<T>, NamedKey<T>>;

interface TypedMethods<T> {
  /** The value at a key path such as `db.port`. It throws if there is none. */
  get<Path extends KeyPath<T>, Wanted = never>(path: Path): Result<Exclude<ValueAt<T, Path>, undefined>, Wanted>;
  /** With a type argument, as node-config's users write it. The key path is still checked. */
  get<Value = never>(path: KeyPath<T>): Value;
  has(path: KeyPath<T> | (string & {})): boolean;
  util: Util;
}

/**
 * `Wanted` is inferred from where the result goes. A mapping's methods would keep it from fitting a type such as
 * `Record<string, string>`, so a mapping whose keys fit the wanted type is given that type.
 */
type Result<Value, Wanted> = Value extends object
  ? [Value] extends [Wanted]
    ? Typed<Value> & Wanted
    : Typed<Value>
  : Value;

/** The keys of a mapping, without its index signature. */
type NamedKey<T> = keyof { [Key in keyof T as string extends Key ? never : Key]: unknown };

/** Objects that are values, and no mappings. */
type Opaque = Date | RegExp | ArrayBufferView | ((...args: never[]) => unknown);

type Typed<T> = T extends Opaque | readonly unknown[] ? T : T extends object ? TypedConfig<T> : T;

/** Each key path of a value. Below twelve levels, and below an unknown value, any path is accepted. */
type KeyPath<T, Above extends unknown[] = []> = unknown extends T
  ? string
  : Above['length'] extends 12
    ? string
    : T extends Opaque
      ? never
      : T extends readonly (infer Item)[]
        ? 'length' | PathsFrom<number, Item, Above>
        : T extends object
          ? { [Key in keyof T]-?: PathsFrom<Key & (string | number), T[Key], Above> }[keyof T]
          : never;

type PathsFrom<Key extends string | number, Value, Above extends unknown[]> =
  `${Key}` | `${Key}.${KeyPath<Value, [...Above, Key]> & string}`;

type ValueAt<T, Path> = Path extends `${infer Key}.${infer Rest}` ? ValueAt<Member<T, Key>, Rest> : Member<T, Path>;

type Member<T, Key> = unknown extends T
  ? unknown
  : T extends readonly (infer Item)[]
    ? Key extends 'length'
      ? number
      : Item
    : T extends object
      ? Key extends keyof T
        ? T[Key]
        : Key extends `${infer Index extends number & keyof T}`
          ? T[Index]
          : never
      : never;
