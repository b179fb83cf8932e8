import { platform } from '../core/platform/platform.js';
import { parameter, parameters, warn, type Loaded } from './config-load.js';

/** Warns of a stage or an instance that has no file. Under NODE_CONFIG_STRICT_MODE, that is an error. */
export function checkChoice({ choice: { stage, instance }, sources }: Loaded): void {
  const isInSomeName = (text: string): boolean =>
    sources.some(({ name }) => platform.paths.basename(name).includes(text));
  const complain = (message: string): void => {
    if (!['true', '1'].includes(process.env.NODE_CONFIG_STRICT_MODE ?? '')) return warn(message);
    throw new Error(`FATAL: ${message} NODE_CONFIG_STRICT_MODE makes this an error.`);
  };

  const isGiven = (word: string): boolean => word === `--NODE_CONFIG_ENV=${stage}`;
  const variable = process.env.NODE_CONFIG_ENV || process.argv.some(isGiven) ? 'NODE_CONFIG_ENV' : 'NODE_ENV';
  // Programs and their tests match the start of these messages, so it is node-config's.
  for (const name of stage.split(',')) {
    if (name !== 'development' && name !== '' && !isInSomeName(name)) {
      complain(`${variable} value of '${name}' did not match any deployment config file names.`);
    }
    if (name === 'default' || name === 'local') complain(`${variable} value of '${name}' is ambiguous.`);
  }
  if (instance && !isInSomeName(instance)) {
    complain(`NODE_APP_INSTANCE value of '${instance}' did not match any instance config file names.`);
  }
}

export function warnIfEmpty({ value }: Loaded): void {
  if (parameter('SUPPRESS_NO_CONFIG_WARNING') || Object.keys(value).length > 0) return;
  const folder = parameters.get('NODE_CONFIG_DIR');
  warn(`No configurations found in ${folder}. If that is intended, set SUPPRESS_NO_CONFIG_WARNING.`);
}
