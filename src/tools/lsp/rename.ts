import path from 'node:path';
import { LSPErrorCodes, ResponseError, type Range, type TextEdit } from 'vscode-languageserver/node';
import { quote } from '../../../tags/vocabulary/fault.js';
import { anchorAt, anchorsIn } from './anchors.js';
import type { KeyUse } from './key-groups.js';
import type { OpenProjects } from './open-projects.js';
import type { Cursor } from './query.js';
import { findKey, type FoundKey } from './references.js';
import { isJson } from './syntax-repair.js';

/** A name that needs no quotes as a key or in a key path, and that YAML reads as text. */
const PLAIN_NAME = /^(?!(?:true|false|null)$)[\p{L}_][\p{L}\p{N}_/@-]*$/iu;

const refusal = (reason: string): ResponseError => new ResponseError(LSPErrorCodes.RequestFailed, reason);

/** The name that a rename at the cursor would change. It throws the reason if the rename is not possible. */
export function prepareRename(projects: OpenProjects, cursor: Cursor): Range | undefined {
  if (projects.stagesOf(cursor.file).length === 0) return undefined;
  const span = anchorAt(cursor.text, cursor.position)?.span ?? renamableKey(projects, cursor)?.span;
  return span && cursor.text.range(span);
}

/** The edits of each file that rename the key or the anchor under a cursor. It throws the reason if a use would be missed. */
export function rename(projects: OpenProjects, cursor: Cursor, newName: string): Map<string, TextEdit[]> | undefined {
  if (projects.stagesOf(cursor.file).length === 0) return undefined;
  if (!PLAIN_NAME.test(newName))
    throw refusal(`${quote(newName)} cannot be the name. Start with a letter, and use only letters, digits, - and _.`);

  const { file, text, position } = cursor;
  const anchor = anchorAt(text, position)?.anchor;
  if (anchor) {
    const isTaken = anchorsIn(text).some(({ name, document }) => name === newName && document === anchor.document);
    if (isTaken && newName !== anchor.name) throw refusal(`There is already an anchor ${quote(newName)}.`);
    return new Map([
      [file, [anchor, ...anchor.aliases].map((span) => ({ range: text.range(span), newText: newName }))],
    ]);
  }

  const key = renamableKey(projects, cursor);
  if (!key) return undefined;
  const isTaken =
    key.siblings.includes(newName) ||
    key.paths.some((one) => key.allPaths.has(one.slice(0, -key.name.length) + newName));
  if (isTaken && newName !== key.name)
    throw refusal(`There is already a key ${quote(newName)} beside ${quote(key.name)}.`);
  const edits = new Map<string, TextEdit[]>();
  for (const use of key.uses) {
    const edit = { range: key.view.textOf(use.file).range(use.span), newText: spelling(newName, use) };
    edits.set(use.file, [...(edits.get(use.file) ?? []), edit]);
  }
  return edits;
}

/** JSON5 takes a key without quotes only if it is a JavaScript name. */
function spelling(name: string, { file, kind, span, shown }: KeyUse): string {
  const isBareJsonKey = kind === 'sets' && isJson(file) && span.start === shown.start;
  return isBareJsonKey && /[/@-]/.test(name) ? JSON.stringify(name) : name;
}

function renamableKey(projects: OpenProjects, cursor: Cursor): FoundKey | undefined {
  const key = findKey(projects, cursor);
  const reason = key && obstacleTo(key, (file, line) => `${projects.nameOf(file)}:${line}`);
  if (reason !== undefined) throw refusal(`${quote(key?.name ?? '')} cannot be renamed: ${reason}.`);
  return key;
}

function obstacleTo(key: FoundKey, placeOf: (file: string, line: number) => string): string | undefined {
  const problems = key.projects.flatMap((project) => project.problems.map(({ problem }) => problem));
  const unread = problems.find(({ code }) => code === 'SYNTAX' || code === 'BAD_VARIABLE');
  if (unread) return `${placeOf(unread.file, unread.line ?? 1)} has a syntax error, which may hide a use`;

  for (const { file, span, obstacle } of key.uses) {
    const place = placeOf(file, key.view.textOf(file).range(span).start.line + 1);
    if (obstacle !== undefined) return `${place} ${obstacle}`;
    if (file.split(path.sep).includes('node_modules')) return `${place} has it in an installed package`;
  }
  const unknown = key.unknownImports.find((one) => key.paths.some((own) => own.startsWith(`${one.path}.`)));
  if (unknown) return `the import at ${placeOf(unknown.file, unknown.line)} cannot be followed, and may set it`;
  return key.uses.some(({ kind }) => kind === 'sets') ? undefined : 'no file sets it';
}
