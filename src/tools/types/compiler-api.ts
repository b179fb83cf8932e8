import type ts from 'typescript';

export interface Diagnostic {
  readonly start: number;
  readonly code: number;
  /** The message and each elaboration of it, outermost first. */
  readonly lines: readonly string[];
}

/** The user's project with one generated file in it. Version 7's checker has the older one's names, but for these few. */
export interface Compiled {
  readonly checker: ts.TypeChecker;
  readonly file: ts.SourceFile;
  readonly flags: { type: typeof ts.TypeFlags; symbol: typeof ts.SymbolFlags };
  /** Only those of the generated file. */
  diagnostics(): Diagnostic[];
  sources(): readonly string[];
  /** A type as the generated file could write it, with `import("pg").Pool` for what is not in its scope. */
  print(type: ts.Type): string;
  /** The members of a union or an intersection. */
  membersOf(type: ts.Type): readonly ts.Type[];
  docOf(symbol: ts.Symbol): string;
  declarationsOf(symbol: ts.Symbol): readonly ts.Declaration[];
}

export interface Compiler {
  /** Compiles the project with this text as the generated file. Types from an earlier call may no longer be used. */
  compile(text: string): Compiled;
  close(): void;
}

export interface Tsconfig {
  readonly options: object;
  readonly fileNames: readonly string[];
  readonly projectReferences?: readonly { path: string }[] | undefined;
}

/** One version of TypeScript. */
export interface TypeScript {
  /** Reads the file, or takes `json` for its content. */
  parse(file: string, json?: object): Tsconfig;
  open(file: string, config: Tsconfig): Compiler;
}
