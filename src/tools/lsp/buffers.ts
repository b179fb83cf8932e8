import { decode } from '../../core/files/decode.js';
import { disk } from '../../core/platform/disk.js';
import { savedText } from './saved-text.js';
import { isJson, linesOf, parses, withLinesFinished, withoutBrokenLines } from './syntax-repair.js';
import { Text } from './text.js';

/** Texts by the real path of their file. */
export type Contents = ReadonlyMap<string, string>;

interface Versions {
  /** The last text that was looked at, and what the engine reads in its place. */
  readonly typed: string;
  readonly readable: string;
  /** The last text that parsed as it was. */
  readonly parsed: string | undefined;
}

/** The files that the editor has open. */
export class Buffers {
  private readonly texts = new Map<string, string>();
  private readonly versions = new Map<string, Versions>();

  /** Each file as it is typed. */
  get typed(): Contents {
    return this.texts;
  }

  /** Each file in a form that parses, so that one unfinished line does not hide the rest of the project. */
  get readable(): Contents {
    return new Map([...this.texts].map(([file, typed]) => [file, this.readableOf(file, typed)]));
  }

  /** Without a text, the file is closed. */
  set(file: string, text: string | undefined): void {
    if (text !== undefined) return void this.texts.set(file, text);
    this.texts.delete(file);
    this.versions.delete(file);
  }

  /** The files with `contents` over the disk. */
  view(contents = this.readable): FileView {
    return new FileView(contents, this.texts);
  }

  private readableOf(file: string, typed: string): string {
    if (!/\.(?:ya?ml|json5?)$/i.test(file)) return typed;
    const last = this.versions.get(file);
    if (last?.typed === typed) return last.readable;
    const parsed = parses(file, typed) ? typed : (last?.parsed ?? parsedOnDisk(file));
    const readable = parsed === typed ? typed : substituteFor(file, typed, { ...last, parsed });
    this.versions.set(file, { typed, readable, parsed });
    return readable;
  }
}

function substituteFor(file: string, typed: string, { parsed, readable }: Partial<Versions>): string {
  if (parsed !== undefined && (isJson(file) || differsInOneLine(typed, parsed))) return parsed;
  if (isJson(file)) return typed;
  const earlier = readable !== undefined && parses(file, readable) ? readable : parsed;
  return withLinesFinished(typed) ?? earlier ?? withoutBrokenLines(typed) ?? typed;
}

/** Then the text that last parsed is best. Closing the line could change its meaning, and has the types checked again. */
function differsInOneLine(typed: string, parsed: string): boolean {
  const [now, before] = [linesOf(typed), linesOf(parsed)];
  return now.length === before.length && before.filter((line, index) => line !== now[index]).length === 1;
}

function parsedOnDisk(file: string): string | undefined {
  const saved = savedText(file);
  return saved !== undefined && parses(file, saved) ? saved : undefined;
}

/** One version of the open files, over the disk. It keeps what it has read, so it serves one request. */
export class FileView {
  private readonly texts = new Map<string, Text>();
  private known: Record<string, string> | undefined;

  constructor(
    readonly contents: Contents,
    private readonly typed: Contents,
  ) {}

  /** For the option `files`. A file from memory counts as inside `root`, so a saved one is left to the disk. */
  get unsaved(): Record<string, string> {
    return (this.known ??= Object.fromEntries(
      [...this.contents].filter(([file, text]) => savedText(file) !== decode(text)),
    ));
  }

  with(file: string, text: string): FileView {
    return new FileView(new Map(this.contents).set(file, text), this.typed);
  }

  textOf(file: string): Text {
    let text = this.texts.get(file);
    if (!text) {
      const real = disk.realPath(file);
      text = new Text(real, this.contents.get(real) ?? savedText(real) ?? '', this.typed.get(real));
      this.texts.set(file, text);
    }
    return text;
  }
}
