import type { FileEntry } from '../../../tags/vocabulary/tag.js';
import type { ConfinedFiles } from '../files/files.js';
import { platform } from '../platform/platform.js';
import type { LayerChoice } from '../settings/dialect.js';

/** The name of the file that says which variable sets which key. */
export const VARIABLE_MAP = 'custom-environment-variables';

/** node-config lays this file over everything else, the variables included. */
export const RUNTIME_FILE = 'runtime.json';

/** The formats that are read with no loader. */
export const READABLE = ['.js', '.cjs', '.mjs', '.ts', '.json', '.json5', '.yaml', '.yml'];

export const isModuleFile = (file: string): boolean => /\.(?:[cm]?js|ts)$/.test(file);

/** Every extension that makes a file a layer. Of several files with one name, the later format wins. */
const EXTENSIONS = '.js .cjs .mjs .ts .json .json5 .hjson .toml .coffee .iced .yaml .yml .cson .properties .xml'.split(
  ' ',
);

/** Which layers the environment asks for. `variable` gives `undefined` for a variable that is unset or empty. */
export function choiceFrom(variable: (name: string) => string | undefined): LayerChoice {
  return {
    stage: variable('NODE_CONFIG_ENV') ?? variable('NODE_ENV') ?? 'development',
    host: variable('HOST') ?? variable('HOSTNAME') ?? platform.hostName(),
    instance: variable('NODE_APP_INSTANCE'),
    hasLocal: true,
  };
}

/** The names that a layer may have, without extensions, earliest first. Commas part several stages. */
function layerNames({ stage, host, hasLocal }: LayerChoice): string[] {
  const stages = stage.split(',');
  const withEachStage = (names: string[]): string[] =>
    stages.flatMap((one) => names.flatMap((name) => [name, `${name}-${one}`]));
  const hosts = host ? [host.split('.')[0], host] : [];
  return ['default', ...stages, ...withEachStage(hosts), ...withEachStage(hasLocal ? ['local'] : [])];
}

export interface FolderFiles {
  readonly layers: readonly FileEntry[];
  readonly variableMaps: readonly FileEntry[];
  readonly runtime: readonly FileEntry[];
}

/** The files of one or more folders that a load takes, each group in the order in which it is merged. */
export function findFiles(
  folders: readonly string[],
  choice: LayerChoice,
  loaderExtensions: Iterable<string>,
  files: ConfinedFiles,
): FolderFiles {
  const extensions = [...new Set([...EXTENSIONS, ...loaderExtensions])].filter(Boolean);
  const names = layerNames(choice);
  const suffixes = choice.instance ? ['', `-${choice.instance}`] : [''];
  const pattern = `^${anyOf([...names, VARIABLE_MAP])}${anyOf(suffixes)}${anyOf(extensions)}$|^${anyOf([RUNTIME_FILE])}$`;
  const found = folders.flatMap((folder) => files.matching(folder, new RegExp(pattern)));

  // A name that is wanted twice, as when the stage is "local", counts at its later turn.
  const inOrder = (wanted: string[]): FileEntry[] => {
    const turnOf = ({ steps }: FileEntry): number => wanted.lastIndexOf(steps[0]);
    return found.filter((file) => turnOf(file) >= 0).sort((a, b) => turnOf(a) - turnOf(b));
  };
  const fileNames = (name: string): string[] =>
    extensions.flatMap((extension) => suffixes.map((suffix) => name + suffix + extension));
  return {
    layers: inOrder(names.flatMap(fileNames)),
    variableMaps: inOrder(extensions.map((extension) => VARIABLE_MAP + extension)),
    runtime: folders.length === 1 ? inOrder([RUNTIME_FILE]) : [],
  };
}

const anyOf = (texts: string[]): string => `(?:${texts.map((text) => text.replace(/[^\w-]/g, '\\$&')).join('|')})`;
