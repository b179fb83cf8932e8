import { inspect } from 'node:util';
import { escapeControls } from '../../core/problems/format.js';
import type { Secrets } from '../../core/problems/secrets.js';
import { DEFAULT_LIMITS } from '../../core/settings/accept-options.js';
import { dump } from '../../dump/dump.js';
import { refuseTooLarge } from '../../inspect/size.js';
import { jsonText } from './terminal.js';
import { refuseUnwritable } from './unwritable.js';

/** The documents that a load gave, and the secrets that a message about them must not show. */
export interface Loaded {
  readonly documents: unknown[];
  readonly secrets: Secrets;
}

/** Several documents are written as a stream, or in JSON as a list. */
export function render({ documents, secrets }: Loaded, format: string, colors: boolean): string {
  const whole = documents.length === 1 ? documents[0] : documents;
  refuseTooLarge(whole, DEFAULT_LIMITS);
  if (format === 'inspect') return documents.map((document) => inspected(document, colors)).join('---\n');
  refuseUnwritable(whole, format, secrets);
  return format === 'json' ? jsonText(whole) : documents.map(yamlText).join('---\n');
}

function yamlText(document: unknown): string {
  try {
    return dump(document, { noRefs: true });
  } catch (cause) {
    throw new Error(`${(cause as Error).message} Use --format inspect.`, { cause });
  }
}

/** `inspect` escapes strings, but not a regular expression, a symbol or the name of a function. */
export function inspected(value: unknown, colors: boolean): string {
  const options = { depth: null, maxArrayLength: null, maxStringLength: null };
  const text = inspect(value, options);
  const safe = text.split('\n').map(escapeControls).join('\n');
  return `${colors && safe === text ? inspect(value, { ...options, colors }) : safe}\n`;
}
