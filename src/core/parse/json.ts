import { Fault } from '../../../tags/vocabulary/fault.js';
import type { Place } from '../../../tags/vocabulary/place.js';
import { bisect } from '../files/bisect.js';
import { readJson5 } from './json5.js';
import type { Parsed } from './reading.js';

export function parseJson(text: string, place: Place): Parsed {
  if (text.trim() === '') return { content: null, isEmpty: true, isTree: true };
  let content: unknown;
  try {
    content = JSON.parse(text);
  } catch (error) {
    const reason = (error as Error).message.replace(/(?: in JSON)? at position.*|, (?:\.\.\.)?".*/s, '');
    const offset = errorOffset(text);
    throw new Fault('SYNTAX', `This is not valid JSON: ${commonMistakeAt(text, offset) ?? reason}.`, { place, offset });
  }
  return parsed(content, text);
}

/** JSON that may have comments, trailing commas and the other liberties of JSON5. */
export function parseJson5(text: string, place: Place): Parsed {
  if (text.trim() === '') return parseJson(text, place);
  try {
    return parsed(readJson5(text), text);
  } catch (error) {
    const { message, lineNumber = 1, columnNumber = 1 } = error as Json5Error;
    const reason = message.replace(/^JSON5: | at \d+:\d+$|\.$/g, '');
    const lineStart = text.split('\n', lineNumber - 1).reduce((sum, line) => sum + line.length + 1, 0);
    const offset = Math.max(0, lineStart + columnNumber - 1);
    throw new Fault('SYNTAX', `This is not valid JSON or JSON5: ${reason}.`, { place, offset });
  }
}

interface Json5Error extends Error {
  readonly lineNumber?: number;
  readonly columnNumber?: number;
}

function parsed(content: unknown, text: string): Parsed {
  // Only a number with many digits or a large exponent can be changed by reading it.
  const mayHaveChangedNumbers = /(?:^|[:,[])\s*-?(?:\d{16}|[\d.]+e[-+]?\d{3})/i.test(text);
  return { content, isEmpty: false, isTree: true, mayHaveChangedNumbers };
}

function commonMistakeAt(text: string, offset: number): string | undefined {
  if (text[offset] === '/' || text[offset] === '#') return 'it can have no comments';
  const isAfterComma = text.slice(0, offset).trimEnd().endsWith(',');
  return isAfterComma && /[\]}]/.test(text.charAt(offset)) ? 'a comma stands after the last item' : undefined;
}

/** `JSON.parse` does not always give a position, so a binary search finds the shortest prefix that is invalid. */
function errorOffset(text: string): number {
  return bisect(text.length, (length) => isValidPrefix(text.slice(0, length)));
}

function isValidPrefix(start: string): boolean {
  try {
    JSON.parse(start);
    return true;
  } catch (error) {
    const { message } = error as Error;
    return message.startsWith('Unexpected end') || Number(/at position (\d+)/.exec(message)?.[1]) >= start.length;
  }
}
