import type { FileEntry } from '../../tags/vocabulary/tag.js';
import { exists, type Storage } from '../core/platform/storage.js';
import { display } from '../core/platform/paths.js';
import { isMapping, type Entries } from '../../tags/keys/mapping.js';
import { choiceFrom } from '../core/folder/layer-files.js';
import { HELPER_ADVICE } from '../core/folder/module-layer.js';
import { fileOperation } from '../core/load/operations.js';
import { platform } from '../core/platform/platform.js';
import { runSync } from '../core/resolve/run.js';
import type { Dialect, LayerChoice } from '../core/settings/dialect.js';
import { absolute } from '../core/settings/locate.js';
import { layerParser, readPlainYaml } from './config-yaml.js';

/** The values that chose the configuration, by the name of their variable. `util.getEnv` reads them. */
export const parameters = new Map<string, string | undefined>();

/** One of node-config's own settings. An argument such as `--NODE_ENV=test` wins over the variable. */
export function parameter(name: string): string | undefined {
  const value = argument(name) || process.env[name] || undefined;
  parameters.set(name, value);
  return value;
}

function argument(name: string): string | undefined {
  const prefix = `--${name}=`;
  return process.argv.find((word, index) => index >= 2 && word.startsWith(prefix))?.slice(prefix.length);
}

/** A file with its text, or JSON from outside with its value. */
export type Source =
  { readonly name: string; readonly text: string } | { readonly name: string; readonly value: Entries };

export interface Loaded {
  readonly value: Entries;
  readonly choice: LayerChoice;
  readonly sources: readonly Source[];
}

/** Loads the program's configuration, or else the folders that are given. NODE_CONFIG applies only to the former. */
export function loadFolders(given?: string): Loaded {
  refuseLeftOutSettings();
  const choice = choiceFrom(parameter);
  parameters.set('NODE_ENV', choice.stage).set('NODE_CONFIG_ENV', choice.stage).set('HOSTNAME', choice.host);
  const listed = given || parameter('NODE_CONFIG_DIR') || absolute('config');
  if (!given) parameters.set('NODE_CONFIG_DIR', listed);
  const names = listed.split(platform.paths.sep === '/' ? ':' : ';').filter(Boolean);
  const folders = names.map((name) => absolute(name));

  const json = given ? [] : jsonSources();
  const files: Source[] = [];
  const dialect: Dialect = {
    reading: { parser: layerParser },
    // These warnings are for `yaml-fill check`. A program that starts in silence with node-config still does.
    language: { warnsOfSlips: false },
    folderRules: {
      folders,
      choice,
      jsonValues: json,
      readYaml: readPlainYaml,
      tolerate: warn,
      skips,
      onFile(name, text) {
        files.push({ name, text });
        if (name.endsWith('.ts')) enableTypeScript(platform.paths.dirname(name));
      },
    },
  };

  try {
    const value = runSync(fileOperation<unknown>(folders[0] ?? '.', { allowCode: true, root: false }, dialect));
    return { value: isMapping(value) ? value : {}, choice, sources: inOrderOfMerge(files, json) };
  } catch (error) {
    throw withAdvice(error);
  }
}

export const warn = (message: string): void => console.error(`WARNING: ${message}`);

/** node-config passes over a broken link, and with CONFIG_SKIP_GITCRYPT over a file that git-crypt has locked. */
function skips({ path, real }: FileEntry): boolean {
  const disk = platform.disk as Storage;
  let reason: string | undefined;
  if (real !== path && !exists(real, disk)) reason = 'it is a symbolic link that leads to no file';
  else if (parameter('CONFIG_SKIP_GITCRYPT') && isLocked(disk.read(real, Infinity))) reason = 'git-crypt has locked it';
  if (reason) warn(`${display(path)} is skipped, because ${reason}.`);
  return reason !== undefined;
}

const isLocked = (content: Uint8Array | string): boolean =>
  Buffer.from(content.slice(1, 9)).toString('latin1') === 'GITCRYPT';

function refuseLeftOutSettings(): void {
  const advice = {
    NODE_CONFIG_PARSER: 'To read another format, call loadFile from "yaml-fill" with the option loaders.',
    NODE_CONFIG_RUNTIME_JSON: "Add the file's folder to NODE_CONFIG_DIR, and name the file local.json.",
  };
  for (const [name, instead] of Object.entries(advice)) {
    if (parameter(name)) throw new Error(`yaml-fill/config does not read ${name}. ${instead}`);
  }
}

/** NODE_CONFIG, then --NODE_CONFIG. As in node-config, malformed JSON is reported and does not stop the program. */
function jsonSources(): { name: string; value: Entries }[] {
  const texts = { $NODE_CONFIG: process.env.NODE_CONFIG, '--NODE_CONFIG argument': argument('NODE_CONFIG') };
  return Object.entries(texts).flatMap(([name, text]) => {
    if (!text) return [];
    const value = parseOrNothing(text);
    if (!isMapping(value)) warn(`${name} is malformed JSON, or no JSON object, so it is not used.`);
    return [{ name, value: isMapping(value) ? value : {} }];
  });
}

function parseOrNothing(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The JSON from outside comes after the layers, and before the map of variables and runtime.json. */
function inOrderOfMerge(files: Source[], json: Source[]): Source[] {
  const isLate = ({ name }: Source): boolean => /[/\\](?:custom-environment-variables\.\w+|runtime\.json)$/.test(name);
  return [...files.filter((file) => !isLate(file)), ...json, ...files.filter(isLate)];
}

/** Where nothing can run TypeScript yet, node-config turns on the project's ts-node. */
function enableTypeScript(folder: string): void {
  const require = platform.requireFrom(folder) as NodeJS.Require;
  if (require.extensions?.['.ts'] || Reflect.get(process.features, 'typescript')) return;
  try {
    require.resolve('ts-node');
  } catch {
    return;
  }
  (require('ts-node') as { register(options: object): void }).register({ transpileOnly: true });
}

/** Once node-config is uninstalled, a layer that needs one of its helpers fails only with "Cannot find module". */
function withAdvice(error: unknown): unknown {
  const { message = '' } = Object((error as Error).cause) as Partial<Error>;
  const helper = /^Cannot find module 'config\/(defer|raw|async)\b/.exec(message)?.[1] as keyof typeof HELPER_ADVICE;
  if (helper) (error as Error).message += `\nyaml-fill has no config/${helper}. ${HELPER_ADVICE[helper]}`;
  return error;
}
