export { fill, parsePathObject } from './compat/logical-config.js';
export { dump } from './dump/dump.js';
export { getSchema, resolve, resolveSync } from './core/load/get-schema.js';
export { check } from './inspect/check.js';
export { explain } from './inspect/explain.js';
export { show } from './inspect/show.js';
export { load, loadAll, loadFile, loadFileSync, loadSync } from './core/load/load.js';
export { openFile } from './live/open-file.js';
export { ConfigError } from './core/problems/config-error.js';

export type { Options } from './core/settings/options.js';
export type { Problem } from './core/problems/config-error.js';
