import type { CodeAction, CodeActionParams, Connection, Diagnostic } from 'vscode-languageserver/node';
import { CodeActionKind } from 'vscode-languageserver/node';
import { disk } from '../../core/platform/disk.js';
import { diagnosticsOf, type ShownProblem } from './diagnostics.js';
import type { Documents } from './documents.js';
import type { FoundProblem } from './open-project.js';
import type { OpenProjects } from './open-projects.js';
import { quickFix, typesFix } from './quick-fixes.js';
import { savedText } from './saved-text.js';
import { Text } from './text.js';

/** Sends the editor the problems that have changed, and offers their fixes. */
export class ProblemPublisher {
  private published = new Map<string, ShownProblem[]>();
  private problems: FoundProblem[] = [];
  private stale: FoundProblem[] = [];
  /** Files that have been edited since their problems were last sent. */
  readonly edited = new Set<string>();

  constructor(
    private readonly connection: Connection,
    private readonly projects: OpenProjects,
    private readonly documents: Documents,
  ) {}

  publish(problems: FoundProblem[]): void {
    this.problems = problems;
    const published = diagnosticsOf([...problems, ...this.stale], this.projects);
    const edited = [...this.edited].filter((file) => this.projects.stagesOf(file).length > 0);
    for (const file of new Set([...edited, ...published.keys(), ...this.published.keys()])) {
      const [diagnostics, before] = [published, this.published].map((all): Diagnostic[] =>
        (all.get(file) ?? []).map(({ diagnostic }) => diagnostic),
      );
      if (!this.edited.has(file) && JSON.stringify(diagnostics) === JSON.stringify(before)) continue;
      const uri = this.documents.uriOf(file);
      void this.connection.sendDiagnostics({ uri, version: this.documents.versionOf(uri), diagnostics });
    }
    this.published = published;
    this.edited.clear();
  }

  /** Looks for files of types that are out of date. That takes the compiler another round, so it is done in a pause. */
  checkTypesFiles(): void {
    const view = this.projects.buffers.view();
    this.stale = this.projects.all.flatMap((project) => {
      const problems = project.staleTypes();
      return problems.map((problem) => ({
        problem: { ...problem, file: disk.realPath(problem.file ?? '') },
        view,
        project,
      }));
    });
    this.publish(this.problems);
  }

  fixes(file: string, { textDocument, range, context }: CodeActionParams, canCreateFiles: boolean): CodeAction[] {
    if (context.only && !context.only.some((kind) => kind === CodeActionKind.QuickFix || kind === '')) return [];
    const inRange = (this.published.get(file) ?? []).filter(
      ({ diagnostic }) =>
        diagnostic.range.start.line <= range.end.line && range.start.line <= diagnostic.range.end.line,
    );
    const fixes = inRange.map((problem) => quickFix(problem, textDocument.uri));
    // Most editors send this server only their YAML files, so the fix is offered in those too.
    for (const { problem, project } of this.stale.filter(
      (one) => one.problem.file === file || one.project?.reads(file),
    )) {
      const wanted = project?.report?.declaration();
      if (wanted === undefined) continue;
      const text = this.projects.buffers.typed.get(problem.file) ?? savedText(problem.file);
      const target = {
        uri: this.documents.uriOf(problem.file),
        text: text === undefined ? undefined : new Text(problem.file, text),
      };
      const diagnostics = inRange.filter((one) => one.problem === problem).map(({ diagnostic }) => diagnostic);
      const fix = typesFix(target, wanted, canCreateFiles);
      fixes.push(fix && { ...fix, diagnostics });
    }
    return fixes.filter((fix) => fix !== undefined);
  }
}
