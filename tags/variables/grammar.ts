import { Fault, limitFault, quote, THUNK_COST } from '../vocabulary/fault.js';
import type { Rules } from '../vocabulary/tag.js';
import type { Choice, Literal, Reference, Template, Variable } from '../vocabulary/template.js';

//   variable  = "${" reference { "," choice } "}"
//             | "${" NAME [ default ] "}"                  with the option shellVariables
//   reference = name [ "(" operand { "," operand } ")" ] [ ":" operand [ default ] ] [ "," key "=" text { "&" key "=" text } ]
//   choice    = reference | variable | quoted | number | "true" | "false" | "null" | "undefined"
//   default   = ":-" text | ":?" message
//   operand   = quoted | text
// Text and quoted text may hold variables. The parser reads each character once and never goes back.

const SOURCE_NAME = /[A-Za-z][\w.-]*(?=[:(])/y;
const INLINE_OPT_KEY = /([\w.-]+)=/y;
const SHELL_NAME = /[A-Za-z_]\w*(?=\}|:[-?])/y;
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

interface ParsedText {
  readonly template: Template;
  /** Some `${` in it starts no variable. */
  readonly leavesText: boolean;
  /** Its variables that have a fallback, which is where a slip would go unnoticed. */
  readonly withFallbacks: readonly Variable[];
}

/** Configurations repeat their variables, so each text is parsed once. The rules, and so this, last for one load. */
const parsed = new WeakMap<Rules, Map<string, ParsedText>>();

export function parseTemplate(text: string, rules: Rules): ParsedText {
  let texts = parsed.get(rules);
  if (!texts) parsed.set(rules, (texts = new Map<string, ParsedText>()));
  let known = texts.get(text);
  if (!known) {
    const parser = new Parser(text, rules);
    const template = parser.template(() => false);
    texts.set(text, (known = { template, leavesText: parser.leavesText, withFallbacks: parser.withFallbacks }));
  }
  return known;
}

/**
 * Parses the inside of a variable as ordinary text, for a variable that is left for another tool. The variables nested
 * in it are reused, not parsed again.
 */
export function insideOf({ written, nested }: Variable, rules: Rules): Template {
  return new Parser(written, rules, 2, nested).template(() => false);
}

/** The variable that starts at an offset, if it is one of ours and well formed. */
export function variableAt(text: string, offset: number, rules: Grammar): Variable | undefined {
  try {
    return new Parser(text, rules, offset).ownVariable();
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

type Grammar = Pick<Rules, 'sources' | 'limits' | 'claims'> & { readonly shellVariables?: boolean };

type BareReference = Omit<Reference, 'skipsEmpty' | 'requiredMessage'>;

class Parser {
  /** The variables so far directly inside the one being read, by their offsets. */
  private found: [number, Variable][] = [];
  leavesText = false;
  readonly withFallbacks: Variable[] = [];
  private depth = 0;
  private references = 0;
  /** How many variables of other tools have been passed over. */
  private foreign = 0;

  constructor(
    private readonly text: string,
    private readonly rules: Grammar,
    private at = 0,
    private readonly known?: Variable['nested'],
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
        if (unescaped.endsWith('${')) {
          this.leavesText = true;
          open++;
        }
        pending += text.slice(from, start) + unescaped;
        from = this.at;
      } else if (char === '$' && text[start + 1] === '$' && this.seesShellVariable(1)) {
        // Compose and Backstage keep `${NAME}` as text with a second dollar sign.
        pending += text.slice(from, start);
        from = start + 1;
        this.at += 3;
        open++;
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
          this.leavesText = true;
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
  ownVariable(): Variable | undefined {
    const start = this.at;
    const known = this.known?.get(start);
    if (known) this.at += known.written.length;
    if (known) return known;
    const isShell = this.seesShellVariable(0);
    if (!isShell && !this.seesSource(2)) return undefined;

    const { limits } = this.rules;
    if (++this.depth > limits.depth) throw limitFault('Variables are nested too deeply', 'depth', limits);
    this.at += 2;
    const choices: Choice[] = [];
    const siblings = this.found;
    this.found = [];
    do {
      this.take(SPACE);
      const mayContinue = isShell ? this.shellChoices(choices) : this.choice(choices, start);
      this.take(SPACE);
      if (!mayContinue && this.text[this.at] === ',')
        throw this.malformed(start, 'a literal must be the last fallback');
    } while (this.eat(','));
    this.expect('}', start);
    this.depth--;

    const { found } = this;
    const mayStay = this.rules.claims !== undefined || choices.some((choice) => 'source' in choice && !choice.source);
    if (mayStay) for (const [, inner] of found) inner.isAskedTwice = true;
    const nested = found.length > 0 ? new Map(found.map(([at, inner]) => [at - start, inner])) : undefined;
    const variable = { written: this.text.slice(start, this.at), choices, nested, isAskedTwice: false };
    this.found = siblings;
    siblings.push([start, variable]);
    if (choices.length > 1) this.withFallbacks.push(variable);
    return variable;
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
      const reference = this.reference(name, from, start);
      return this.addReference(reference, this.rules.sources.get(name)?.takesDefault === true, choices);
    }
    const quoted = this.quoted(start);
    const word = quoted ? '' : this.take(WORD);
    const value = quoted ?? (NUMBER.test(word) ? Number(word) : KEYWORDS.get(word));
    if (value === undefined && word !== 'undefined') {
      throw this.malformed(
        start,
        word ? `text as a fallback needs quotes, as in '${word.slice(0, 40)}'` : 'a fallback is empty',
      );
    }
    choices.push(this.literal(value, from));
    return false;
  }

  /** `${NAME}` is short for `${env:NAME}`. */
  private shellChoices(choices: Choice[]): boolean {
    const name = this.take(SHELL_NAME);
    const source = this.rules.sources.get('env');
    return this.addReference({ written: name, source, parameters: [], address: [name], inlineOpt: [] }, true, choices);
  }

  /** Adds a reference with the `:-text` or `:?message` after it, and says whether another choice may follow. */
  private addReference(reference: BareReference, takesDefault: boolean, choices: Choice[]): boolean {
    const { limits } = this.rules;
    if (++this.references * THUNK_COST > limits.nodes) {
      throw limitFault('A text has too many variables', 'nodes', limits);
    }
    const { written, source, parameters, address, inlineOpt } = reference;
    const add = (skipsEmpty: boolean, requiredMessage?: string): void => {
      choices.push({ written, source, parameters, address, inlineOpt, skipsEmpty, requiredMessage });
    };
    if (!takesDefault || !this.seesDefault()) {
      add(false);
      return true;
    }

    const isRequired = this.text[this.at + 1] === '?';
    const from = (this.at += 2);
    const text = this.template((char) => char === '}');
    add(true, isRequired ? this.text.slice(from, this.at) : undefined);
    // With empty text before it, a default that is one variable is text too.
    if (!isRequired) choices.push(this.literal(['', ...text], from));
    return false;
  }

  private reference(name: string, from: number, start: number): BareReference {
    const source = this.rules.sources.get(name);
    const { foreign } = this;
    const parameters = this.eat('(') ? this.parameters(start) : [];
    this.take(SPACE);
    const address = this.eat(':') ? this.operand(',}', start, source?.takesDefault) : undefined;
    const isOurs = this.foreign === foreign && !(source?.takesOnlyParameter && address !== undefined);
    const inlineOpt = source?.takesOpt ? this.inlineOpt() : [];
    const written = this.text.slice(from, this.at).trimEnd();
    return { written, source: isOurs ? source : undefined, parameters, address, inlineOpt };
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
  private inlineOpt(): [string, Template][] {
    const pairs: [string, Template][] = [];
    const from = this.at;
    if (!this.eat(',')) return pairs;
    this.take(SPACE);
    const ends = (char: string): boolean =>
      char === '}' ||
      (char === '&' && this.sees(INLINE_OPT_KEY, 1)) ||
      (char === ',' && this.text[this.at + 1] === ' ');
    while (this.sees(INLINE_OPT_KEY, 0)) {
      pairs.push([this.take(INLINE_OPT_KEY).slice(0, -1), trimEnd(this.template(ends))]);
      if (!this.eat('&')) break;
    }
    if (pairs.length === 0) this.at = from;
    return pairs;
  }

  private operand(stops: string, start: number, takesDefault = false): Template {
    this.take(SPACE);
    const operand = this.quoted(start) ?? this.bare(stops, takesDefault);
    this.take(SPACE);
    return operand;
  }

  private bare(stops: string, takesDefault = false): Template {
    return trimEnd(this.template((char) => stops.includes(char) || (takesDefault && this.seesDefault())));
  }

  private seesDefault(): boolean {
    return this.text.startsWith(':-', this.at) || this.text.startsWith(':?', this.at);
  }

  /** Whether the name of a known source stands this far ahead, in a form that the source takes. */
  private seesSource(ahead: number): boolean {
    SOURCE_NAME.lastIndex = this.at + ahead;
    const source = this.rules.sources.get(SOURCE_NAME.exec(this.text)?.[0] ?? '');
    return source !== undefined && (!source.takesOnlyParameter || this.text[SOURCE_NAME.lastIndex] === '(');
  }

  private seesShellVariable(ahead: number): boolean {
    if (!this.rules.shellVariables || !this.text.startsWith('${', this.at + ahead)) return false;
    return this.sees(SHELL_NAME, ahead + 2) && !this.seesSource(ahead + 2);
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
    const comment =
      found || char === '}'
        ? ''
        : '. If " #" follows, YAML takes that for a comment unless the whole value is in quotes';
    throw this.malformed(start, `a closing ${char} is expected${found}${comment}`);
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
