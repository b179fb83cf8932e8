import { builtInSources } from '../../tags/index.js';
import { variableAt } from '../../tags/variables/grammar.js';
import { sourceOf, type Variable } from '../../tags/vocabulary/template.js';
import { DEFAULT_LIMITS } from '../core/settings/accept-options.js';

const sources = new Map(builtInSources.map((source) => [source.name, source]));
const openings = builtInSources.map(({ name, takesOnlyParameter }) => name + (takesOnlyParameter ? '\\(' : '[:(]'));
const OUR_SOURCE = new RegExp(openings.join('|'), 'y');

/** Text under a kept tag cannot have `!!str` as well, so it is escaped. Another tool's `${…}` is left for that tool. */
export function escapeVariables(text: string): string {
  return text.replace(/\\+(?:\$\{)?|\$\{/g, (match, at: number) => {
    if (!match.endsWith('${')) return match;
    OUR_SOURCE.lastIndex = at + match.length;
    const isLive =
      OUR_SOURCE.test(text) && !staysText(variableAt(text, at + match.length - 2, { sources, limits: DEFAULT_LIMITS }));
    return match.slice(0, -2) + (isLive ? '\\' : '') + match;
  });
}

/** Whether a load gives a variable back unchanged, as it does one whose address is another tool's to resolve. */
function staysText(variable: Variable | undefined): boolean {
  if (!variable || variable.written.includes('\\') || sourceOf(variable.choices[0])) return false;
  return [...(variable.nested?.values() ?? [])].every(staysText);
}
