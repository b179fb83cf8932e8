import { existsSync } from 'node:fs';
import { moduleExport } from '../../core/files/modules.js';
import { fileOperation } from '../../core/load/operations.js';
import { runAsync } from '../../core/resolve/run.js';
import { acceptOptions } from '../../core/settings/accept-options.js';
import { absolute } from '../../core/settings/locate.js';
import type { Options } from '../../core/settings/options.js';
import { withRoot } from '../project/root.js';
import { UsageError } from './usage-error.js';

export async function readOptions(file: string): Promise<Options> {
  const options = await readModule('--options', file);
  return asUsage('--options: ', () => acceptOptions(options as Options));
}

export function asUsage<T>(prefix: string, accept: () => T): T {
  try {
    return accept();
  } catch (cause) {
    throw new UsageError(prefix + (cause as Error).message, { cause });
  }
}

export async function readDataFile(file: string): Promise<object> {
  const isModule = !/\.(?:ya?ml|json)$/i.test(file) || !existsSync(file);
  const data = isModule
    ? await readModule('--data', file)
    : ((await runAsync(fileOperation(file, withRoot({ variables: false }, file)))) ?? {});
  if (data !== Object(data)) throw new UsageError(`--data: "${file}" must give an object.`);
  return data as object;
}

/** The command line named this module, and not a configuration file, so it needs no `--allow-code`. */
async function readModule(flag: string, file: string): Promise<unknown> {
  if (!existsSync(file)) throw new UsageError(`${flag}: there is no file "${file}".`);
  try {
    return await moduleExport(absolute(file));
  } catch (cause) {
    throw new UsageError(`${flag}: "${file}" failed to load: ${String(cause).split('\n')[0]}`, { cause });
  }
}

/** Stops reading once it has more than `most` bytes, which is enough for the load to report LIMIT. */
export async function readStandardInput(most: number): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    if ((size += chunk.length) > most) break;
  }
  return Buffer.concat(chunks);
}
