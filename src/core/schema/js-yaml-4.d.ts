/** The parts of js-yaml 4 that are used here. It ships no types, and these include some that it does not document. */
declare module 'js-yaml-4' {
  export interface TypeOptions {
    kind: 'scalar' | 'sequence' | 'mapping';
    multi?: boolean;
    resolve?(content: unknown): boolean;
    construct?(content: unknown, tag: string): unknown;
    instanceOf?: unknown;
    predicate?(value: unknown): boolean;
    represent?(value: never): unknown;
    representName?(value: never): string;
    defaultStyle?: unknown;
  }

  export class Type {
    constructor(tag: string, options: TypeOptions);
    tag: string;
    kind: TypeOptions['kind'];
    multi?: boolean;
    options?: TypeOptions;
    resolve(content: unknown): boolean;
    construct(content: unknown, tag?: string): unknown;
  }

  export interface Schema {
    compiledImplicit: Type[];
    compiledExplicit: Type[];
    extend(definition: { implicit?: Type[]; explicit?: Type[] }): Schema;
  }

  export interface State {
    position: number;
    kind: string | null;
    tag: string | null;
    anchor: string | null;
    result: unknown;
  }

  export const FAILSAFE_SCHEMA: Schema;
  export const CORE_SCHEMA: Schema;
  export const DEFAULT_SCHEMA: Schema;
  export const types: Record<
    | 'binary'
    | 'bool'
    | 'float'
    | 'int'
    | 'map'
    | 'merge'
    | 'null'
    | 'omap'
    | 'pairs'
    | 'seq'
    | 'set'
    | 'str'
    | 'timestamp',
    Type
  >;
  export function load(text: string, options?: object): unknown;
  export function loadAll(text: string, options: object): unknown[];
  export function dump(value: unknown, options?: object): string;
}
