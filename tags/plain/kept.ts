import type { Tag } from '../tag.js';

const KEPT = Symbol.for('yaml-fill.kept');

/** Another tool's tag, such as CloudFormation's `!Ref`, with its content resolved. `dump` writes it back. */
export class KeptTag {
  constructor(
    readonly tag: string,
    readonly value: unknown,
  ) {}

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
    return new KeptTag(name, content === null ? '' : yield* context.value(content));
  },
};
