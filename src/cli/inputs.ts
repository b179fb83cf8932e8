import { existsSync } from 'node:fs';
import { projectsAround } from '../files/confine.js';
import { moduleExport } from '../files/modules.js';
import { fileOperation } from '../load/operations.js';
import { disk } from '../platform/disk.js';
import { GONE, workingFolder } from '../platform/paths.js';
import { platform } from '../platform/platform.js';
import { runAsync } from '../resolve/drive.js';
import { absolute } from '../settings/locate.js';
import type { Options } from '../settings/options.js';
import { UsageError, type Flags } from './arguments.js';

/** The command adds the working folder to the default root. `file` is `-` for standard input. */
export function withRoot(options: Options, file: string): Options {
  const folder = file === '-' ? workingFolder() : platform.paths.dirname(absolute(file));
  return {
    ...options,
    root: options.root ?? [...projectsAround(folder, disk), workingFolder()].filter((one) => one !== GONE),
  };
}

/** The library's options for the flags that were given. */
export async function optionsOf(flags: Flags): Promise<Options> {
  const pairs = (flags.opt ?? []).map(
    (pair) => [pair.slice(0, pair.indexOf('=')), pair.slice(pair.indexOf('=') + 1)] as const,
  );
  return {
    ...(flags.data !== undefined && { data: await readData(flags.data) }),
    opt: Object.fromEntries(pairs),
    ext: flags.ext
      ?.split(',')
      .map((extension) => extension.trim())
      .filter(Boolean),
    root: flags.root,
    allowCode: flags['allow-code'],
    unknownTags: flags['keep-tags'] ? 'keep' : 'error',
  };
}

/** The person at the keyboard named this module, so it needs no `--allow-code`. */
async function readData(file: string): Promise<object> {
  if (!existsSync(file)) throw new UsageError(`--data: there is no file "${file}".`);
  let data: unknown;
  if (/\.(?:ya?ml|json)$/i.test(file)) {
    data = (await runAsync(fileOperation(file, withRoot({ variables: false }, file)))) ?? {};
  } else {
    try {
      data = await moduleExport(absolute(file));
    } catch (cause) {
      throw new UsageError(`--data: "${file}" failed to load: ${String(cause).split('\n')[0]}`, { cause });
    }
  }
  if (data !== Object(data)) throw new UsageError(`--data: "${file}" must give an object.`);
  return data as object;
}

/** Stops one byte past `most`, which is enough for the load to refuse it. */
export async function readStandardInput(most: number): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    if ((size += chunk.length) > most) break;
  }
  return Buffer.concat(chunks);
}
