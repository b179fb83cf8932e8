import { Fault } from '../../../tags/vocabulary/fault.js';
import type { Place } from '../../../tags/vocabulary/place.js';

/** What js-yaml says when the lines do not fit together. */
const LAYOUT = /indent|separator|implicit/;

/** What js-yaml says when it has read punctuation as part of a tag's name. */
const IN_TAG = /^(?:named )?tag (?:suffix|handle|name) cannot contain/;

const NO_BREAK_SPACE = 'This line has a no-break space, which YAML does not take for a space.';

/** Common mistakes that js-yaml's message does not explain: a pattern for the line, one for that message, and advice. */
const SLIPS: readonly (readonly [line: RegExp, reason: RegExp, cause: string])[] = [
  [/^ *\t/, LAYOUT, 'A tab is used as indentation here, and YAML takes only spaces.'],
  [/\u00A0/, LAYOUT, NO_BREAK_SPACE],
  [/^ *[\w.-]+:[^\s:/][^:]*$/, LAYOUT, 'A key needs a space after its colon.'],
  [/^```/, /./, 'This line is a Markdown code fence, not YAML.'],
  [/\$\{/, /flow collection/, 'Inside [ ] or { }, a variable must be in quotes.'],
  [/![^\s,[\]{}]*[,\]}]/, IN_TAG, 'A tag needs a space before the comma or bracket, as in [!fill:A , !fill:B ].'],
  [/![^\s,[\]{}]*[[{]/, IN_TAG, 'A tag needs a space before its content, as in !fill:add [1, 2].'],
];

export function syntaxFault(
  reason: string,
  text: string,
  details: { place: Place; offset: number | undefined },
): Fault {
  const start = lineStart(text, details.offset ?? 0);
  const [line] = text.slice(start).split(/[\r\n]/, 1);
  const slip = SLIPS.find(([inLine, inReason]) => inReason.test(reason) && inLine.test(line));
  if (slip) return new Fault('SYNTAX', `${sentence(reason)} ${slip[2]}`, details);

  const above = LAYOUT.test(reason) ? /!fill: +\S+\s*$/.exec(text.slice(Math.max(0, start - 200), start)) : null;
  if (above)
    return new Fault('SYNTAX', 'Remove the space after "!fill:".', { ...details, offset: start - above[0].length });

  const earlier = LAYOUT.test(reason) ? noBreakSpaceAfterIndicator(text.slice(0, start)) : undefined;
  if (earlier === undefined) return new Fault('SYNTAX', sentence(reason), details);
  return new Fault('SYNTAX', NO_BREAK_SPACE, { ...details, offset: earlier });
}

/** With a no-break space after its colon or dash, a line is text, and js-yaml fails only on the next line. */
function noBreakSpaceAfterIndicator(lines: string): number | undefined {
  const before = lines.trimEnd();
  const start = lineStart(before, before.length);
  const mark = /^ *(?:-|[^\s:#]+:)(?=\u00A0)/.exec(lines.slice(start));
  return mark ? start + mark[0].length : undefined;
}

function lineStart(text: string, offset: number): number {
  const before = text.slice(0, offset);
  return Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1;
}

export function sentence(reason = ''): string {
  return `${reason.charAt(0).toUpperCase()}${reason.slice(1)}.`;
}
