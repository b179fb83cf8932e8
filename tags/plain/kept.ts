import { isShorthand } from '../fill/shorthand.js';
import { fitsInText, isMapping } from '../keys/mapping.js';
import type { Tag } from '../vocabulary/tag.js';
import { Deferred } from '../vocabulary/term.js';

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
    const value = content === null ? '' : yield* context.value(content);
    // Braces that the file wrote, such as API Gateway's `{proxy}`, go back as they came. Others could become a call.
    const mayBecomeCall = content instanceof Deferred && typeof value === 'string' && isShorthand(value);
    if (!mayBecomeCall && (fitsInText(value) || Array.isArray(value) || isMapping(value)))
      return new KeptTag(name, value);
    const refusal = `What ${name} holds would need a second tag to be read back, and YAML allows one.`;
    return new KeptTag(name, value, `${context.position()} ${refusal}`.trimStart());
  },
};
