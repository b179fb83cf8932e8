import type ts from 'typescript';
import type { Compiled, Compiler, Diagnostic } from './compiler-api.js';
import { DeclaredType } from './declared-type.js';
import { isTypeError } from './diagnostics.js';
import type { HeaderName } from './header.js';

/** The user's code with the latest virtual file. Every such file starts with `header`. */
export class Program {
  private latest: { text: string; compiled: Compiled } | undefined;
  private lastWithoutErrors: string | undefined;

  constructor(
    private readonly compiler: Compiler,
    readonly header: string,
  ) {}

  compile(text: string): Compiled {
    if (this.latest?.text !== text) this.latest = { text, compiled: this.compiler.compile(text) };
    return this.latest.compiled;
  }

  /** The type errors of a virtual file, which becomes the latest one. */
  errorsOf(text: string): Diagnostic[] {
    const errors = this.compile(text).diagnostics();
    // Some lines of the header are errors on purpose.
    const found = errors.filter((error) => error.start >= this.header.length && isTypeError(error));
    if (found.length === 0) this.lastWithoutErrors = text;
    return found;
  }

  /** While a wrong value is being typed, the file in which that value is rewritten stays the same. */
  isKnownToPass(text: string): boolean {
    return text === this.lastWithoutErrors;
  }

  get compiled(): Compiled {
    return this.latest?.compiled ?? this.compile(this.header);
  }

  /** The innermost node that covers a span of the latest file. */
  nodeAt(start: number, end = start + 1): ts.Node {
    let node: ts.Node = this.compiled.file;
    for (;;) {
      const inner = node.forEachChild((child) => (child.pos <= start && end <= child.end ? child : undefined));
      if (!inner) return node;
      node = inner;
    }
  }

  typeAt(start: number, end?: number): ts.Type {
    return this.compiled.checker.getTypeAtLocation(this.nodeAt(start, end));
  }

  typeInHeader(name: HeaderName): ts.Type {
    return this.typeAt(this.header.lastIndexOf(`declare const ${name}:`) + 'declare const '.length);
  }

  /** The type that is expected of the value in a span of the latest file. */
  expectedAt({ value, end }: { value: number; end: number }): DeclaredType | undefined {
    const type = this.compiled.checker.getContextualType(this.nodeAt(value, end) as ts.Expression);
    return type && new DeclaredType(this.compiled, [type]);
  }

  close(): void {
    this.compiler.close();
  }
}
