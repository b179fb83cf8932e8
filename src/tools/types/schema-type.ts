import { didYouMean } from '../../../tags/keys/suggest.js';
import { quote } from '../../../tags/vocabulary/fault.js';
import { display } from '../../core/platform/paths.js';
import { SettingsError, type Project } from '../project/settings.js';
import { DeclaredType } from './declared-type.js';
import type { HeaderName } from './header.js';
import { deriveSchema, type DerivedSchema } from './json-schema.js';
import type { Program } from './program.js';

/** The type that the setting `schema` names: a TypeScript type, or the input type of a Standard Schema. */
export class SchemaType {
  /** The constant of the header that has this type. */
  readonly name: HeaderName;
  /** Whether a load converts text with this schema. It does if the schema offers Standard JSON Schema. */
  readonly converts: boolean;
  private cachedJsonSchema: DerivedSchema | undefined;

  /** Throws if the export is missing, or has no type to check against. */
  constructor(
    private readonly program: Program,
    { schema, manifest }: Project,
  ) {
    const standard = this.typeOf('schemaValue').at('~standard');
    this.name = standard ? 'schemaInput' : 'schemaType';
    this.converts = standard?.at('jsonSchema') !== undefined;
    if (program.typeInHeader(this.name).flags & program.compiled.flags.type.Any) {
      const { file = '', name = '' } = schema ?? {};
      const named = name === 'default' ? 'the default export' : `the export ${quote(name)}`;
      const reason = `The setting "schema" names ${named} of ${quote(display(file))}, ${this.whatIsWrong(name)}`;
      throw new SettingsError(manifest, reason, { name: 'schema' });
    }
  }

  get declared(): DeclaredType {
    return this.typeOf(this.name);
  }

  /** The type as JSON Schema. The schema's own cannot be asked for, as no code is run. */
  jsonSchema(): DerivedSchema {
    return (this.cachedJsonSchema ??= deriveSchema(this.declared, this.typeOf('schemaOutput')));
  }

  private typeOf(name: HeaderName): DeclaredType {
    return new DeclaredType(this.program.compiled, [this.program.typeInHeader(name)]);
  }

  private whatIsWrong(name: string): string {
    const { program } = this;
    const { checker, flags } = program.compiled;
    const specifierAt = program.header.indexOf('YamlFillSchema } from ') + 'YamlFillSchema } from '.length;
    const module = checker.getSymbolAtLocation(program.nodeAt(specifierAt));
    const names = module ? checker.getExportsOfModule(module).map((one) => one.name) : [];
    if (name === 'default' && !names.includes(name))
      return `which has none. Add # and the name of an export${names.length > 0 ? `, as in "#${names[0]}"` : ''}.`;
    if (!names.includes(name)) return `which has no such export.${didYouMean(name, names)}`;
    if (!(program.typeInHeader('schemaValue').flags & flags.type.Any) && this.name === 'schemaType')
      return 'which is neither a type nor a Standard Schema.';
    return 'whose type is any. It may need type arguments, or import a package that is not installed.';
  }
}
