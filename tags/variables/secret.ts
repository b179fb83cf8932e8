import { findOneFile } from '../import/paths.js';
import { Secret } from '../import/secret.js';
import { Fault, SKIPPED } from '../vocabulary/fault.js';
import { Missing, type Source } from '../vocabulary/tag.js';
import { parameterOf, variableNotFound } from './request.js';

/**
 * `${secret(path)}` is `!import/secret` as a source, so that it can be a fallback or have one.
 *
 * @hover secret( A file's text without its last line end, masked wherever the environment is.
 */
export const secretSource: Source = {
  name: 'secret',
  isSecret: true,
  isOutside: true,
  gives: 'string',
  takesOnlyParameter: true,
  *read(request, context) {
    if (context.rules.anyEnv) throw SKIPPED;
    const { parameters, isComputed, written } = request;
    if (isComputed && parameters.length === 1 && (parameters[0] ?? '') === '') {
      return new Missing(() => variableNotFound(written));
    }
    const name = parameterOf(request, 'secret(path)');
    try {
      const target = yield* findOneFile(name, context);
      return target ? new Secret(context.place, '!import/secret', name, target) : undefined;
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      error.details.isOfSecret = true;
      if (error.code === 'FILE_NOT_FOUND') return new Missing(() => error);
      throw error;
    }
  },
};
