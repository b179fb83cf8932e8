import { setKey, type Entries } from '../../../tags/keys/mapping.js';
import { Place } from '../../../tags/vocabulary/place.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import { parseDotenv, type DotenvVariable } from '../files/dotenv-syntax.js';
import { caseFolder, ignoresCase, ignoringCase } from '../files/environment.js';
import type { ConfinedFiles } from '../files/files.js';
import type { Settings } from '../settings/settings.js';

/** A variable of a .env file. */
export interface DotenvEntry extends DotenvVariable {
  readonly file: string;
}

/** The environment with the option `dotenv`'s files under it. Later files win, and missing ones are skipped. */
export class Dotenv {
  readonly values: Readonly<Entries>;
  /** The variables of each file, earliest file first. Of a name that a file repeats, the last counts. */
  readonly files: DotenvEntry[][] = [];
  private readonly skipped: { file: string; line: number }[] = [];
  private readonly winners = new Map<string, DotenvEntry>();
  private readonly fold: (name: string) => string;

  constructor({ env, dotenv }: Settings, files: ConfinedFiles) {
    this.fold = caseFolder(env);
    for (const file of dotenv) {
      const { variables, skippedLines } = parseDotenv(files.environmentText(file, 'dotenv') ?? '');
      const own = new Map(variables.map((variable) => [this.fold(variable.name), { ...variable, file }]));
      for (const [name, entry] of own) this.winners.set(name, entry);
      this.files.push([...own.values()]);
      for (const line of skippedLines) this.skipped.push({ file, line });
    }

    const values: Entries = {};
    for (const [name, own] of Object.entries(Object.getOwnPropertyDescriptors(env))) {
      if (!own.get && own.value === undefined) continue;
      Object.defineProperty(values, name, own);
      this.winners.delete(this.fold(name));
    }
    for (const { name, value } of this.winners.values()) setKey(values, name, value);
    this.values = ignoresCase(env) ? ignoringCase(values) : values;
  }

  /** The line that gives a variable its value. `undefined` if the real environment does, or nothing. */
  entryOf(name: string): DotenvEntry | undefined {
    return this.winners.get(this.fold(name));
  }

  warnOfSkippedLines(context: Context): void {
    const message =
      'This line is skipped. A variable is written NAME=value, and a value of several lines needs quotes.';
    for (const { file, line } of this.skipped)
      context.warn('ODD_DOTENV', () => message, lineOf(file, line, context.place));
  }
}

export function warnIfOdd({ name, file, line, oddity }: DotenvEntry, context: Context): void {
  if (oddity) context.warn('ODD_DOTENV', () => `The value of ${name} ${oddity}`, lineOf(file, line, context.place));
}

/** A line of a .env file as a place. It has no text, so no message can quote it. */
function lineOf(file: string, line: number, { scope }: Place): Place {
  const { rules, folder, opt, root } = scope;
  return new Place({ rules, folder, opt, root, serial: -1, source: { file, line, text: () => undefined } });
}
