import type ts from 'typescript';
import { platform } from '../../core/platform/platform.js';
import type { Compiled, Tsconfig, TypeScript } from './compiler-api.js';

// The part of `typescript/sync` that is used here. The package that this one is built with is older, and lacks it.
interface Sync {
  API: new (options: { cwd: string }) => {
    parseConfigFile(file: string): Tsconfig;
    parseJsonConfigFileContent(json: object, options: { configFileName: string }): Tsconfig;
    createSnapshot(changes: object): Snapshot;
    close(): void;
  };
  TypeFlags: typeof ts.TypeFlags;
  SymbolFlags: typeof ts.SymbolFlags;
  TypeFormatFlags: typeof ts.TypeFormatFlags;
}

interface Snapshot {
  readonly operation: { createdPrograms: Program[] };
  dispose(): void;
}

interface Program {
  getProject(): { checker: ts.TypeChecker & { getDocumentationCommentOfSymbol(symbol: ts.Symbol): string } };
  getSourceFile(file: string): ts.SourceFile;
  getSourceFileNames(): string[];
  getSyntacticDiagnostics(file: string): NativeDiagnostic[];
  getSemanticDiagnostics(file: string): NativeDiagnostic[];
}

interface NativeDiagnostic {
  pos: number;
  code: number;
  text: string;
  messageChain?: NativeDiagnostic[];
}

/** TypeScript 7, which runs as a process of its own. `syncModule` and `fsModule` are the files of its API. */
export async function typescript7(syncModule: string, fsModule: string, cwd: string): Promise<TypeScript> {
  if (process.permission?.has('child') === false)
    throw new Error('TypeScript 7 runs as a process of its own, so checking types needs --allow-child-process.');
  const sync = (await platform.importModule(syncModule)) as Sync;
  const { createFileSystemLayer } = (await platform.importModule(fsModule)) as {
    createFileSystemLayer: (files: [string, string][]) => object;
  };
  const api = new sync.API({ cwd });
  return {
    parse: (file, json) =>
      json ? api.parseJsonConfigFileContent(json, { configFileName: file }) : api.parseConfigFile(file),
    open(generated, { options, fileNames }) {
      let snapshot: Snapshot | undefined;
      return {
        compile(text) {
          // The old snapshot holds the parsed files until the new one has them too.
          const old = snapshot;
          snapshot = api.createSnapshot({
            fileSystem: createFileSystemLayer([[generated, text]]),
            createPrograms: [{ rootFiles: fileNames, compilerOptions: options }],
          });
          old?.dispose();
          return compiled(sync, snapshot.operation.createdPrograms[0], generated);
        },
        close: () => api.close(),
      };
    },
  };
}

function compiled(sync: Sync, program: Program, generated: string): Compiled {
  const project = program.getProject();
  const file = program.getSourceFile(generated);
  const { NoTruncation, UseFullyQualifiedType } = sync.TypeFormatFlags;
  const linesOf = ({ text, messageChain = [] }: NativeDiagnostic): string[] => [text, ...messageChain.flatMap(linesOf)];
  return {
    checker: project.checker,
    file,
    flags: { type: sync.TypeFlags, symbol: sync.SymbolFlags },
    diagnostics: () =>
      [...program.getSyntacticDiagnostics(generated), ...program.getSemanticDiagnostics(generated)].map((one) => ({
        start: one.pos,
        code: one.code,
        lines: linesOf(one),
      })),
    print: (type) => project.checker.typeToString(type, file, NoTruncation | UseFullyQualifiedType),
    sources: () => program.getSourceFileNames(),
    membersOf: (type) =>
      type.flags & (sync.TypeFlags.Union | sync.TypeFlags.Intersection)
        ? (type as unknown as { getTypes(): ts.Type[] }).getTypes()
        : [],
    docOf: (symbol) => project.checker.getDocumentationCommentOfSymbol(symbol),
    declarationsOf: (symbol) =>
      (symbol.declarations as unknown as { resolve(project: object): ts.Declaration | undefined }[]).flatMap(
        (handle) => handle.resolve(project) ?? [],
      ),
  };
}
