import { CompletionItemKind } from 'vscode-languageserver/node';
import { callIn } from '../../../tags/fill/call-in.js';
import { select, splitPath } from '../../../tags/keys/key-path.js';
import { isRemoved } from '../../../tags/merge/layers.js';
import { reach } from '../../../tags/merge/reach.js';
import { variableAt } from '../../../tags/variables/grammar.js';
import type { PathStart } from '../../../tags/variables/path-start.js';
import { SKIPPED } from '../../../tags/vocabulary/fault.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import type { Reference } from '../../../tags/vocabulary/template.js';
import { entriesOf, itemsOf, Unfinished, type Term } from '../../../tags/vocabulary/term.js';
import { unlessUnknown, type Work } from '../../../tags/vocabulary/work.js';
import { originsOf } from '../../core/load/origins.js';
import { Display } from '../../inspect/display.js';
import { membersAt } from './declared-types.js';
import { targetsOfVariable } from './file-targets.js';
import { PLACEHOLDER, splitWord, type CompletionRequest, type Offer } from './offer.js';
import { queryStage, startOfAddress, type Address, type TracedStage } from './query.js';
import { withWord } from './syntax-repair.js';
import { Text } from './text.js';

/** The keys that can follow in a `${self:}` or a `${file():}`. After a call, those are the members of its result. */
export function keyPaths({ word, cursor, stages, buffers, markup }: CompletionRequest): Offer[] {
  const { file, offset } = cursor;
  const { content } = cursor.text;
  const [done, start] = splitWord(word, /^.*\./);
  const path = done.replace(/(?<=[^.])\.$/, '');
  const source = content.lastIndexOf(word.kind === 'self' ? 'self:' : 'file(', word.start - 1);
  const opening = content.lastIndexOf('${', source);
  const end = offset + (/^[^\r\n{}'"]*\}|^[\w.-]*/.exec(content.slice(offset))?.[0].length ?? 0);
  const edited = withWord(file, content, opening, end, PLACEHOLDER) ?? buffers.readable.get(file) ?? '';
  const located = edited.includes(PLACEHOLDER) ? new Text(file, edited).locate(edited.indexOf(PLACEHOLDER)) : undefined;

  function* ask(traced: TracedStage, outer: Context): Work<Offer[] | Address | undefined> {
    const use = located && traced.at(file, located).at(0);
    const context = outer.at((use ?? traced.bound[0]).place);
    const from = yield* word.kind === 'self'
      ? startOfAddress(path, context)
      : startInFile(content.slice(source, word.start - 1), path, context);
    const holder = yield* unlessUnknown(keysHolder(from, context), SKIPPED);
    if (holder === SKIPPED || (yield* callIn(holder, context))) return word.kind === 'self' ? from : [];
    const display = new Display(traced.pass.secrets);
    return Object.entries(entriesOf(holder) ?? itemsOf(holder) ?? {})
      .filter(([key, term]) => !isRemoved(term) && !key.includes(PLACEHOLDER) && context.maySuggest(key))
      .map(([label, term]) => ({ label, kind: CompletionItemKind.Field, start, detail: briefOf(term, display) }));
  }

  return stages.flatMap((stage) => {
    for (const view of stage.project.viewsWith(file, edited)) {
      const answer = queryStage(stage, view, ask);
      if (Array.isArray(answer)) return answer;
      const members = answer && membersAt(stage, view, answer);
      if (!members?.length) continue;
      return members.map(({ name, type, doc }) => ({
        label: name,
        kind: CompletionItemKind.Property,
        start,
        detail: type,
        documentation: markup.markdown(doc),
      }));
    }
    return [];
  });
}

function* keysHolder({ start, keys }: PathStart, context: Context): Work<Term> {
  const holder = yield* reach(yield* select(start, keys, context), context);
  // If a merge cannot be followed, the mapping's own keys are still known.
  return yield* unlessUnknown(context.layer(holder), holder instanceof Unfinished ? holder.own : SKIPPED);
}

/** `written` is the source with its parameter, such as `file(db.yml)`. */
function* startInFile(written: string, path: string, context: Context): Work<PathStart> {
  const reference = variableAt(`\${${written}}`, 0, context.rules)?.choices[0] as Reference | undefined;
  const [target] = reference ? yield* targetsOfVariable(reference, context) : [];
  const start = target && (yield* context.load(target.found, { as: 'textUnlessKnown', reenters: true }));
  return { start, base: [], keys: path === '' ? [] : splitPath(path, context.rules.limits), dots: '' };
}

function briefOf(term: Term, display: Display): string | undefined {
  const winner = originsOf(term, 'kept').at(-1);
  return winner && display.brief(winner);
}
