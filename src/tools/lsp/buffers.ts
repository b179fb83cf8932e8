import { decode } from '../../core/files/decode.js';
import { disk } from '../../core/platform/disk.js';
import { savedText } from './saved-text.js';
import { isJson, parses, withLinesFinished, withoutBrokenLines } from './syntax-repair.js';
import { Text } from './text.js';

/** Texts by the real path of their file. */
export type Contents = ReadonlyMap<string, string>;

/** The files that the editor has open. */
export class Buffers {
  private readonly texts = new Map<string, string>();
  /** For each file, the last text that was looked at, and what the engine reads in its place. */
  private readonly substitutes = new Map<string, { typed: string; readable: string }>();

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
    this.substitutes.delete(file);
  }

  /** The files with `contents` over the disk. */
  view(contents = this.readable): FileView {
    return new FileView(contents, this.texts);
  }

  private readableOf(file: string, typed: string): string {
    if (!/\.(?:ya?ml|json5?)$/i.test(file)) return typed;
    const last = this.substitutes.get(file);
    if (last?.typed === typed) return last.readable;
    const readable = parses(file, typed) ? typed : substituteFor(file, typed, last?.readable ?? savedText(file));
    this.substitutes.set(file, { typed, readable });
    return readable;
  }
}

function substituteFor(file: string, typed: string, earlier: string | undefined): string {
  const parsed = earlier !== undefined && parses(file, earlier) ? earlier : undefined;
  if (isJson(file)) return parsed ?? typed;
  return withLinesFinished(typed) ?? parsed ?? withoutBrokenLines(typed) ?? typed;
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
