import { distance, suggesting } from '../../tags/keys/suggest.js';
import { NUMBER } from '../../tags/variables/grammar.js';
import type { ProblemText } from '../../tags/vocabulary/fault.js';
import type { Kind, Value } from './values.js';

/** Where one value replaces another. */
export interface Replacement {
  readonly key: string;
  /** The key of the mapping that holds it. */
  readonly section: string;
  /** The merge is shallow, as that of `<<`. Files of other tools, such as Compose, have no other kind of merge. */
  readonly isShallow: boolean;
}

/** Text that another tool fills in, with a value of any kind: `${X}`, `$X`, `<%= x %>` or `{{ x }}`. */
const PLACEHOLDER = /^(?:\$\{.*\}|\$[A-Z_][A-Z\d_]*|<%.*%>|\$?\{\{.*\}\}|\$\[\[.*\]\])$/s;

/** A variable as the shell has it. It stays text, which its writer seldom expects. */
const SHELL_VARIABLE = /^\$(?:[A-Z\d_]+$|\{\w+(?:\}|:?[-?]))/;

/** Keys of Compose and GitLab files that take a short and a long form. */
const FORMS: readonly (readonly [keys: string, kinds: readonly Kind[]])[] = [
  ['command entrypoint script before_script after_script test env_file dns tmpfs', ['text', 'a list']],
  ['labels args depends_on networks extra_hosts sysctls only except needs cache', ['a list', 'a mapping']],
  ['image build trigger', ['text', 'a mapping']],
  ['environment extends', ['text', 'a list', 'a mapping']],
  ['retry parallel', ['a number', 'a mapping']],
  ['allow_failure', ['a boolean', 'a mapping']],
  ['cpus mem_limit shm_size', ['text', 'a number']],
];

/** Mappings of Compose and GitLab files whose values all become text. */
const TEXT_SECTIONS = new Set(['environment', 'variables', 'labels', 'args']);

export const isScalarKind = (kind: Kind): boolean => kind !== 'a list' && kind !== 'a mapping';

/** Whether a value is of another kind than the one that it replaces, in a way that is seldom meant. */
export function isKindChanged(earlier: Value, later: Value, where: Replacement): boolean {
  if (later.kind === earlier.kind || later.scalar === false) return false;
  if (earlier.scalar === false) return booleanMeant(later) !== undefined;
  if (earlier.fallback === later.kind || earlier.fallback === 'unknown') return false;
  // NEEDS_CAST speaks of these.
  if (later.fallback === 'a number' || later.fallback === 'a boolean') return false;
  if (holds(earlier, PLACEHOLDER)) return false;
  if (holds(later, PLACEHOLDER)) return !where.isShallow && holds(later, SHELL_VARIABLE);
  return !where.isShallow || !areFormsOfOneSetting([earlier.kind, later.kind], where);
}

function holds({ scalar, fallback }: Value, pattern: RegExp): boolean {
  return typeof scalar === 'string' && !fallback && pattern.test(scalar);
}

function areFormsOfOneSetting(both: Kind[], { key, section }: Replacement): boolean {
  if (TEXT_SECTIONS.has(section) && both.every(isScalarKind)) return true;
  return FORMS.some(([keys, kinds]) => keys.split(' ').includes(key) && both.every((kind) => kinds.includes(kind)));
}

/** The boolean that a text reads as: `no`, `"true"`, or a slip such as `flase`. */
function booleanMeant({ scalar }: Value): boolean | undefined {
  if (typeof scalar !== 'string' || scalar.length > 6) return undefined;
  const word = scalar.trim().toLowerCase();
  if (/^(?:true|yes|on|y)$/.test(word)) return true;
  if (/^(?:false|no|off|n)$/.test(word)) return false;
  // Another letter may make another word, such as `tree`.
  const isSlipOf = (meant: string): boolean =>
    distance(word, meant) === 1 && (word.length !== meant.length || [...meant].every((one) => word.includes(one)));
  return [true, false].find((meant) => isSlipOf(String(meant)));
}

/** The warning's words. `written` is the YAML of the later value, which alone may be quoted. */
export function kindChangedText(earlier: Value, later: Value, written: string): ProblemText {
  const what = later.fallback ? 'text, as every variable of the environment is' : later.kind;
  const advice = adviceFor(earlier, later, written);
  const remedy = advice.text || ' If that is meant, add the comment # yaml-fill-ignore.';
  return { ...advice, text: `This value is ${what}, but an earlier layer has ${earlier.kind} here.${remedy}` };
}

function adviceFor(earlier: Value, later: Value, written: string): ProblemText {
  if (later.fallback) {
    const cast = castFor(earlier);
    if (!cast) return { text: '' };
    const suggestion = /^["']?\$\{(?!self:)[^\n]*$/.test(written) ? `${cast} ${written}` : undefined;
    return { text: ` Put ${cast} before the variable.`, suggestion };
  }
  if (holds(later, SHELL_VARIABLE)) return { text: ' A variable of the environment is written ${env:NAME}.' };

  const unquoted = written.replace(/^(["'])(.*)\1$/, '$2');
  if (earlier.kind === 'text' && later.scalar !== undefined && /^[\w.+-]+$/.test(written)) {
    return { text: ' Put it in quotes to keep it as text.', suggestion: `'${written}'` };
  }
  if (unquoted !== later.scalar) return { text: '' };
  if (earlier.kind === 'a number' && NUMBER.test(unquoted))
    return { text: ' Remove the quotes.', suggestion: unquoted };
  const meant = earlier.kind === 'a boolean' ? booleanMeant(later) : undefined;
  if (meant === undefined) return { text: '' };
  return String(meant) === unquoted ? { text: ' Remove the quotes.', suggestion: unquoted } : suggesting(String(meant));
}

function castFor({ kind, scalar }: Value): string | undefined {
  if (kind === 'a boolean') return '!!bool';
  if (kind !== 'a number') return undefined;
  return typeof scalar === 'number' && !Number.isInteger(scalar) ? '!!float' : '!!int';
}
