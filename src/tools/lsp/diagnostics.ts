import { DiagnosticSeverity, type Diagnostic, type Range } from 'vscode-languageserver/node';
import { stageName } from '../project/stages.js';
import { misspellingOf } from './misspelling.js';
import type { FoundProblem } from './open-project.js';
import type { OpenProjects } from './open-projects.js';
import { isJson, linesOf, unfinishedLine } from './syntax-repair.js';
import type { Span, Text } from './text.js';

/** A problem as the editor shows it. */
export interface ShownProblem extends FoundProblem {
  readonly diagnostic: Diagnostic;
}

/** The problems of each file. One that several entries have is shown once. */
export function diagnosticsOf(problems: readonly FoundProblem[], projects: OpenProjects): Map<string, ShownProblem[]> {
  const alike = new Map<string, FoundProblem[]>();
  for (const found of problems) {
    const { file, line = 1, column, code, text } = found.problem;
    // A line that was repaired or has changed since would get a problem for text that the user does not see.
    if (!found.view.textOf(file).isAsTyped(line)) continue;
    const identity = [file, line, column, code, text].join('\0');
    alike.set(identity, [...(alike.get(identity) ?? []), found]);
  }

  const byFile = new Map<string, ShownProblem[]>();
  for (const group of alike.values()) {
    const { file, severity, code } = group[0].problem;
    const { range, message } = markOf(group[0]);
    const diagnostic = {
      range,
      severity: severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
      code,
      source: 'yaml-fill',
      message: message + labelOf(group, projects),
    };
    byFile.set(file, [...(byFile.get(file) ?? []), { ...group[0], diagnostic }]);
  }
  return byFile;
}

/** Names the entries of a problem in a shared file, and its stages unless it is in all of them. */
function labelOf(group: readonly FoundProblem[], projects: OpenProjects): string {
  const labels = group.map(({ problem: { file, stages = [], code }, project }) => {
    if (!project || code === 'SYNTAX') return '';
    const entry = projects.isShared(file) ? projects.nameOf(project.settings.entry) : '';
    const names = stages.length < project.stages.length ? stages.map(stageName).join(', ') : '';
    return [entry, names].filter(Boolean).join(': ');
  });
  const label = [...new Set(labels)].filter(Boolean).join('; ');
  return label && ` [${label}]`;
}

function markOf({ problem, view }: FoundProblem): { range: Range; message: string } {
  const text = view.textOf(problem.file);
  const isYamlSyntax = problem.code === 'SYNTAX' && !isJson(problem.file);
  const unfinished = isYamlSyntax ? unfinishedLine(linesOf(text.content)) : undefined;
  if (!unfinished) return { range: text.range(narrowed(problem, text)), message: problem.text };
  const { start } = text.spanAt({ line: unfinished.line + 1, column: unfinished.start + 1 });
  return { range: text.range({ start, end: start + unfinished.end - unfinished.start }), message: unfinished.message };
}

/** A problem with a tag, or with a block that has one, marks the tag or the misspelt word and not the whole block. */
function narrowed(problem: FoundProblem['problem'], text: Text): Span {
  const span = text.spanAt(problem);
  const written = text.slice(span);
  if (problem.code === 'STALE_TYPES') return { start: 0, end: text.content.search(/[\r\n]|$/) };
  const tag = /^![^\s,[\]{}]*/.exec(written)?.[0];
  if (tag === undefined) return span;
  const ofTag = { start: span.start, end: span.start + tag.length };
  if (problem.code === 'UNKNOWN_TAG' || (problem.code === 'PATH_NOT_FOUND' && tag.startsWith('!fill:'))) return ofTag;
  if (!/[\r\n]/.test(written)) return span;
  return misspellingOf(problem, text) ?? ofTag;
}
