import { inspect } from 'node:util';
import { classOf, isMapping, kindOf } from '../../../tags/keys/mapping.js';
import { isKept } from '../../../tags/plain/kept.js';
import { limitFault, type LimitValues } from '../../../tags/vocabulary/fault.js';
import { isThunk } from '../../../tags/vocabulary/thunk.js';
import { dump } from '../../dump/dump.js';
import { escapeControls } from '../../core/problems/format.js';
import { jsonText } from './terminal.js';

/** A result that cannot be written. */
class OutputError extends Error {}

/** Several documents as a stream, or in JSON as a list. The format `shown` is YAML in which thunks stand for what is unknown. */
export function renderAll(documents: unknown[], format: string, limits: LimitValues, colors: boolean): string {
  if (documents.length === 1 || format === 'json')
    return render(documents.length === 1 ? documents[0] : documents, format, limits, colors);
  measure(documents, format, limits);
  return documents.map((document) => write(document, format, colors)).join('---\n');
}

export function render(value: unknown, format: string, limits: LimitValues, colors = false): string {
  measure(value, format, limits);
  return write(value, format, colors);
}

/** Shared values are written out in full, so their size is added up first. */
function measure(value: unknown, format: string, limits: LimitValues): void {
  const { nodes, characters, depth } = new Measure(format, limits).sizeOf(value);
  if (nodes > limits.nodes) throw tooLarge(`Written out in full, the result has ${nodes} nodes`, 'nodes', limits);
  if (characters > limits.textLength * 4)
    throw tooLarge('The result is four times too long to write out', 'textLength', limits);
  if (depth > limits.depth) throw tooLarge('The result is nested too deeply to write out', 'depth', limits);
}

function write(value: unknown, format: string, colors: boolean): string {
  if (format === 'json') return jsonText(value);
  if (format === 'inspect') return `${inspected(value, colors)}\n`;
  try {
    return dump(value, { noRefs: true });
  } catch (error) {
    throw new OutputError(`${(error as Error).message} Use --format inspect.`);
  }
}

/** `inspect` escapes strings, but not a regular expression, a symbol or the name of a function. */
function inspected(value: unknown, colors: boolean): string {
  const options = { depth: null, maxArrayLength: null, maxStringLength: null };
  const text = inspect(value, options);
  const safe = text.split('\n').map(escapeControls).join('\n');
  return colors && safe === text ? inspect(value, { ...options, colors }) : safe;
}

function tooLarge(...details: Parameters<typeof limitFault>): OutputError {
  return new OutputError(`LIMIT: ${limitFault(...details).message}`);
}

interface Size {
  nodes: number;
  characters: number;
  depth: number;
}

class Measure {
  /** `undefined` while a collection is being measured. */
  private readonly sizes = new Map<unknown, Size | undefined>();
  private readonly keys: string[] = [];

  constructor(
    private readonly format: string,
    private readonly limits: LimitValues,
  ) {}

  sizeOf(value: unknown): Size {
    if (this.format === 'shown' && isThunk(value)) return this.sizeOf(value.content);
    if (isKept(value) && value.refusal && this.format === 'yaml')
      throw new OutputError(`${value.refusal} Use --format inspect.`);
    if (isKept(value) && this.format !== 'json') return this.sizeOf(value.value);
    if (!Array.isArray(value) && !isMapping(value)) return this.scalar(value);
    if (this.sizes.has(value)) return this.sizes.get(value) ?? this.unwritable('a value that holds itself');
    if (this.keys.length > this.limits.depth)
      throw tooLarge('The result is nested too deeply to write out', 'depth', this.limits);

    this.sizes.set(value, undefined);
    const size = { nodes: 1, characters: 0, depth: 1 };
    for (const [key, item] of Object.entries(value)) {
      this.keys.push(key);
      const inner = this.sizeOf(item);
      this.keys.pop();
      size.nodes += inner.nodes;
      // Each line inside is indented by two more spaces.
      size.characters += key.length + inner.characters + 2 * inner.nodes;
      size.depth = Math.max(size.depth, inner.depth + 1);
    }
    this.sizes.set(value, size);
    return size;
  }

  private scalar(value: unknown): Size {
    if (this.holds(value)) {
      return {
        nodes: 1,
        characters: typeof value === 'string' ? value.length : ((value as Uint8Array)?.byteLength ?? 8),
        depth: 0,
      };
    }
    if (isKept(value)) return this.unwritable(`the tag ${value.tag}`);
    return this.unwritable(typeof value === 'number' ? 'a number that is not finite' : kindOf(value));
  }

  private holds(value: unknown): boolean {
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return true;
    if (classOf(value) === 'Date') return !Number.isNaN(Number(value));
    if (this.format === 'json') return Number.isFinite(value);
    return typeof value === 'number' || ['Uint8Array', 'RegExp'].includes(classOf(value));
  }

  private unwritable(what: string): Size {
    if (this.format === 'inspect' || this.format === 'shown') return { nodes: 1, characters: 0, depth: 0 };
    const where = this.keys.length > 0 ? `The value at ${this.keys.join('.')}` : 'The result';
    throw new OutputError(`${where} is ${what}, which ${this.format.toUpperCase()} cannot hold. Use --format inspect.`);
  }
}
