import { Fault } from '../../../tags/vocabulary/fault.js';
import { Place } from '../../../tags/vocabulary/place.js';
import { bisect } from './bisect.js';

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';

/** Bytes that are not text. It carries the text before them, which is all that a line number needs. */
export class EncodingFault extends Fault {
  constructor(
    encoding: Encoding,
    private readonly before: string,
    private readonly file: string | undefined,
  ) {
    const advice = encoding === 'utf-8' ? ' It may be in a legacy code page, such as Windows-1252.' : '';
    super('ENCODING', `The bytes here are not ${encoding.toUpperCase()}.${advice} Save the file as UTF-8.`, {
      offset: before.length,
    });
  }

  /** The place of the bad bytes. `asker` is the place of the import, or the root of the entry file. */
  placeIn(asker: Place): Place {
    // The layers of a folder are asked for by the folder itself, which is no import.
    const isImport = this.file !== undefined && asker.scope.source.file !== asker.scope.folder;
    // Nothing of the line is shown, as a file read with `!import/text` may well be a secret.
    const source = { file: this.file ?? asker.scope.source.file, text: () => this.before.replace(/[^\r\n]/g, ' ') };
    return new Place({ ...asker.scope, source, importedAt: isImport ? asker : undefined }).standingAt(asker);
  }
}

/** Text from bytes in any encoding of YAML 1.2 (section 5.2), without its byte-order mark. `file` is an import's path. */
export function decode(bytes: Uint8Array | string, file?: string): string {
  if (typeof bytes === 'string') return bytes.charCodeAt(0) === 0xfeff ? bytes.slice(1) : bytes;
  const encoding = detect(bytes);
  if (encoding === 'utf-32le' || encoding === 'utf-32be') return decodeUtf32(bytes, encoding, file);
  // A strict decoder is several times slower, and is needed only if a replacement character turns up.
  const text = encoding === 'utf-8' ? new TextDecoder().decode(bytes) : undefined;
  if (text !== undefined && !text.includes('\uFFFD')) return text;
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new EncodingFault(encoding, validStart(bytes, encoding), file);
  }
}

/** The size in bytes. Text that cannot exceed `most` is not encoded, and its length is returned instead. */
export function bytesIn(content: string | Uint8Array | ArrayBuffer, most: number): number {
  if (typeof content !== 'string') return content.byteLength;
  return content.length * 3 <= most ? content.length : new TextEncoder().encode(content).length;
}

/** Without a byte-order mark, the zero bytes around the first character show the encoding, as that character is ASCII. */
function detect(bytes: Uint8Array): Encoding {
  const [a, b, c, d] = [bytes[0], bytes[1], bytes[2], bytes[3]];
  if (a === 0 && b === 0 && (c === 0 || (c === 0xfe && d === 0xff))) return 'utf-32be';
  if (c === 0 && d === 0 && (b === 0 || (a === 0xff && b === 0xfe))) return 'utf-32le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && bytes.length > 1)) return 'utf-16be';
  return (a === 0xff && b === 0xfe) || b === 0 ? 'utf-16le' : 'utf-8';
}

/** The text before the first bad byte. A decoder does not say where that is, so a binary search finds it. */
function validStart(bytes: Uint8Array, encoding: Encoding): string {
  const startOf = (length: number): string | undefined => {
    try {
      return new TextDecoder(encoding, { fatal: true }).decode(bytes.subarray(0, length), { stream: true });
    } catch {
      return undefined;
    }
  };
  return startOf(bisect(bytes.length, (length) => startOf(length) !== undefined)) ?? '';
}

// `TextDecoder` has no UTF-32.
function decodeUtf32(bytes: Uint8Array, encoding: Encoding, file: string | undefined): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const characters: string[] = [];
  for (let at = 0; at < bytes.length; at += 4) {
    const code = at + 4 <= bytes.length ? view.getUint32(at, encoding === 'utf-32le') : Infinity;
    if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
      throw new EncodingFault(encoding, characters.join(''), file);
    if (at > 0 || code !== 0xfeff) characters.push(String.fromCodePoint(code));
  }
  return characters.join('');
}
