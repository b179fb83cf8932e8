import { linesOf } from './syntax-repair.js';

/** Pairs the lines of a text that the engine read with those of the editor's text, which has been edited. From 0. */
export class LineMap {
  private readonly read: string[];
  private readonly typed: string[];
  private readonly firstChange: number;

  constructor(read: string, typed: string) {
    [this.read, this.typed] = [linesOf(read), linesOf(typed)];
    const changed = this.read.findIndex((line, index) => line !== this.typed[index]);
    this.firstChange = changed < 0 ? this.read.length : changed;
  }

  /** The line that was read for one of the editor's. A repair may have added to its end. */
  toRead(line: number): number | undefined {
    const typed = this.typed.at(line)?.trimEnd() ?? '';
    return this.guesses(line, this.read.length - this.typed.length).find((one) => this.read[one]?.startsWith(typed));
  }

  /** The editor's line that is still as it was read. */
  unchanged(line: number): number | undefined {
    return this.guesses(line, this.typed.length - this.read.length).find((one) => this.typed[one] === this.read[line]);
  }

  /** The editor's line for one that was read, or else the nearest. */
  toTyped(line: number): number {
    const [guess] = this.guesses(line, this.typed.length - this.read.length);
    return this.unchanged(line) ?? Math.min(Math.max(guess, this.firstChange), this.typed.length - 1);
  }

  /** A line keeps its distance from the start of the text or from the end. The likelier comes first. */
  private guesses(line: number, growth: number): number[] {
    return line < this.firstChange ? [line] : [line + growth, line];
  }
}
