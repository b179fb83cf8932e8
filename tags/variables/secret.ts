import { findOneFile } from '../import/paths.js';
import { Secret } from '../import/secret.js';
import { Fault, quote, SKIPPED } from '../vocabulary/fault.js';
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
    if (/^(?:env|opt|self):|^\$/.test(name) && !isComputed) {
      throw new Fault(
        'BAD_VARIABLE',
        `${quote(written)} reads as a path. A variable is written as in secret(\${env:NAME}).`,
      );
    }
    try {
      const target = yield* findOneFile(name, context);
      return target ? new Secret(context.place, '!import/secret', name, target) : undefined;
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      // A path from a variable is not shown, as the secret itself may have been put there by mistake.
      const fault = isComputed
        ? new Fault(
            error.code,
            error.message.replace(quote(name), () => quote(written)),
          )
        : error;
      fault.details.isOfSecret = true;
      if (fault.code === 'FILE_NOT_FOUND') return new Missing(() => fault);
      throw fault;
    }
  },
};
