import { isShorthand } from '../fill/shorthand.js';
import { fitsInText, isMapping } from '../keys/mapping.js';
import type { Context, Tag } from '../vocabulary/tag.js';
import { ABSENT, Deferred, type Term } from '../vocabulary/term.js';
import type { Work } from '../vocabulary/work.js';

const KEPT = Symbol.for('yaml-fill.kept');

/** Another tool's tag, such as CloudFormation's `!Ref`, with its content resolved. `dump` writes it back. */
export class KeptTag {
  readonly #refusal: string | undefined;

  constructor(
    readonly tag: string,
    readonly value: unknown,
    refusal?: string,
  ) {
    this.#refusal = refusal;
  }

  /** Why it cannot be written back, if it cannot. */
  get refusal(): string | undefined {
    return this.#refusal;
  }

  get [KEPT](): true {
    return true;
  }
}

export function isKept(value: unknown): value is KeptTag {
  return typeof value === 'object' && value !== null && KEPT in value;
}

/** Stands for any unknown tag under `unknownTags: 'keep'`. */
export const kept: Tag = {
  names: [],
  kinds: ['scalar', 'sequence', 'mapping'],
  *evaluate(content, context, name) {
    const value = yield* contentValue(content, context);
    // Braces that the file wrote, such as API Gateway's `{proxy}`, go back as they came. Others could become a call.
    const mayBecomeCall = content instanceof Deferred && typeof value === 'string' && isShorthand(value);
    if (!mayBecomeCall && (fitsInText(value) || Array.isArray(value) || isMapping(value)))
      return new KeptTag(name, value);
    const refusal = `What ${name} holds would need a second tag to be read back, and YAML allows one.`;
    return new KeptTag(name, value, `${context.position()} ${refusal}`.trimStart());
  },
};

/** The resolved content of a tag that is not ours. It is empty text if there is none, or it is left out. */
export function* contentValue(content: Term, context: Context): Work {
  const value = content === null ? ABSENT : yield* context.value(content);
  return value === ABSENT ? '' : value;
}
