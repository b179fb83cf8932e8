import type ts from 'typescript';

import { MissingKey, splitPath } from '../../../tags/keys/key-path.js';
import type { ProblemText } from '../../../tags/vocabulary/fault.js';
import { DEFAULT_LIMITS } from '../../core/settings/accept-options.js';
import type { Compiled } from './compiler-api.js';
import { CALL_SIGNATURE, CONSTRUCT_SIGNATURE, DeclaredType, hasPlainName } from './declared-type.js';
import type { Program } from './program.js';
import type { CallShape, Result } from './shape.js';
import { whyAny } from './untyped-import.js';
import { usageOf, type Callee } from './virtual-file.js';

/** As in a load, these are called although they can be constructed. */
const CONVERTERS = /^(?:Number|String|Boolean)Constructor$/;

interface Member {
  readonly keys: string[];
  /** `undefined` inside `any` or an index signature, where every path may be. */
  readonly type: ts.Type | undefined;
  /** The last property on the path that is declared. */
  readonly symbol: ts.Symbol | undefined;
}

/** Answers questions about the type of the data map. */
export class DataType {
  private readonly callees = new Map<string, Callee & { hint?: ProblemText }>();

  constructor(private readonly program: Program) {}

  private get compiled(): Compiled {
    return this.program.compiled;
  }

  get hasDefaultExport(): boolean {
    return this.compiled.checker.getPropertyOfType(this.program.typeInHeader('dataModule'), 'default') !== undefined;
  }

  /** A path that the type lacks is unknown, and has a `hint`. */
  calleeOf(path: string): Callee & { hint?: ProblemText } {
    let callee = this.callees.get(path);
    if (callee) return callee;
    // Half-typed paths would pile up in an editor.
    if (this.callees.size > 10_000) this.callees.clear();
    const found = this.find(path);
    const { kind, signatures } = this.signaturesOf(found instanceof MissingKey ? undefined : found.type);
    const isGeneric = signatures.some((signature) => signature.getTypeParameters()?.length);
    callee = {
      keys: found.keys,
      kind,
      overloads: signatures.length,
      isGeneric,
      ...(found instanceof MissingKey && { hint: found.hint() ?? { text: '' } }),
    };
    this.callees.set(path, callee);
    return callee;
  }

  /** The names that can follow a path; with an empty one, those of the data. */
  namesAfter(path: string): string[] {
    const found = path === '' ? { type: this.program.typeInHeader('data') } : this.find(path);
    return found instanceof MissingKey || !found.type ? [] : this.namesIn(found.type);
  }

  /** For the editor: the signatures or the type at a path, its doc comment, and where it is declared. */
  about(
    path: string,
  ): { signatures: string[]; doc: string; file?: string; offset?: number; text?: string } | undefined {
    const found = this.find(path);
    if (found instanceof MissingKey || !found.type) return undefined;
    const { compiled } = this;
    const { checker, flags } = compiled;
    const { kind, signatures } = this.signaturesOf(found.type);
    const named =
      found.symbol && found.symbol.flags & flags.symbol.Alias ? checker.getAliasedSymbol(found.symbol) : found.symbol;
    // In `export default { Pool }`, the property only hands on what is declared elsewhere.
    const symbols = [signatures.length > 0 ? found.type.getSymbol() : undefined, named].filter(
      (one) => one !== undefined,
    );
    const [declaration] = symbols.flatMap((one) => compiled.declarationsOf(one));
    // An arrow function has the name of what holds it.
    const [own, holder] = [declaration, declaration?.parent] as (ts.NamedDeclaration | undefined)[];
    const name = own?.name ?? holder?.name ?? declaration;
    const source = declaration?.getSourceFile();
    const written = (signature: ts.Signature): string =>
      `${kind === 'class' ? 'new ' : ''}${path}${checker.signatureToString(signature).replace(/^new /, '')}`;
    return {
      signatures: signatures.length > 0 ? signatures.map(written) : [`${path}: ${checker.typeToString(found.type)}`],
      doc: symbols.map((one) => compiled.docOf(one)).find(Boolean) ?? '',
      ...(source && { file: source.fileName, offset: name.getStart(source), text: source.text }),
    };
  }

  /** The type of a call's argument, in any of its overloads. */
  parameterOf({ path }: CallShape, index: number): DeclaredType | undefined {
    const found = this.find(path);
    if (found instanceof MissingKey) return undefined;
    const { compiled } = this;
    const { signatures } = this.signaturesOf(found.type);
    const types = signatures
      .map((signature) => signature.getTypeParameterAtPosition(index))
      .filter(({ flags }) => !(flags & compiled.flags.type.Any));
    const parameter = signatures.at(0)?.getParameters().at(index);
    return types.length > 0 ? new DeclaredType(compiled, types, parameter) : undefined;
  }

  /** The type of a result as its function declares it, without regard to the arguments. */
  resultOf(result: Result): DeclaredType | undefined {
    if (result.kind === 'member') return result.keys.reduce((holder, key) => holder?.at(key), this.resultOf(result.of));
    const found = this.find(result.path);
    if (found instanceof MissingKey || !found.type || result.partial) return undefined;
    const { compiled } = this;
    const isValue = usageOf(result, this.calleeOf(result.path)) === 'value';
    const types = isValue ? [found.type] : this.signaturesOf(found.type).signatures.map((one) => one.getReturnType());
    return new DeclaredType(
      compiled,
      types.map((type) => compiled.checker.getAwaitedType(type) ?? type),
    );
  }

  /** Why a call cannot be checked, as the end of a sentence. `undefined` if it can, or has nothing to check. */
  whyUnchecked({ path, args }: CallShape): string | undefined {
    const { kind, hint } = this.calleeOf(path);
    const found = kind === 'unknown' && !hint ? this.find(path) : undefined;
    if (!found || found instanceof MissingKey) return undefined;
    const { compiled } = this;
    const declared = found.symbol && compiled.checker.getTypeOfSymbol(found.symbol);
    const type = found.type ?? declared ?? this.program.typeInHeader('data');
    if (type.flags & compiled.flags.type.Any) return whyAny(found.symbol, compiled);
    return args.length > 0 ? 'its type does not say which arguments it takes.' : undefined;
  }

  private namesIn(type: ts.Type): string[] {
    return this.compiled.checker
      .getPropertiesOfType(type)
      .filter(hasPlainName)
      .map(({ name }) => name);
  }

  private signaturesOf(type: ts.Type | undefined): { kind: Callee['kind']; signatures: readonly ts.Signature[] } {
    const { checker, flags } = this.compiled;
    if (!type || type.flags & (flags.type.Any | flags.type.Unknown)) return { kind: 'unknown', signatures: [] };
    const [calls, constructs] = [CALL_SIGNATURE, CONSTRUCT_SIGNATURE].map((kind) =>
      checker.getSignaturesOfType(type, kind),
    );
    if (constructs.length > 0 && !CONVERTERS.test(type.getSymbol()?.name ?? ''))
      return { kind: 'class', signatures: constructs };
    if (calls.length > 0) return { kind: 'function', signatures: calls };
    return { kind: type.getSymbol()?.name === 'Function' ? 'unknown' : 'value', signatures: [] };
  }

  private find(path: string): Member | MissingKey {
    return this.descend(
      { keys: [], type: this.program.typeInHeader('data'), symbol: undefined },
      splitPath(path, { ...DEFAULT_LIMITS, depth: Infinity }),
      0,
    );
  }

  /** As in a load, a key with dots in it is tried where no other matches. */
  private descend(owner: Member, keys: string[], from: number): Member | MissingKey {
    const { checker, flags } = this.compiled;
    const { type } = owner;
    if (from === keys.length || !type) return owner;
    const holder = checker.getApparentType(type);
    let miss: MissingKey | undefined;
    for (let end = from + 1; end <= keys.length; end++) {
      const key = keys.slice(from, end).join('.');
      const symbol = checker.getPropertyOfType(holder, key);
      const found =
        symbol &&
        this.descend(
          { keys: [...owner.keys, key], type: this.present(checker.getTypeOfSymbol(symbol)), symbol },
          keys,
          end,
        );
      if (found && !(found instanceof MissingKey)) return found;
      miss = found?.furthest(miss) ?? miss;
    }
    if (miss) return miss;
    const indexed = holder.getStringIndexType() ?? (/^\d+$/.test(keys[from]) ? holder.getNumberIndexType() : undefined);
    if (indexed)
      return this.descend({ keys: [...owner.keys, keys[from]], type: indexed, symbol: undefined }, keys, from + 1);
    const isOpen = type.flags & (flags.type.Any | flags.type.Unknown | flags.type.NonPrimitive | flags.type.Union);
    return isOpen ? { ...owner, type: undefined } : new MissingKey(keys, from, () => this.namesIn(holder));
  }

  private present(type: ts.Type): ts.Type {
    const { checker, flags } = this.compiled;
    return type.flags & flags.type.Union ? checker.getNonNullableType(type) : type;
  }
}
