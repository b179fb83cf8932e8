import type ts from 'typescript';

import type { CallChecker } from './call-checker.js';
import type { DataType } from './data-type.js';
import { importsFromPackageRoots } from './package-roots.js';
import type { Program } from './program.js';
import { alternativesOf, type CallShape, type Result } from './shape.js';
import { isIdentifier, literalOf, usageOf, type Callee, type Statement } from './virtual-file.js';

/** One way to write a type. An `exact` one has to be the very type, and any other only has to compile. */
interface Candidate {
  readonly text: string;
  readonly isExact: boolean;
}

/**
 * Writes the type of each result so that another file can use it. The type as TypeScript prints it reads best, but may
 * hold a value from the configuration, or a name that is not exported. So the first of several forms that compiles wins.
 */
export function resultTypes(
  results: readonly Result[],
  checked: CallChecker,
  program: Program,
  data: DataType,
): string[] {
  if (results.length === 0) return [];
  const writer = new TypeWriter(results, checked, program, data);
  const candidates = results.map((_, index) => writer.candidatesOf(index));

  let text = checked.code.text;
  const spans = candidates.map((ways, index) =>
    ways.map(({ text: type, isExact }) => {
      const start = text.length;
      text += `{ let a!: ${type}; ${isExact ? `let b: typeof v${index} = a; a = v${index};` : ''} }\n`;
      return [start, text.length];
    }),
  );
  const errors = program.compile(text).diagnostics();
  const compiles = ([start, end]: number[]): boolean =>
    !errors.some((error) => error.start >= start && error.start < end);
  return results.map((_, index) => candidates[index][spans[index].findIndex(compiles)]?.text ?? 'unknown');
}

/** A longer type is written in terms of its data path instead. */
const MAX_TYPE_LENGTH = 2000;

/** An `import()`, a literal or a name in a printed type. The keys of an object type are not tokens. */
const TOKEN =
  /import\("(?:[^"\\]|\\.)*"\)|"(?:[^"\\]|\\.)*"(?!\??:)|'(?:[^'\\]|\\.)*'(?!\??:)|(?<![\w$.])-?[\w$][\w$.]*(?![\w$.]|\??:)/g;

class TypeWriter {
  /** Each result's type as TypeScript prints it, and the type arguments of its call, as in `<string, number>`. */
  private readonly printed: string[];
  private readonly typeArguments: string[];
  /** The wide type of each literal that the calls are given, by how a type would write it. */
  private readonly values = new Map<string, string>();
  /** For a class or interface that a call gives and no module exports, a way to name it all the same. */
  private readonly aliases = new Map<string, string>();

  constructor(
    private readonly results: readonly Result[],
    private readonly checked: CallChecker,
    program: Program,
    private readonly data: DataType,
  ) {
    const statements = checked.statements.slice(0, results.length);
    const compiled = program.compile(checked.code.text);
    const printed = statements.map(({ end }) => compiled.print(program.typeAt(end + 'declare const '.length)));
    this.typeArguments = statements.map((statement) =>
      typeArgumentsOf(results[statement.index], statement, program, data),
    );
    const fromRoots = importsFromPackageRoots([...printed, ...this.typeArguments], program);
    this.printed = printed.map(fromRoots);
    this.typeArguments = this.typeArguments.map(fromRoots);
    for (const shape of statements.flatMap(({ spans }) => spans.flatMap(({ part }) => alternativesOf(part.shape)))) {
      if (shape.kind === 'literal' && ['string', 'number'].includes(typeof shape.value))
        this.values.set(literalOf(shape.value), typeof shape.value);
    }
    for (const [index, result] of results.entries()) {
      const isPlain =
        result.kind === 'call' && data.calleeOf(result.path).overloads <= 1 && !data.calleeOf(result.path).isGeneric;
      if (isPlain && /^[A-Z][\w$]*$/.test(this.printed[index]) && !(this.printed[index] in globalThis))
        this.aliases.set(this.printed[index], this.byPath(result));
    }
  }

  candidatesOf(index: number): Candidate[] {
    const result = this.results[index];
    const callee = result.kind === 'call' ? this.data.calleeOf(result.path) : undefined;
    const exact = (text: string): Candidate => ({ text, isExact: true });
    if (callee?.kind === 'unknown') return [];
    if (result.kind === 'call' && result.partial && this.printed[index] === 'any') {
      return [
        {
          text: `(...rest: unknown[]) => ${this.byPath({ ...result, partial: false }).replace(/^Awaited<(.*)>$/, '$1')}`,
          isExact: false,
        },
      ];
    }
    if (this.checked.rewrites.has(String(index))) return [];
    // The compiler also gives `any` for what it refuses.
    if (this.printed[index] === 'any')
      return result.kind === 'call' ? [{ text: this.byPath(result), isExact: false }] : [];

    // Only a type parameter can carry a value, or our own wildcard, from the arguments into a type.
    const written = this.checked.statements[index].spans.map(({ value, end }) =>
      this.checked.code.text.slice(value, end),
    );
    const wildcards = ['any', 'never'].filter((wildcard) => written.includes(wildcard));
    const ways = (text: string): Candidate[] => {
      if (text.length > MAX_TYPE_LENGTH) return [];
      const named = text.replace(TOKEN, (token) => this.aliases.get(token) ?? token);
      const wide = callee?.isGeneric === false ? named : this.widen(named, wildcards);
      if (/import\("(?:[/\\]|\w:|[^"]*node_modules)/.test(named)) return [];
      return wide === named ? [exact(named)] : [{ text: wide, isExact: false }, exact(named)];
    };
    if (result.kind === 'member')
      return [
        ...ways(this.printed[index]),
        ...(result.of.kind === 'call' ? [exact(indexed(this.byPath(result.of), result.keys))] : []),
      ];
    const byPath = this.byPath(result);
    const own = this.printed[index];
    // A name reads better than the path, and the path better than a structure, which would also go out of date.
    const isName = /^(?:import\("[^"]*"\)\.)?[\w$.]+(?:\[\])?$/.test(own);
    const varies =
      callee !== undefined &&
      (callee.isGeneric || callee.overloads > 1) &&
      ['call', 'new'].includes(usageOf(result, callee));
    return [
      ...(isName || varies ? ways(own) : []),
      ...(varies
        ? [...this.instantiations(result, index).flatMap(ways), ...this.overloads(result, callee).map(exact)]
        : []),
      { text: byPath, isExact: false },
    ];
  }

  /**
   * Takes the configuration's values out of a type. A literal stays where it is a type argument of a named type, as in
   * `Histogram<'method' | 'status'>`, because there it is a name that the program's own code must spell.
   */
  private widen(type: string, wildcards: readonly string[]): string {
    const isNamed = /^(?:import\("[^"]*"\)\.)?[\w$.]+</.test(type) && !/\btypeof data\b/.test(type);
    const wide = type.replace(TOKEN, (token: string, at: number) => {
      if (wildcards.includes(token)) return 'unknown';
      const before = type.slice(0, at);
      const isInStructure = before.split('{').length > before.split('}').length;
      return isNamed && !isInStructure ? token : (this.values.get(doubleQuoted(token)) ?? token);
    });
    return wide === type ? type : wide.replace(/\b(string|number)(?: \| \1\b(?!\[))+/g, '$1');
  }

  /** The type in terms of the data path, as in `InstanceType<typeof data.Pool>`. That is exact, unless the callee is generic or overloaded. */
  private byPath(call: CallShape, typeArguments = ''): string {
    const callee = this.data.calleeOf(call.path);
    const target = targetOf(callee) + typeArguments;
    const how = usageOf(call, callee);
    if (how === 'value') return callee.kind === 'value' ? `Awaited<${target}>` : target;
    const result = how === 'new' ? `InstanceType<${target}>` : `ReturnType<${target}>`;
    if (!call.partial) return how === 'new' ? result : `Awaited<${result}>`;
    const parameters = `${how === 'new' ? 'Constructor' : ''}Parameters<${target}>`;
    return `(...rest: ${parameters} extends [${'unknown?, '.repeat(call.args.length)}...infer Rest] ? Rest : never) => ${result}`;
  }

  private instantiations(call: CallShape, index: number): string[] {
    return this.typeArguments[index] ? [this.byPath(call, this.typeArguments[index])] : [];
  }

  private overloads(call: CallShape, callee: Callee): string[] {
    const lead = usageOf(call, callee) === 'new' ? 'new ' : '';
    const pattern = (chosen: number): string =>
      Array.from(
        { length: callee.overloads },
        (_, at) => `${lead}(...args: infer _${at}): ${at === chosen ? 'infer Made' : 'unknown'}`,
      ).join('; ');
    return Array.from(
      { length: callee.overloads > 8 ? 0 : callee.overloads },
      (_, at) => `Awaited<${targetOf(callee)} extends { ${pattern(at)} } ? Made : never>`,
    );
  }
}

const doubleQuoted = (token: string): string => token.replace(/^'(.*)'$/, '"$1"');

function typeArgumentsOf(result: Result, { start, end }: Statement, program: Program, data: DataType): string {
  if (result.kind !== 'call' || !data.calleeOf(result.path).isGeneric) return '';
  const { compiled } = program;
  const node = program.nodeAt(start, end - ';\n'.length) as Partial<ts.CallExpression>;
  const signature = node.arguments && compiled.checker.getResolvedSignature(node as ts.CallExpression);
  const types = (signature && compiled.checker.getTypeArgumentsForResolvedSignature?.(signature)) ?? [];
  return types.length === 0 ? '' : `<${types.map((type) => compiled.print(type)).join(', ')}>`;
}

function targetOf({ keys }: Callee): string {
  const plain = keys.every(isIdentifier) ? keys.length : keys.findIndex((key) => !isIdentifier(key));
  return indexed(`typeof ${['data', ...keys.slice(0, plain)].join('.')}`, keys.slice(plain));
}

const indexed = (type: string, keys: readonly string[]): string =>
  keys.reduce((outer, key) => `NonNullable<${outer}>[${/^\d+$/.test(key) ? Number(key) : literalOf(key)}]`, type);
