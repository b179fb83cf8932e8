import { Fault } from '../../tags/fault.js';
import type { Place } from '../../tags/place.js';

/** Slips for which js-yaml names only a consequence: what the line has, what js-yaml says, and the cause. */
const SLIPS: readonly (readonly [line: RegExp, reason: RegExp, cause: string])[] = [
  [/^ *\t/, /indent|separator|implicit/, 'A tab is used as indentation here, and YAML takes only spaces.'],
  [/\u00A0/, /indent|separator|implicit/, 'This line has a no-break space, which YAML does not take for a space.'],
  [/^```/, /./, 'This line is a Markdown code fence, not YAML.'],
  [/\$\{/, /flow collection/, 'Inside [ ] or { }, a variable must be in quotes.'],
];

export function syntaxFault(
  reason: string,
  text: string,
  details: { place: Place; offset: number | undefined },
): Fault {
  const { offset = 0 } = details;
  const before = text.slice(0, offset);
  const start = Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1;
  const [line] = text.slice(start).split(/[\r\n]/, 1);
  const slip = SLIPS.find(([inLine, inReason]) => inReason.test(reason) && inLine.test(line));
  return new Fault('SYNTAX', slip ? `${sentence(reason)} ${slip[2]}` : sentence(reason), details);
}

export function sentence(reason = ''): string {
  return `${reason.charAt(0).toUpperCase()}${reason.slice(1)}.`;
}
