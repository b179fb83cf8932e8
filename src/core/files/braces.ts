/** `{1..9}`, `{01..12}` or `{a..z}`, each with an optional step, as in `{0..10..5}`. */
const RANGE = /^(?:(-?\d{1,15})\.\.(-?\d{1,15})|([a-z])\.\.([a-z]))(?:\.\.-?(\d{1,15}))?$/i;

/** Each text that the braces of a pattern stand for, in the order of bash. They come one by one, as there may be very many. */
export function* expandBraces(pattern: string): Generator<string> {
  for (let open = pattern.indexOf('{'); open >= 0; open = pattern.indexOf('{', open + 1)) {
    const isText = pattern[open - 1] === '$' || (open === 0 && pattern[1] === '}');
    const group = isText ? undefined : groupAt(pattern, open);
    if (!group) continue;
    for (const choice of group.members) {
      for (const middle of expandBraces(choice)) {
        for (const end of expandBraces(pattern.slice(group.close + 1))) yield pattern.slice(0, open) + middle + end;
      }
    }
    return;
  }
  yield pattern;
}

/** The list or the range that starts at a brace. Braces with neither are text. */
function groupAt(pattern: string, open: number): { members: Iterable<string>; close: number } | undefined {
  const members: string[] = [];
  let [start, depth] = [open + 1, 0];
  for (let at = start; at < pattern.length; at++) {
    const sign = pattern[at];
    if (sign === '{') depth++;
    else if (sign === '}' && depth > 0) depth--;
    else if (sign === ',' && depth === 0) {
      members.push(pattern.slice(start, at));
      start = at + 1;
    } else if (sign === '}') {
      const last = pattern.slice(start, at);
      if (members.length > 0) return { members: [...members, last], close: at };
      const range = RANGE.exec(last);
      if (range) return { members: membersOf(range), close: at };
    }
  }
  return undefined;
}

function* membersOf([, first, last, firstLetter, lastLetter, step]: string[]): Generator<string> {
  const [from, to] = firstLetter
    ? [firstLetter.charCodeAt(0), lastLetter.charCodeAt(0)]
    : [Number(first), Number(last)];
  const size = Number(step) || 1;
  // A zero in front of either end gives every number the same width.
  const width = [first, last].some((end) => /^-?0\d/.test(end)) ? Math.max(first.length, last.length) : 0;
  for (let distance = 0; distance <= Math.abs(to - from); distance += size) {
    const value = from < to ? from + distance : from - distance;
    if (firstLetter) yield String.fromCharCode(value);
    else yield value < 0 ? `-${String(-value).padStart(width - 1, '0')}` : String(value).padStart(width, '0');
  }
}
