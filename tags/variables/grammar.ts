import { Fault, limitFault, quote, THUNK_COST } from '../fault.js';
import type { Rules, Source } from '../tag.js';

//   variable  = "${" reference { "," choice } "}"
//   reference = name [ "(" operand { "," operand } ")" ] [ ":" operand ] [ "," key "=" text { "&" key "=" text } ]
//   choice    = reference | variable | quoted | number | "true" | "false" | "null"
//   operand   = quoted | text
// Text and quoted text may hold variables. The parser reads each character once and never goes back.

export type Template = readonly (string | Variable)[];

export interface Variable {
  readonly written: string;
  /** Tried left to right. A variable that is itself a fallback adds its own choices. */
  readonly choices: readonly Choice[];
}

export type Choice = Reference | Literal;

export interface Reference {
  readonly written: string;
  /** `undefined` if it, or a variable in its address or parameters, is another tool's to resolve. */
  readonly source: Source | undefined;
  readonly parameters: readonly Literal[];
  readonly address: Template | undefined;
  readonly baked: readonly (readonly [string, Template])[];
}

export interface Literal {
  readonly written: string;
  readonly value: Template | number | boolean | null;
}

export function sourceOf(choice: Choice): Source | undefined {
  return 'source' in choice ? choice.source : undefined;
}

const SOURCE_NAME = /[A-Za-z][\w.-]*(?=[:(])/y;
const BAKED_KEY = /([\w.-]+)=/y;
const SPACE = /\s*/y;
const BACKSLASHES = /\\+/y;
const WORD = /[^,}\s]*/y;
const ESCAPE = /\\(?:["/bfnrt]|u[\da-fA-F]{4})/y;
export const NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const KEYWORDS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);

/** Configurations repeat their variables, so each text is parsed once. The rules, and so this, last for one load. */
const parsed = new WeakMap<Rules, Map<string, Template>>();

export function parseTemplate(text: string, rules: Rules): Template {
  let templates = parsed.get(rules);
  if (!templates) parsed.set(rules, (templates = new Map<string, Template>()));
  let template = templates.get(text);
  if (!template) templates.set(text, (template = new Parser(text, rules).template(() => false)));
  return template;
}

class Parser {
  private at = 0;
  private depth = 0;
  private references = 0;
  /** How many variables of other tools have been passed over. */
  private foreign = 0;

  constructor(
    private readonly text: string,
    private readonly rules: Rules,
  ) {}

  /** Text and variables, up to a character that `ends` it. */
  template(ends: (char: string) => boolean, quoteMark?: string): Template {
    const { text } = this;
    const parts: (string | Variable)[] = [];
    let pending = '';
    let from = this.at;
    // Braces opened by text such as `${AWS::Region}`, whose `}` is not the end of our variable.
    let open = 0;

    while (this.at < text.length) {
      const start = this.at;
      const char = text[start];
      if (char === '\\' && !this.rules.claims) {
        const unescaped = this.backslashes(quoteMark);
        if (unescaped.endsWith('${')) open++;
        pending += text.slice(from, start) + unescaped;
        from = this.at;
      } else if (char === '$' && text[start + 1] === '{') {
        const variable = this.ownVariable();
        if (variable) {
          pending += text.slice(from, start);
          if (pending) parts.push(pending);
          parts.push(variable);
          pending = '';
          from = this.at;
        } else {
          this.at = start + 2;
          if (!quoteMark) this.foreign++;
          open++;
        }
      } else if ((open === 0 || quoteMark) && ends(char)) {
        break;
      } else {
        if (char === '}' && open > 0) open--;
        this.at++;
      }
    }
    pending += text.slice(from, this.at);
    if (pending) parts.push(pending);
    return parts;
  }

  /** Before `${`, each two backslashes write one, and one left over keeps the `${` as text. */
  private backslashes(quoteMark: string | undefined): string {
    const run = this.take(BACKSLASHES);
    const isBeforeVariable = this.text.startsWith('${', this.at);
    if (!isBeforeVariable && quoteMark !== '"') return run;
    const halved = run.slice(0, run.length >> 1);
    if (run.length % 2 === 0) return halved;
    if (isBeforeVariable) {
      this.at += 2;
      return halved + '${';
    }
    this.at--;
    const escape = this.take(ESCAPE);
    if (escape) return halved + (JSON.parse(`"${escape}"`) as string);
    this.at++;
    return `${halved}\\`;
  }

  /** The variable that starts here, if its source is known. */
  private ownVariable(): Variable | undefined {
    const start = this.at;
    SOURCE_NAME.lastIndex = start + 2;
    if (!this.rules.sources.has(SOURCE_NAME.exec(this.text)?.[0] ?? '')) return undefined;

    const { limits } = this.rules;
    if (++this.depth > limits.depth) throw limitFault('Variables are nested too deeply', 'depth', limits);
    this.at += 2;
    const choices: Choice[] = [];
    do {
      this.take(SPACE);
      const mayContinue = this.choice(choices, start);
      this.take(SPACE);
      if (!mayContinue && this.text[this.at] === ',')
        throw this.malformed(start, 'a literal must be the last fallback');
    } while (this.eat(','));
    this.expect('}', start);
    this.depth--;
    return { written: this.text.slice(start, this.at), choices };
  }

  /** Adds the next choice, and says whether another may follow it. */
  private choice(choices: Choice[], start: number): boolean {
    const from = this.at;
    if (this.text.startsWith('${', from)) {
      const nested = this.ownVariable()?.choices ?? [this.literal(this.bare(',}'), from)];
      for (const choice of nested) choices.push(choice);
      return true;
    }
    const name = this.take(SOURCE_NAME);
    if (name) {
      choices.push(this.reference(name, from, start));
      return true;
    }
    const quoted = this.quoted(start);
    const word = quoted ? '' : this.take(WORD);
    const value = quoted ?? (NUMBER.test(word) ? Number(word) : KEYWORDS.get(word));
    if (value === undefined) {
      throw this.malformed(
        start,
        word ? `text as a fallback needs quotes, as in '${word.slice(0, 40)}'` : 'a fallback is empty',
      );
    }
    choices.push(this.literal(value, from));
    return false;
  }

  private reference(name: string, from: number, start: number): Reference {
    const { sources, limits } = this.rules;
    if (++this.references * THUNK_COST > limits.nodes)
      throw limitFault('A text has too many variables', 'nodes', limits);
    const source = sources.get(name);
    const { foreign } = this;
    const parameters = this.eat('(') ? this.parameters(start) : [];
    this.take(SPACE);
    const address = this.eat(':') ? this.operand(',}', start) : undefined;
    const isOurs = this.foreign === foreign;
    const baked = source?.bakes ? this.baked() : [];
    const written = this.text.slice(from, this.at).trimEnd();
    return { written, source: isOurs ? source : undefined, parameters, address, baked };
  }

  private parameters(start: number): Literal[] {
    const parameters: Literal[] = [];
    this.take(SPACE);
    if (this.eat(')')) return parameters;
    do {
      const from = this.at;
      const operand = this.operand(',)}', start);
      const word = this.text.slice(from, this.at).trim();
      // Only a number that reads back the same, so that a name like `007` keeps its letters.
      const typed = NUMBER.test(word) && String(Number(word)) === word ? Number(word) : KEYWORDS.get(word);
      parameters.push({ written: word, value: typed === undefined ? operand : typed });
    } while (this.eat(','));
    this.expect(')', start);
    return parameters;
  }

  /** `, key=value&other=value`. A value may hold commas; a comma and a space begin a fallback. */
  private baked(): [string, Template][] {
    const pairs: [string, Template][] = [];
    const from = this.at;
    if (!this.eat(',')) return pairs;
    this.take(SPACE);
    const ends = (char: string): boolean =>
      char === '}' || (char === '&' && this.sees(BAKED_KEY, 1)) || (char === ',' && this.text[this.at + 1] === ' ');
    while (this.sees(BAKED_KEY, 0)) {
      pairs.push([this.take(BAKED_KEY).slice(0, -1), trimEnd(this.template(ends))]);
      if (!this.eat('&')) break;
    }
    if (pairs.length === 0) this.at = from;
    return pairs;
  }

  private operand(stops: string, start: number): Template {
    this.take(SPACE);
    const operand = this.quoted(start) ?? this.bare(stops);
    this.take(SPACE);
    return operand;
  }

  private bare(stops: string): Template {
    return trimEnd(this.template((char) => stops.includes(char)));
  }

  private quoted(start: number): Template | undefined {
    const mark = this.text[this.at];
    if (mark !== '"' && mark !== "'") return undefined;
    this.at++;
    const { foreign } = this;
    const template = this.template((char) => char === mark, mark);
    this.foreign = foreign;
    this.expect(mark, start);
    return template;
  }

  private literal(value: Literal['value'], from: number): Literal {
    return { written: this.text.slice(from, this.at), value };
  }

  private sees(pattern: RegExp, ahead: number): boolean {
    pattern.lastIndex = this.at + ahead;
    return pattern.test(this.text);
  }

  private take(pattern: RegExp): string {
    const from = this.at;
    if (this.sees(pattern, 0)) this.at = pattern.lastIndex;
    return this.text.slice(from, this.at);
  }

  private eat(char: string): boolean {
    if (this.text[this.at] !== char) return false;
    this.at++;
    return true;
  }

  private expect(char: string, start: number): void {
    if (this.eat(char)) return;
    const found = this.at < this.text.length ? `, but ${this.text[this.at]} stands there` : '';
    throw this.malformed(start, `a closing ${char} is expected${found}`);
  }

  private malformed(start: number, reason: string): Fault {
    const variable = quote(this.text.slice(start, this.at + 1));
    return new Fault('BAD_VARIABLE', `The variable ${variable} is malformed: ${reason}.`);
  }
}

function trimEnd(template: Template): Template {
  const last = template.at(-1);
  if (typeof last !== 'string') return template;
  const trimmed = last.trimEnd();
  return trimmed === last ? template : [...template.slice(0, -1), trimmed].filter((part) => part !== '');
}
