import { CodeActionKind, type CodeAction, type TextEdit } from 'vscode-languageserver/node';
import { quote } from '../../../tags/vocabulary/fault.js';
import type { Problem } from '../../core/problems/config-error.js';
import type { ShownProblem } from './diagnostics.js';
import { misspellingOf } from './misspelling.js';
import { moveKey } from './move-key.js';
import type { Span, Text } from './text.js';

/** The fix of a problem that has a suggestion. */
export function quickFix({ problem, view, diagnostic }: ShownProblem, uri: string): CodeAction | undefined {
  const text = view.textOf(problem.file);
  const fix = fixOf(problem, text);
  // An edit of lines that were repaired would land in text that the editor does not have.
  if (!fix || !text.hasAsTyped(fix.span)) return undefined;
  const edit: TextEdit = { range: text.range(fix.span), newText: fix.newText };
  return {
    title: fix.title,
    kind: CodeActionKind.QuickFix,
    diagnostics: [diagnostic],
    isPreferred: true,
    edit: { changes: { [uri]: [edit] } },
  };
}

function fixOf(problem: Problem, text: Text): { title: string; span: Span; newText: string } | undefined {
  const { code, suggestion } = problem;
  if (suggestion === undefined) return undefined;
  const span = text.spanAt(problem);
  const change = { title: `Change to ${quote(suggestion)}`, newText: suggestion };
  if (code === 'KIND_CHANGED') return { ...change, span };
  if (/^!!(?:int|float|bool)$/.test(suggestion) && text.content[span.start] !== '!') {
    return { title: `Add ${suggestion}`, span: { start: span.start, end: span.start }, newText: `${suggestion} ` };
  }
  if (code !== 'MISSPELT_KEY') {
    const misspelt = misspellingOf(problem, text);
    return misspelt && { ...change, span: misspelt };
  }

  const found = text.locate(span.start);
  const key = found?.keys.at(-1);
  if (!found?.node.key || key === undefined) return undefined;
  if (suggestion !== key && !suggestion.endsWith(`.${key}`)) return { ...change, span: text.innerSpan(found.node.key) };
  const keys = suggestion === key ? key.split('.') : [...suggestion.slice(0, -key.length - 1).split('.'), key];
  const moved = moveKey(text, found, keys);
  return moved && { title: `Move under ${quote(keys.slice(0, -1).join('.'))}`, ...moved };
}

/** Writes what `yaml-fill types` would. A file that is missing needs a client that can create files. */
export function typesFix(
  file: { uri: string; text: Text | undefined },
  newText: string,
  canCreateFiles: boolean,
): CodeAction | undefined {
  const { uri, text } = file;
  const action = { title: 'Write the file of types', kind: CodeActionKind.QuickFix };
  const start = { line: 0, character: 0 };
  const edits = [{ range: { start, end: text?.range({ start: 0, end: text.content.length }).end ?? start }, newText }];
  if (text) return { ...action, edit: { changes: { [uri]: edits } } };
  if (!canCreateFiles) return undefined;
  return {
    ...action,
    edit: {
      documentChanges: [
        { kind: 'create', uri },
        { textDocument: { uri, version: null }, edits },
      ],
    },
  };
}
