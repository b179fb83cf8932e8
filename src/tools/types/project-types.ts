import path from 'node:path';
import { quote } from '../../../tags/vocabulary/fault.js';
import { display } from '../../core/platform/paths.js';
import { SettingsError, type Project } from '../project/settings.js';
import { CallChecker, isWrittenElsewhere } from './call-checker.js';
import { isReadable, openCompiler } from './compiler.js';
import { DataType } from './data-type.js';
import type { ResultTypes } from './declaration.js';
import type { Described } from './describe.js';
import { declaredAt, expectedAt, membersAt, type Expected, type Member } from './expected.js';
import { headerFor, specifierOf } from './header.js';
import { Program } from './program.js';
import { resultTypes } from './result-types.js';
import { withoutRightValues } from './right-values.js';
import { SchemaType } from './schema-type.js';
import type { Description, Subject } from './shape.js';
import { typeProblemsOf, type TypeProblems } from './type-problems.js';
import type { Declarations, Statement } from './virtual-file.js';

export const NO_TYPESCRIPT = 'TypeScript 5.9, 6 or 7.1 is not installed in the project';

/** Whether a project has a module whose types are needed. */
export const needsCompiler = ({ data, schema }: Project): boolean => data !== undefined || schema !== undefined;

/** One for the problems, and one for the file of types, whose stages may differ. */
const CHECKS_KEPT = 2;

interface Check {
  /** The virtual file that the check began with. */
  readonly text: string;
  readonly checker: CallChecker;
  resultTypes?: string[];
}

/** The types of one project's data module and schema, and what they say of its configuration. */
export class ProjectTypes {
  readonly data: DataType;
  readonly schema: SchemaType | undefined;
  private readonly declarations: Declarations;
  /** The latest checks, newest first. Most edits change no call, and need no new check. */
  private recent: Check[] = [];

  private constructor(
    project: Project,
    private readonly program: Program,
    private readonly dataSpecifier: string | undefined,
    private readonly configs: readonly string[],
  ) {
    const data = (this.data = new DataType(program));
    this.schema = project.schema && new SchemaType(program, project);
    this.declarations = {
      header: program.header,
      schemaName: this.schema?.name,
      calleeOf: (name) => data.calleeOf(name),
    };
  }

  /** For a project that `needsCompiler`. Gives `undefined` if it has no TypeScript. */
  static async open(project: Project, withDocs = false): Promise<ProjectTypes | undefined> {
    const { data, schema, types } = project;
    const modules = [...moduleNamed('data', data, project), ...moduleNamed('schema', schema?.file, project)];
    // The virtual file is put beside the file that `types` writes, so that the same import paths work in both.
    const beside = types ?? modules[0];
    const extension = `${/\.([cm]?)[jt]sx?$/.exec(beside)?.[1] ?? ''}ts`;
    const file = path.join(path.dirname(beside), `yaml-fill.generated.${extension}`);
    const opened = await openCompiler(modules, file, withDocs);
    if (!opened) return undefined;
    const dataSpecifier = data && specifierOf(data, file);
    const header = headerFor(dataSpecifier, schema && { specifier: specifierOf(schema.file, file), name: schema.name });
    try {
      return new ProjectTypes(project, new Program(opened.compiler, header), dataSpecifier, opened.configs);
    } catch (error) {
      opened.compiler.close();
      throw error;
    }
  }

  /** The files of the project's own that the types depend on. */
  get files(): string[] {
    const isOwn = (name: string): boolean =>
      path.isAbsolute(name) && !/\/node_modules\/|\/lib\.[\w.]*d\.ts$|yaml-fill\.generated\./.test(name);
    const sources = this.program.compiled.sources().filter(isOwn);
    return [...this.configs, ...sources.map((name) => path.resolve(name))];
  }

  /** The problems of each stage. With `envMayAddKeys`, a key that the schema requires is not reported as missing. */
  problemsOf(stages: readonly Described[], envMayAddKeys: boolean): TypeProblems[] {
    const subjects = this.subjectsOf(stages);
    const { check, statements } = this.check(subjects);
    const owners = [
      ...stages.flatMap((stage) => stage.results.map(() => stage)),
      ...stages.flatMap((stage) => stage.documents.map(() => stage)),
    ];
    const findings = check.checker.findings.map((finding) => ({
      ...finding,
      stage: owners[finding.index],
      subject: subjects[finding.index],
      span: statements[finding.index].spans.find(({ id }) => id === finding.span),
    }));
    const due = findings.filter(
      ({ subject, about }) => !(envMayAddKeys && subject.kind === 'document' && about === 'missing key'),
    );
    return typeProblemsOf(stages, due, this.dataSpecifier === undefined ? undefined : this.data);
  }

  /** The type of each call, for the file that exports `Config`. `undefined` if the project has no data module. */
  resultTypesOf(stages: readonly Described[]): ResultTypes | undefined {
    if (this.dataSpecifier === undefined) return undefined;
    const results = stages.flatMap((stage) => stage.results);
    const { check } = this.check(this.subjectsOf(stages));
    const names = (check.resultTypes ??= resultTypes(results, check.checker, this.program, this.data));
    const binding = this.data.hasDefaultExport ? 'data' : '* as data';
    return {
      types: new Map(results.map((result, index) => [result, names[index]])),
      dataImport: `import type ${binding} from ${JSON.stringify(this.dataSpecifier)};`,
    };
  }

  /** What may be written at a key path, under the schema or in a call's argument. */
  expectedAt({ root }: Description, keys: readonly (string | number)[]): Expected | undefined {
    return expectedAt(root, keys, this.schema?.declared, this.data);
  }

  /** What a reference can read from a call's result, or from a part of one. */
  membersAt({ root }: Description, keys: readonly (string | number)[]): Member[] {
    return membersAt(root, keys, this.data);
  }

  /** The type that the value at a key path was checked against, and that value. */
  declaredAt({ root }: Description, keys: readonly (string | number)[]): ReturnType<typeof declaredAt> {
    return declaredAt(root, keys, this.schema?.declared, this.data);
  }

  close(): void {
    this.program.close();
  }

  /** The results come first, so that a result has the same index with or without a schema. */
  private subjectsOf(stages: readonly Described[]): Subject[] {
    const schema = this.schema?.jsonSchema();
    const documents = schema
      ? stages.flatMap((stage) => stage.documents.map((one) => withoutRightValues(one, schema)))
      : [];
    return [...stages.flatMap((stage) => stage.results), ...documents];
  }

  /** `statements` are those of these very subjects, even if the check is an earlier one. */
  private check(subjects: readonly Subject[]): { check: Check; statements: Statement[] } {
    const checker = new CallChecker(subjects, this.program, this.declarations);
    const { code, statements } = checker;
    // The findings also depend on two things that the virtual file does not show.
    const hidden = statements.flatMap(({ spans, index }) =>
      spans.map(({ part: { shape } }, at) => {
        const isOpen = shape.kind === 'mapping' && shape.isOpen;
        return `${Number(isWrittenElsewhere(spans[at], subjects[index]))}${Number(isOpen)}`;
      }),
    );
    const text = code.text + hidden.join('');
    const check = this.recent.find((one) => one.text === text) ?? { text, checker: checker.run() };
    this.recent = [check, ...this.recent.filter((one) => one !== check)].slice(0, CHECKS_KEPT);
    return { check, statements };
  }
}

function moduleNamed(name: 'data' | 'schema', file: string | undefined, { manifest }: Project): string[] {
  if (file === undefined) return [];
  if (/\.(?:[cm]?[jt]s|[jt]sx)$/.test(file) && isReadable(file)) return [file];
  const reason = `The setting "${name}" must name a TypeScript or JavaScript module, and there is none at ${quote(display(file))}.`;
  throw new SettingsError(manifest, reason, { name });
}
