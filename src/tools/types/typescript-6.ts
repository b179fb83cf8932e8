import path from 'node:path';
import type Ts from 'typescript';
import type { Compiled, TypeScript } from './compiler-api.js';

/** The compiler API of TypeScript up to version 6. */
export function typescript6(ts: typeof Ts, withDocs: boolean): TypeScript {
  return {
    parse: (file, json) =>
      ts.parseJsonConfigFileContent(
        json ?? ts.readConfigFile(file, (name) => ts.sys.readFile(name)).config ?? {},
        ts.sys,
        path.dirname(file),
        undefined,
        file,
      ),
    open(generated, config) {
      const options = config.options as Ts.CompilerOptions;
      const disk = ts.createCompilerHost(options);
      const parsed = new Map<string, Ts.SourceFile | undefined>();
      const isGenerated = (name: string): boolean => path.resolve(name) === generated;
      let program: Ts.Program | undefined;
      return {
        compile(text) {
          const host: Ts.CompilerHost = {
            ...disk,
            jsDocParsingMode: withDocs ? ts.JSDocParsingMode?.ParseAll : ts.JSDocParsingMode?.ParseForTypeErrors,
            getSourceFile(name, how) {
              if (isGenerated(name)) return ts.createSourceFile(name, text, how);
              if (!parsed.has(name)) parsed.set(name, disk.getSourceFile(name, how));
              return parsed.get(name);
            },
          };
          program = ts.createProgram({ rootNames: config.fileNames, options, host, oldProgram: program });
          return compiled(ts, program, program.getSourceFile(generated) as Ts.SourceFile);
        },
        close: () => undefined,
      };
    },
  };
}

function compiled(ts: typeof Ts, program: Ts.Program, file: Ts.SourceFile): Compiled {
  const checker = program.getTypeChecker();
  const linesOf = (text: string | Ts.DiagnosticMessageChain): string[] =>
    typeof text === 'string' ? [text] : [text.messageText, ...(text.next ?? []).flatMap(linesOf)];
  return {
    checker,
    file,
    flags: { type: ts.TypeFlags, symbol: ts.SymbolFlags },
    diagnostics: () =>
      [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
        ({ start = 0, code, messageText }) => ({ start, code, lines: linesOf(messageText) }),
      ),
    print(type) {
      const { NoTruncation, UseFullyQualifiedType } = ts.TypeFormatFlags;
      if (parseInt(ts.version) >= 6) return checker.typeToString(type, file, NoTruncation | UseFullyQualifiedType);
      // Version 5 writes absolute paths, unless it is given a host by a parameter that it does not document.
      const tracker = { moduleResolverHost: program, trackSymbol: () => false };
      const flags = NoTruncation | UseFullyQualifiedType | ts.NodeBuilderFlags.IgnoreErrors;
      const node = (checker.typeToTypeNode as (...args: unknown[]) => Ts.Node).call(
        checker,
        type,
        file,
        flags,
        undefined,
        tracker,
      );
      return ts
        .createPrinter({ removeComments: true })
        .printNode(ts.EmitHint.Unspecified, node, file)
        .replace(/\s*\n\s*/g, ' ');
    },
    sources: () => program.getSourceFiles().map(({ fileName }) => fileName),
    membersOf: (type) => (type.isUnionOrIntersection() ? type.types : []),
    docOf: (symbol) => ts.displayPartsToString(symbol.getDocumentationComment(checker)),
    declarationsOf: (symbol) => symbol.declarations ?? [],
  };
}
