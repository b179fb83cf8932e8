// The drop-in for node-config 3.3. Like that package, it loads the configuration when it is first required.
import { checkChoice, warnIfEmpty } from './config-checks.js';
import { loadFolders, parameter } from './config-load.js';
import { configObject } from './config-object.js';
import type { AnyProperties, ConfigSource, TypedConfig, UntypedConfig, Util } from './config-types.js';
import { createUtil } from './config-util.js';

/* eslint-disable @typescript-eslint/no-empty-object-type, @typescript-eslint/no-namespace -- declarations are merged into these */

declare global {
  /** The file that `yaml-fill types` writes for a folder adds the type of its configuration here. */
  interface YamlFillTypes {}
}

declare namespace config {
  // These are the names that @types/config has.
  interface IConfig extends UntypedConfig {}
  interface IUtil extends Util {}
  interface IConfigSource extends ConfigSource {}
}

type DropIn = YamlFillTypes extends { config: infer Config } ? TypedConfig<Config> : config.IConfig & AnyProperties;

const loaded = loadFolders();
checkChoice(loaded);
warnIfEmpty(loaded);

const util = createUtil(loaded.sources, () => config);
const allowsMutations = (): boolean => parameter('ALLOW_CONFIG_MUTATIONS') !== undefined;
const config: DropIn = configObject(loaded.value, util, allowsMutations) as DropIn;

export = config;
