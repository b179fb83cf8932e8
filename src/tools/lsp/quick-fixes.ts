import { CodeActionKind, type CodeAction, type TextEdit } from 'vscode-languageserver/node';
import { readSelector } from '../../../tags/keys/brackets.js';
import { quote } from '../../../tags/vocabulary/fault.js';
import type { Problem } from '../../core/problems/config-error.js';
import type { ShownProblem } from './diagnostics.js';
import { misspellingOf } from './misspelling.js';
import { moveKey } from './move-key.js';
import { isJson } from './syntax-repair.js';
import type { NodeAtOffset, Span, Text } from './text.js';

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

interface Fix {
  readonly title: string;
  readonly span: Span;
  readonly newText: string;
}

const changeTo = (newText: string, span: Span): Fix => ({ title: `Change to ${quote(newText)}`, span, newText });

function fixOf(problem: Problem, text: Text): Fix | undefined {
  const { code, suggestion } = problem;
  if (suggestion === undefined) return undefined;
  // JSON has no tags.
  if (suggestion.startsWith('!') && isJson(text.file)) return undefined;
  const span = text.spanAt(problem);
  if (code === 'KIND_CHANGED') return changeTo(suggestion, span);
  if (code === 'MISSPELT_KEY') return keyFix(suggestion, text.locate(span.start), text);
  if (code === 'KEY_NOT_FOUND' && readSelector(suggestion)) {
    const key = text.locate(span.start, true)?.node.key;
    if (key && readSelector(text.slice(key))) return changeTo(suggestion, text.innerSpan(key));
  }
  if (code === 'NEEDS_CAST' || (code === 'WRONG_TYPE' && suggestion.startsWith('!!')))
    return castFix(suggestion, span, text);
  const misspelt = misspellingOf(problem, text);
  return misspelt && changeTo(suggestion, misspelt);
}

/** A cast cannot follow another tag, or stand inside a short-hand. */
function castFix(cast: string, value: Span, text: Text): Fix | undefined {
  if (!/^["']?\$\{/.test(text.slice(value))) return undefined;
  return { title: `Add ${cast}`, span: { start: value.start, end: value.start }, newText: `${cast} ` };
}

/** The suggestion is the right key, or for a key that lacks its section the key path to it. */
function keyFix(suggestion: string, found: NodeAtOffset | undefined, text: Text): Fix | undefined {
  const key = found?.keys.at(-1);
  if (!found?.node.key || key === undefined) return undefined;
  if (suggestion !== key && !suggestion.endsWith(`.${key}`))
    return changeTo(suggestion, text.innerSpan(found.node.key));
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
