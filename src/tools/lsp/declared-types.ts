import { describeOperation, type Described } from '../types/describe.js';
import type { Expected, Member } from '../types/expected.js';
import type { FileView } from './buffers.js';
import { paragraphs, type Markup } from './markup.js';
import type { Stage } from './open-project.js';
import type { Address } from './query.js';

/** What `schema` or the type of a call declares for the value at some keys, as they are written. */
export function expectedAt(stage: Stage, view: FileView, keys: Address['base']): Expected | undefined {
  return stage.project.types.use((types) => types.expectedAt(describe(stage, view), keys));
}

/** The members of the call's result that a key path leads to. */
export function membersAt(stage: Stage, view: FileView, { base, keys }: Address): Member[] | undefined {
  return stage.project.types.use((types) => types.membersAt(describe(stage, view), [...base.map(String), ...keys]));
}

function describe({ project, opt }: Stage, view: FileView): Described {
  return project.run(describeOperation(project.settings.entry, project.optionsOf(opt, view)));
}

export function aboutType(name: string, { type, doc }: Pick<Expected, 'type' | 'doc'>, markup: Markup): string {
  return paragraphs(markup.block('typescript', `${name}: ${type}`), markup.markdown(doc));
}
