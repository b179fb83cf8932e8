import { withoutLastLineEnd } from '../../../tags/import/secret.js';
import { Fault } from '../../../tags/vocabulary/fault.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import { absolutePath } from '../platform/paths.js';
import type { Pass } from '../resolve/pass.js';
import type { Override, PrefixedVariable } from './override.js';

/** The text of the file that a `_FILE` variable names. Whoever set it chose the path, so `root` does not confine it. */
export function readSecretFile({ name, given }: Override, pass: Pass): string {
  const { settings } = pass;
  const file = absolutePath(given as string, settings.cwd);
  const text = file === undefined ? undefined : pass.filesOf(settings).environmentText(file, 'secret');
  if (text !== undefined) return withoutLastLineEnd(text);
  // The path is not shown, as the secret itself may have been put there by mistake.
  throw new Fault('FILE_NOT_FOUND', `There is no file at the path in ${name}.`, { isOfSecret: true });
}

/** `X` and `X_FILE` in one source have no order that the operator chose. */
export function warnIfAlsoSet({ name, entry }: PrefixedVariable, pass: Pass, context: Context): void {
  const plain = name.slice(0, -'_FILE'.length);
  const isSameSource = pass.dotenvOf(pass.settings)?.entryOf(plain)?.file === entry?.file;
  if (isSameSource && Object.hasOwn(context.env, plain) && context.env[plain]) {
    context.warn('UNUSED_OVERRIDE', () => `${plain} is not used, because ${name} is set too.`);
  }
}
