import { escapeControls, formatPosition } from '../../core/problems/format.js';
import { stagesLabel } from '../project/stages.js';
import type { ListedVariable, Use } from './use.js';

/** A longer cell pushes the rest of its own row along, and not that of every row. */
const MAX_COLUMN_WIDTH = 40;

/** A table with a row for each use. */
export function asTable(variables: readonly ListedVariable[]): string {
  const rows = variables.flatMap(({ uses }) =>
    uses.map((use) => [use.name, needOf(use), use.fallback ?? '', use.path, placeOf(use)].map(escapeControls)),
  );
  if (rows.length === 0) return '';
  rows.unshift(['VARIABLE', 'NEED', 'FALLBACK', 'KEY', 'PLACE']);
  const fitting = (column: number): number[] =>
    rows.map((row) => row[column].length).filter((n) => n <= MAX_COLUMN_WIDTH);
  const widths = rows[0].map((_, column) => fitting(column).reduce((a, b) => Math.max(a, b)));
  const lines = rows.map((row) => row.map((cell, column) => cell.padEnd(widths[column])).join('  '));
  return lines.map((line) => `${line.trimEnd()}\n`).join('');
}

function needOf({ required, unless }: Use): string {
  if (!required) return 'optional';
  return unless ? `required without ${unless.join(', ')}` : 'required';
}

const labelOf = ({ stages }: Use): string => (stages ? stagesLabel(stages) : '');
const placeOf = (use: Use): string => formatPosition(use) + labelOf(use);

/** What `--format json` prints. */
export function asJson(variables: readonly ListedVariable[]): object {
  const listed = variables.map(({ uses, ...variable }) => ({
    ...variable,
    uses: uses.map((use) => ({ ...use, name: undefined, example: undefined })),
  }));
  return { variables: listed };
}

/** A .env.example, with the required variables first. It has no line numbers, so that it seldom changes. */
export function asDotenv(variables: readonly ListedVariable[]): string {
  const ordered = variables.toSorted((a, b) => Number(isAlwaysSet(b)) - Number(isAlwaysSet(a)));
  return ordered
    .map((variable) => [...new Set(variable.uses.map(commentOf)), assignmentOf(variable)].map(escapeControls))
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}

function commentOf(use: Use): string {
  const { path, fallback, example, hint } = use;
  const need = fallback === undefined || example !== undefined ? needOf(use) : `optional, falls back to ${fallback}`;
  return `# ${path || '(the root)'}${labelOf(use)}: ${need}${hint ? ` (${hint.replace(/\s+/g, ' ')})` : ''}`;
}

const isAlwaysSet = ({ uses }: ListedVariable): boolean => uses.some(({ required, unless }) => required && !unless);

/** An optional variable is commented out. Even an empty one would win over its fallback, and `false` would be text. */
function assignmentOf(variable: ListedVariable): string {
  const { name, uses } = variable;
  if (isAlwaysSet(variable) && /^[\w.-]+$/.test(name)) return `${name}=`;
  return `# ${name}=${quoted(uses.find(({ example }) => example !== undefined)?.example ?? '')}`;
}

/** A value as a .env file must have it. One that cannot be written on one line is left empty. */
function quoted(value: string): string {
  if (/^[\w./:@,+=-]*$/.test(value)) return value;
  const mark = ["'", '`'].find((one) => !value.includes(one));
  return mark && escapeControls(value) === value ? mark + value + mark : '';
}
