import type ts from 'typescript';
import type { CallChecker } from './call-checker.js';
import { nodeAt } from './compiler.js';
import type { DataType } from './data-type.js';
import { alternativesOf, type CallShape, type Result } from './shape.js';
import { isIdentifier, literalOf, usageOf, type Callee } from './virtual-file.js';

/** One way to write a type. An `exact` one has to be the very type, and any other only has to compile. */
interface Candidate {
  readonly text: string;
  readonly isExact: boolean;
}

/**
 * Writes the type of each result so that another file can use it. The type as TypeScript prints it reads best, but may
 * hold a value from the configuration, or a name that is not exported. So the first of several forms that compiles wins.
 */
export function resultTypes(results: readonly Result[], checked: CallChecker, data: DataType): Map<Result, string> {
  if (results.length === 0) return new Map();
  const writer = new TypeWriter(results, checked, data);
  const candidates = results.map((_, index) => writer.candidatesOf(index));

  let text = checked.code.text;
  const spans = candidates.map((ways, index) =>
    ways.map(({ text: type, isExact }) => {
      const start = text.length;
      text += `{ let a!: ${type}; ${isExact ? `let b: typeof v${index} = a; a = v${index};` : ''} }\n`;
      return [start, text.length];
    }),
  );
  const errors = data.compile(text).diagnostics();
  const compiles = ([start, end]: number[]): boolean =>
    !errors.some((error) => error.start >= start && error.start < end);
  return new Map(
    results.map((result, index) => [result, candidates[index][spans[index].findIndex(compiles)]?.text ?? 'unknown']),
  );
}

const TOKEN =
  /import\("(?:[^"\\]|\\.)*"\)|"(?:[^"\\]|\\.)*"(?!\??:)|'(?:[^'\\]|\\.)*'(?!\??:)|(?<![\w$.])-?[\w$][\w$.]*(?![\w$.]|\??:)/g;

class TypeWriter {
  private readonly printed: string[];
  /** The wide type of each literal that the calls are given, by how a type would write it. */
  private readonly values = new Map<string, string>();
  /** For a class or interface that a call gives and no module exports, a way to name it all the same. */
  private readonly aliases = new Map<string, string>();

  constructor(
    private readonly results: readonly Result[],
    private readonly checked: CallChecker,
    private readonly data: DataType,
  ) {
    const compiled = data.compile(checked.code.text);
    this.printed = checked.statements.map(({ end }) =>
      compiled.print(compiled.checker.getTypeAtLocation(nodeAt(compiled, end + 'declare const '.length))),
    );
    for (const shape of checked.statements.flatMap(({ spans }) =>
      spans.flatMap(({ part }) => alternativesOf(part.shape)),
    )) {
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

    // Only a type parameter can carry a value, or our own `any`, from the arguments into a type.
    const isLoose = this.checked.statements[index].spans.some(
      ({ value, end }) => this.checked.code.text.slice(value, end) === 'any',
    );
    const ways = (text: string): Candidate[] => {
      const named = this.swap(text, (token) => this.aliases.get(token));
      const wide =
        callee?.isGeneric === false
          ? named
          : this.swap(named, (token) => (token === 'any' && isLoose ? 'unknown' : this.values.get(token)));
      if (/import\("(?:[/\\]|\w:|[^"]*node_modules)/.test(named) || named.length > 2000) return [];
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
    const { compiled } = this.data;
    const { start, end } = this.checked.statements[index];
    const signature = compiled.checker.getResolvedSignature(nodeAt(compiled, start, end - 2) as ts.CallExpression);
    const types = (signature && compiled.checker.getTypeArgumentsForResolvedSignature?.(signature)) ?? [];
    return types.length === 0 ? [] : [this.byPath(call, `<${types.map((type) => compiled.print(type)).join(', ')}>`)];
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

  private swap(type: string, by: (token: string) => string | undefined): string {
    return type.replace(TOKEN, (token) => by(token.replace(/^'(.*)'$/, '"$1"')) ?? token);
  }
}

function targetOf({ keys }: Callee): string {
  const plain = keys.every(isIdentifier) ? keys.length : keys.findIndex((key) => !isIdentifier(key));
  return indexed(`typeof ${['data', ...keys.slice(0, plain)].join('.')}`, keys.slice(plain));
}

const indexed = (type: string, keys: readonly string[]): string =>
  keys.reduce((outer, key) => `NonNullable<${outer}>[${/^\d+$/.test(key) ? Number(key) : literalOf(key)}]`, type);
