import { DiagnosticSeverity, type Diagnostic, type TextEdit } from 'vscode-languageserver/node';
import { distance } from '../../../tags/keys/suggest.js';
import { quote } from '../../../tags/vocabulary/fault.js';
import { stagesLabel, type StagedProblem } from '../project/stages.js';
import type { Text } from './text.js';

/** A problem as the editor shows it, with the edit that its "Did you mean" stands for. */
export interface FixableDiagnostic {
  readonly diagnostic: Diagnostic;
  readonly fix: TextEdit | undefined;
}

export function diagnosticOf(problem: StagedProblem, text: Text): FixableDiagnostic {
  const { severity, code, suggestion, stages } = problem;
  const message = problem.text + (stages ? stagesLabel(stages) : '');
  const [start, end] = text.spanAt(problem);
  const diagnostic = {
    range: text.range(start, end),
    severity: severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code,
    source: 'yaml-fill',
    message,
  };

  if (suggestion === undefined) return { diagnostic, fix: undefined };
  const complaint = problem.text.slice(0, problem.text.lastIndexOf(quote(suggestion)));
  const slip = slipIn(text.content.slice(start, Math.min(end, start + 2000)), suggestion, complaint);
  return { diagnostic, fix: slip && { range: text.range(start + slip.start, start + slip.end), newText: suggestion } };
}

/** The run of whole words that is most like what was meant, and is not that already. One that the message quotes comes first. */
function slipIn(written: string, meant: string, complaint: string): { start: number; end: number } | undefined {
  const edges = [
    0,
    ...Array.from(written.matchAll(/[\p{L}\p{N}_]+|[^]/gu), ({ 0: token, index }) => index + token.length),
  ];
  const isWord = (char = ''): boolean => /[\p{L}\p{N}_]/u.test(char);
  const spans = edges.flatMap((start, at) =>
    edges
      .slice(at + 1, at + meant.length + 4)
      .filter((end) => Math.abs(end - start - meant.length) <= 3)
      .map((end) => ({ start, end, text: written.slice(start, end) })),
  );
  const right = spans.filter(({ text }) => text === meant);
  const scored = spans
    .filter(({ start, end }) => !right.some((one) => one.start < end && start < one.end))
    .filter(({ text }) => isWord(text[0]) === isWord(meant[0]) && isWord(text.at(-1)) === isWord(meant.at(-1)))
    .map((span) => ({
      ...span,
      edits: distance(span.text.toLowerCase(), meant.toLowerCase()) - (complaint.includes(span.text) ? 1.5 : 0),
    }));
  return scored.filter(({ edits }) => edits <= 3).sort((a, b) => a.edits - b.edits || b.text.length - a.text.length)[0];
}
