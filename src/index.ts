export { fill, parsePathObject } from './compat/logical-config.js';
export { dump } from './dump/dump.js';
export { getSchema, resolve, resolveSync } from './load/get-schema.js';
export { check } from './inspect/check.js';
export { explain } from './inspect/explain.js';
export { load, loadAll, loadFile, loadFileSync, loadSync } from './load/load.js';
export { openFile } from './live/open-file.js';
export { ConfigError } from './problems/config-error.js';

export type { Options } from './settings/options.js';
export type { Problem } from './problems/config-error.js';
