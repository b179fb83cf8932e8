import { SKIPPED } from '../../../tags/vocabulary/fault.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import type { Work } from '../../../tags/vocabulary/work.js';
import type { Entry } from '../resolve/entry.js';
import type { Pass } from '../resolve/pass.js';
import { jsonSchemaOf } from '../settings/json-schema.js';
import type { StandardSchema } from '../settings/options.js';
import { reportIssues, type Issue, type Reopen } from './issues.js';

/** A schema's output. Each issue is reported where the value was set. */
export function* validate(
  value: unknown,
  schema: StandardSchema<unknown>,
  root: { entry: Entry; reopen: Reopen },
  pass: Pass,
  context: Context,
): Work {
  const input =
    pass.unconverted.size > 0 ? (jsonSchemaOf(pass.settings)?.convertIn(value, pass.unconverted) ?? value) : value;
  const outcome = yield* context.call(
    'The schema in validate',
    () => schema['~standard'].validate(input),
    'validation',
  );
  const { value: output, issues } = outcome as { value?: unknown; issues?: readonly Issue[] };
  if (!issues) return output;
  yield* reportIssues(issues.length > 0 ? issues : [{ message: 'The schema refuses it' }], root, pass, context);
  throw SKIPPED;
}
