import { moduleExport } from '../core/files/modules.js';
import { isModuleFile } from '../core/folder/layer-files.js';
import { readJson5 } from '../core/parse/json5.js';
import { cloneDeep, extendDeep } from './config-deep.js';
import { loadFolders, parameters, type Source } from './config-load.js';
import { copyOf } from './config-object.js';
import type { ConfigSource, Util } from './config-types.js';
import { readLayerAsWritten } from './config-yaml.js';

/** The functions of node-config's `util` that are left out, and what to use for them. */
const LEFT_OUT = {
  setModuleDefaults:
    'Put the defaults in config/default.yml, or merge them with util.extendDeep({}, defaults, config.get(name)).',
  'makeImmutable makeHidden attachProtoDeep': 'Use Object.freeze or Object.defineProperty.',
  'equalsDeep diffDeep': 'Compare with isDeepStrictEqual from "node:util".',
  'setPath isObject isPromise': 'Use plain JavaScript, or a package such as lodash.',
  'parseFile parseString': 'Use loadFileSync or loadSync from "yaml-fill".',
  'getCustomEnvVars substituteDeep': 'Use util.loadFileConfigs, or write ${env:NAME} in a layer.',
  'initParam getCmdLineArg': 'Use util.getEnv, process.env, or parseArgs from "node:util".',
};

/** `sources` are those of the first load, and `whole` gives the configuration itself. */
export function createUtil(firstSources: readonly Source[], whole: () => object): Util {
  const sources = [...firstSources];
  const util: Util = {
    toObject: (part?: unknown): unknown => JSON.parse(JSON.stringify(part || whole())),
    getEnv: (name) => (name === 'NODE_CONFIG' ? mergedJson(firstSources) : parameters.get(name)) as string,
    getConfigSources: () => sources.flatMap(describe),
    loadFileConfigs(folder, options): unknown {
      const loaded = loadFolders(folder);
      if (!options?.skipConfigSources) sources.push(...loaded.sources);
      return copyOf(loaded.value);
    },
    cloneDeep: (value: unknown, depth) => cloneDeep(value, depth),
    extendDeep: (target: Record<string, unknown>, ...more: unknown[]) => extendDeep(target, ...more),
  };

  for (const [names, advice] of Object.entries(LEFT_OUT)) {
    for (const name of names.split(' ')) {
      const value = (): never => {
        throw new Error(`yaml-fill/config has no util.${name}. ${advice}`);
      };
      Object.defineProperty(util, name, { value, writable: true, configurable: true });
    }
  }
  return util;
}

function mergedJson(sources: readonly Source[]): string {
  return JSON.stringify(extendDeep({}, ...sources.map((source) => ('value' in source ? source.value : {}))));
}

/** Few programs ask for the sources, so a file is parsed again for them. A file with no text is not listed. */
function describe(source: Source): ConfigSource[] {
  const { name } = source;
  if ('value' in source) return [{ name, parsed: source.value }];
  const original = source.text;
  if (original.trim() === '') return [];
  if (isModuleFile(name)) return [{ name, original, parsed: moduleExport(name) }];
  return [{ name, original, parsed: /\.json5?$/.test(name) ? readJson5(original) : readLayerAsWritten(original) }];
}
