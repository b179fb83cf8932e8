import type ts from 'typescript';
import type { Compiled } from './compiler-api.js';
import { runTimeTypeOf, type ScalarType, type Shape } from './shape.js';

export const CALL_SIGNATURE = 0 as ts.SignatureKind;
export const CONSTRUCT_SIGNATURE = 1 as ts.SignatureKind;

/** An interface of options may ask for a callback or two. One that requires this many methods describes an instance. */
const METHODS_OF_AN_INSTANCE = 3;

/** Whether a property has a name that a file could write, unlike a symbol or a `#private` field. */
export const hasPlainName = ({ name }: ts.Symbol): boolean => !/^(?:__@|#|prototype$)/.test(name);

/** The type that the user's code declares for one value. It can be used until the next virtual file is compiled. */
export class DeclaredType {
  private cachedOptions: readonly ts.Type[] | undefined;

  /** There are several `types` if several overloads, or members of a union, have the value. `property` declares it. */
  constructor(
    private readonly compiled: Compiled,
    private readonly types: readonly ts.Type[],
    readonly property?: ts.Symbol,
  ) {}

  get name(): string {
    const names = new Set(this.types.map((type) => this.compiled.checker.typeToString(type)));
    const defined = [...names].map((name) => name.replace(/ \| undefined$/, '')).filter((name) => name !== 'undefined');
    return [...new Set(defined)].join(' | ') || 'undefined';
  }

  get doc(): string {
    return this.property ? this.compiled.docOf(this.property) : '';
  }

  get isOptional(): boolean {
    return Boolean(this.property && this.property.flags & this.compiled.flags.symbol.Optional);
  }

  get takesAnything(): boolean {
    const { Any, Unknown, TypeParameter } = this.compiled.flags.type;
    return this.has(Any | Unknown | TypeParameter);
  }

  /** Whether it is `T[]`, as against a tuple or a subclass. */
  get isArray(): boolean {
    return this.options.every((option) => this.compiled.checker.isArrayType(option));
  }

  get hasUnwritableKeys(): boolean {
    return this.objects.some((object) => !this.compiled.checker.getPropertiesOfType(object).every(hasPlainName));
  }

  get isMethod(): boolean {
    return Boolean(this.property && this.property.flags & this.compiled.flags.symbol.Method);
  }

  get hasIndexSignature(): boolean {
    return this.objects.some((object) => this.compiled.checker.getIndexInfosOfType(object).length > 0);
  }

  /** Whether some value of this type fits, as `'a'` fits `'a' | 'b'`. */
  takesSome(type: ScalarType | 'null'): boolean {
    const { StringLike, NumberLike, BooleanLike, Null } = this.compiled.flags.type;
    return this.has({ string: StringLike, number: NumberLike, boolean: BooleanLike, null: Null }[type]);
  }

  takesEvery(type: ScalarType): boolean {
    const { String: AnyString, Number: AnyNumber } = this.compiled.flags.type;
    if (type === 'boolean') return this.values.includes(true) && this.values.includes(false);
    return this.has(type === 'string' ? AnyString : AnyNumber);
  }

  /** Whether a scalar fits. It tells which choice of a variable is right, as `8080` is in `${env:PORT, 8080}`. */
  takesScalar(shape: Shape): boolean {
    if (shape.kind !== 'literal') {
      const type = runTimeTypeOf(shape);
      return type !== undefined && this.takesSome(type);
    }
    const { value = null } = shape;
    const literals = this.values.filter((one) => typeof one === typeof value);
    return value === null || literals.length > 0
      ? literals.includes(value)
      : this.takesSome(typeof value as ScalarType);
  }

  /** The literals among the options, with `true` and `false` for a boolean. */
  get values(): (string | number | boolean | null)[] {
    const { checker, flags } = this.compiled;
    return this.options.flatMap((option): (string | number | boolean | null)[] => {
      if (option.flags & flags.type.Null) return [null];
      if (option.flags & flags.type.BooleanLiteral) return [checker.typeToString(option) === 'true'];
      const isLiteral = option.flags & (flags.type.StringLiteral | flags.type.NumberLiteral);
      return isLiteral ? [(option as ts.StringLiteralType | ts.NumberLiteralType).value] : [];
    });
  }

  get enumValues(): unknown[] {
    const members = this.options.filter((option) => option.flags & this.compiled.flags.type.EnumLiteral);
    return members.map((member) => (member as ts.LiteralType).value);
  }

  /** The options that are lists, and those that a mapping can be written for. */
  get lists(): ts.Type[] {
    return this.objects.filter((object) => this.compiled.checker.isArrayLikeType(object));
  }

  get mappings(): ts.Type[] {
    return this.objects.filter((object) => !this.compiled.checker.isArrayLikeType(object) && !this.isInstance(object));
  }

  /** The keys that a mapping may have here. An instance of a class has none. */
  get keys(): string[] {
    return this.namesOf(this.mappings);
  }

  /** The names of the properties and methods that can be read from the value, also from an instance. */
  get members(): string[] {
    return this.namesOf(this.objects.filter((object) => !this.compiled.checker.isArrayLikeType(object)));
  }

  get isPublic(): boolean {
    const [declaration] = this.property ? this.compiled.declarationsOf(this.property) : [];
    const modifiers = (declaration as ts.PropertyDeclaration | undefined)?.modifiers ?? [];
    return !modifiers.some((modifier) => /^(?:private|protected)$/.test(modifier.getText()));
  }

  /** The same, with only some of its options. */
  only(options: readonly ts.Type[]): DeclaredType {
    return new DeclaredType(this.compiled, options, this.property);
  }

  /** The type under a key, or that of a list's item. `undefined` if no option has it. */
  at(key: string | number): DeclaredType | undefined {
    const { checker } = this.compiled;
    const types = new Set<ts.Type>();
    const properties: ts.Symbol[] = [];
    for (const object of this.objects) {
      const isList = checker.isArrayLikeType(object);
      const property = isList && !isIndex(key) ? undefined : checker.getPropertyOfType(object, String(key));
      const byNumber = !property && (isList || isIndex(key)) ? object.getNumberIndexType() : undefined;
      const type = property ? checker.getTypeOfSymbol(property) : (byNumber ?? object.getStringIndexType());
      if (type) types.add(type);
      if (property) properties.push(property);
    }
    return types.size > 0 ? new DeclaredType(this.compiled, [...types], properties[0]) : undefined;
  }

  /** Leaves out the members of a union that a mapping rules out by a key such as `type: file`. */
  narrowedBy(shape: Shape | undefined, exceptKey?: string | number): DeclaredType {
    let { objects } = this;
    for (const [key, part] of shape?.kind === 'mapping' ? shape.entries : []) {
      if (objects.length < 2) break;
      if (key === exceptKey || part.shape.kind !== 'literal') continue;
      const { value = null } = part.shape;
      const fitting = objects.filter((object) => this.only([object]).at(key)?.values.includes(value));
      const decides = objects.every((object) => this.only([object]).at(key)?.values.length);
      if (decides && fitting.length > 0) objects = fitting;
    }
    return objects.length === this.objects.length ? this : this.only(objects);
  }

  /** The members of its unions. A type parameter counts as its constraint, and a branded string as a string. */
  get options(): readonly ts.Type[] {
    const { compiled } = this;
    const { Union, Intersection, TypeParameter, StringLike, NumberLike, BooleanLike } = compiled.flags.type;
    const optionsOf = (type: ts.Type): readonly ts.Type[] => {
      if (type.flags & Union) return compiled.membersOf(type).flatMap(optionsOf);
      if (type.flags & Intersection)
        return [compiled.membersOf(type).find(({ flags }) => flags & (StringLike | NumberLike | BooleanLike)) ?? type];
      const constraint = type.flags & TypeParameter ? compiled.checker.getBaseConstraintOfType(type) : undefined;
      return constraint && constraint !== type ? optionsOf(constraint) : [type];
    };
    return (this.cachedOptions ??= [...new Set(this.types.flatMap(optionsOf))]);
  }

  private has(flags: number): boolean {
    return this.options.some((option) => option.flags & flags);
  }

  private get objects(): ts.Type[] {
    const { Object: ObjectFlag, Intersection } = this.compiled.flags.type;
    return this.options.filter((option) => option.flags & (ObjectFlag | Intersection));
  }

  private namesOf(objects: readonly ts.Type[]): string[] {
    const properties = objects.flatMap((object) => this.compiled.checker.getPropertiesOfType(object));
    return [...new Set(properties.filter(hasPlainName).map(({ name }) => name))];
  }

  private isInstance(object: ts.Type): boolean {
    const { checker, flags } = this.compiled;
    if (checker.getSignaturesOfType(object, CALL_SIGNATURE).length > 0) return true;
    const methods = checker
      .getPropertiesOfType(object)
      .filter((property) => property.flags & flags.symbol.Method && !(property.flags & flags.symbol.Optional));
    const isClass = (object.getSymbol()?.flags ?? 0) & flags.symbol.Class;
    return methods.length >= (isClass ? 1 : METHODS_OF_AN_INSTANCE);
  }
}

const isIndex = (key: string | number): boolean => /^\d+$/.test(String(key));
