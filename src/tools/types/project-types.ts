import fs from 'node:fs';
import path from 'node:path';
import { suggesting } from '../../../tags/keys/suggest.js';
import { Fault, quote, type ProblemText } from '../../../tags/vocabulary/fault.js';
import type { Place } from '../../../tags/vocabulary/place.js';
import { display } from '../../core/platform/paths.js';
import { problemWithoutFile, type Problem } from '../../core/problems/config-error.js';
import { formatPosition } from '../../core/problems/format.js';
import { Reporter } from '../../core/problems/reporter.js';
import { SettingsError, type Project } from '../project/settings.js';
import { CallChecker, isWrittenElsewhere } from './call-checker.js';
import type { Compiler } from './compiler-api.js';
import { openCompiler } from './compiler.js';
import { DataType } from './data-type.js';
import { declarationOf, isSameDeclaration } from './declaration.js';
import type { Described } from './describe.js';
import { resultTypes } from './result-types.js';
import type { CallShape, Description, Result } from './shape.js';
import { headerFor, VirtualFile, type ArgumentSpan, type Rewrite, type Statement } from './virtual-file.js';

export const NO_TYPESCRIPT = 'TypeScript 5.9, 6 or 7.1 is not installed in the project';

/** The types of one project's data module, and what they say of its configuration. */
export class ProjectTypes {
  /** The last check, and the virtual file that it began with. Most edits change no call, and need no new check. */
  private last: { text: string; checker: CallChecker; types?: string[] } | undefined;

  private constructor(
    readonly data: DataType,
    private readonly compiler: Compiler,
    private readonly specifier: string,
    private readonly configs: readonly string[],
  ) {}

  /** `undefined` if the project has no TypeScript. */
  static async open({ data = '', types, manifest }: Project, withDocs = false): Promise<ProjectTypes | undefined> {
    if (!/\.(?:[cm]?[jt]s|[jt]sx)$/.test(data) || !fs.existsSync(data))
      throw new SettingsError(
        manifest,
        `The setting "data" must name a TypeScript or JavaScript module, and there is none at ${quote(display(data))}.`,
        { name: 'data' },
      );
    // The virtual file is put beside the file that `types` writes, so that the same import paths work in both.
    const beside = types ?? data;
    const file = path.join(
      path.dirname(beside),
      `yaml-fill.generated.${/\.([cm]?)[jt]sx?$/.exec(beside)?.[1] ?? ''}ts`,
    );
    const opened = await openCompiler(data, file, withDocs);
    if (!opened) return undefined;
    const relative = path.relative(path.dirname(file), data).replaceAll('\\', '/');
    const specifier = (relative.startsWith('../') ? relative : `./${relative}`).replace(
      /(?:\.d)?\.([cm]?)tsx?$/,
      '.$1js',
    );
    return new ProjectTypes(
      new DataType(opened.compiler, headerFor(specifier)),
      opened.compiler,
      specifier,
      opened.configs,
    );
  }

  /** The files of the project's own that the types depend on. */
  get files(): string[] {
    const isOwn = (name: string): boolean =>
      path.isAbsolute(name) && !/\/node_modules\/|\/lib\.[\w.]*d\.ts$|yaml-fill\.generated\./.test(name);
    return [
      ...this.configs,
      ...this.data.compiled
        .sources()
        .filter(isOwn)
        .map((name) => path.resolve(name)),
    ];
  }

  /** The problems of each stage. */
  problemsOf(stages: readonly Described[]): Problem[][] {
    const results = stages.flatMap((stage) => stage.results);
    const { checker, statements } = this.checker(results);
    const findings = checker.findings.map((finding) => ({
      ...finding,
      result: results[finding.index],
      span: statements[finding.index].spans.find(({ id }) => id === finding.span),
    }));
    return stages.map(({ results: own, pass: { locator, secrets } }) => {
      const reporter = new Reporter(locator, secrets);
      const isIgnored = (place: Place): boolean =>
        /(?:^|\s)#\s*yaml-fill-ignore\s*$/.test(locator.find(place).sourceLine ?? '');
      for (const call of own.filter((result) => result.kind === 'call')) {
        const { hint } = this.data.calleeOf(call.path);
        if (hint !== undefined)
          reporter.addFault(
            new Fault('PATH_NOT_FOUND', `${quote(call.path)} is not in the data.`, { hint: () => hint }),
            call.place,
          );
      }
      for (const { result, span, isAboutKey, message, suggestion } of findings.filter(({ result }) =>
        own.includes(result),
      )) {
        const place = (isAboutKey ? span?.part.slot : span?.part.place) ?? result.place;
        const offset = isAboutKey ? locator.outline(place)?.node.key?.start : undefined;
        // A message can quote two things from outside: an `${opt:}`, and a key that is made from the environment.
        const mayHoldSecrets = !place.scope.rules.anyEnv || /\$\{opt:/.test(locator.spelling(place) ?? '');
        const hint = (): ProblemText | undefined => (suggestion === undefined ? undefined : suggesting(suggestion));
        if (!isIgnored(place) && !isIgnored(span?.part.slot ?? place))
          reporter.addFault(new Fault('WRONG_TYPE', message, { offset, mayHoldSecrets, hint }), place);
      }
      return reporter.problems();
    });
  }

  /** The text of the file that exports `Config`. */
  declarationOf(stages: readonly Described[]): string {
    const results = stages.flatMap((stage) => stage.results);
    const { checker } = this.checker(results);
    const last = this.last as NonNullable<typeof this.last>;
    const names = (last.types ??= [...resultTypes(results, checker, this.data).values()]);
    const dataImport = `import type ${this.data.hasDefaultExport ? 'data' : '* as data'} from ${JSON.stringify(this.specifier)};`;
    return declarationOf(
      stages.map(({ root }) => root),
      new Map(results.map((result, index) => [result, names[index]])),
      dataImport,
    );
  }

  /** The keys that could stand in the place of a given one, in the argument of some call. */
  keysBeside(key: string, { results }: Description): string[] {
    const write = (rewrites: Map<string, Rewrite>): { text: string; spans: ArgumentSpan[] } => {
      const code = new VirtualFile(this.data.header, results, (name) => this.data.calleeOf(name));
      const spans = results.flatMap((_, index) => code.declare(index, rewrites).spans);
      return { text: code.text, spans };
    };
    const span = write(new Map()).spans.find((one) => one.key === key);
    if (!span?.parent) return [];
    const { text, spans } = write(new Map([[span.id, 'drop']]));
    const holder = spans.find(({ id }) => id === span.parent?.id) as ArgumentSpan;
    this.data.compile(text);
    return (this.data.expectedAt(holder.value, holder.end)?.keys ?? []).filter(
      (name) => !spans.some((one) => one.parent === holder && one.key === name),
    );
  }

  close(): void {
    this.compiler.close();
  }

  private checker(results: readonly Result[]): { checker: CallChecker; statements: Statement[] } {
    const checker = new CallChecker(results, this.data);
    const { code, statements } = checker;
    const elsewhere = statements.flatMap(({ spans, index }) =>
      spans.map((span) => Number(isWrittenElsewhere(span, results[index] as CallShape))),
    );
    const text = code.text + elsewhere.join('');
    if (this.last?.text !== text) this.last = { text, checker: checker.run() };
    return { checker: this.last.checker, statements };
  }
}

/** The warning that a project's file of types is not what `yaml-fill types` would write, if it is not. */
export function staleTypes(file: string, written: string | undefined, wanted: string): Problem[] {
  if (written !== undefined && isSameDeclaration(written, wanted)) return [];
  const { message, ...problem } = problemWithoutFile(
    'warning',
    'STALE_TYPES',
    `This file is ${written === undefined ? 'missing' : 'out of date'}. Run yaml-fill types.`,
  );
  const position = { file, line: 1, column: 1 };
  return [{ ...problem, ...position, message: `${formatPosition(position)} ${message}` }];
}
