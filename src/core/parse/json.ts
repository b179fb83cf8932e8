import { Fault } from '../../../tags/vocabulary/fault.js';
import type { Place } from '../../../tags/vocabulary/place.js';
import { bisect } from '../files/bisect.js';
import type { Parsed } from './reading.js';

export function parseJson(text: string, place: Place): Parsed {
  if (text.trim() === '') return { content: null, isEmpty: true, isTree: true };
  let content: unknown;
  try {
    content = JSON.parse(text);
  } catch (error) {
    const reason = (error as Error).message.replace(/(?: in JSON)? at position.*|, (?:\.\.\.)?".*/s, '');
    const offset = faultOffset(text);
    throw new Fault('SYNTAX', `This is not valid JSON: ${slipAt(text, offset) ?? reason}.`, { place, offset });
  }
  // JSON is YAML, so the same look finds its numbers. Only a long one can be changed.
  const mayHaveChangedNumbers = /(?:^|[:,[])\s*-?(?:\d{16}|[\d.]+e[-+]?\d{3})/i.test(text);
  return { content, isEmpty: false, isTree: true, mayHaveChangedNumbers };
}

function slipAt(text: string, offset: number): string | undefined {
  if (text[offset] === '/' || text[offset] === '#') return 'it can have no comments';
  const isAfterComma = text.slice(0, offset).trimEnd().endsWith(',');
  return isAfterComma && /[\]}]/.test(text.charAt(offset)) ? 'a comma stands after the last item' : undefined;
}

/** `JSON.parse` does not always give a position, so the shortest start that is already wrong is found by halving. */
function faultOffset(text: string): number {
  return bisect(text.length, (length) => couldGoOn(text.slice(0, length)));
}

function couldGoOn(start: string): boolean {
  try {
    JSON.parse(start);
    return true;
  } catch (error) {
    const { message } = error as Error;
    return message.startsWith('Unexpected end') || Number(/at position (\d+)/.exec(message)?.[1]) >= start.length;
  }
}
