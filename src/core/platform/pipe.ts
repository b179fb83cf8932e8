import fs from 'node:fs';
import { storageError } from './disk.js';
import { StorageError } from './storage.js';

const CHUNK_BYTES = 65_536;
const RETRY_MS = 5;

/** What each pipe gave. A pipe gives its bytes only once, but every stage, dry pass and reload asks for them. */
const results = new Map<string, Uint8Array | StorageError>();

/** All that a pipe or device gives. The first call waits for the end, and later calls repeat its result. */
export function readPipe(file: string, mostBytes: number): Uint8Array {
  let result = results.get(identityOf(file));
  if (!result) {
    try {
      result = readToEnd(file, mostBytes);
    } catch (error) {
      // A second try would start in the middle, so the failure is kept too.
      result = storageError(error);
    }
    results.set(identityOf(file), result);
  }
  if (result instanceof StorageError) throw result;
  if (result.length > mostBytes) throw new StorageError('it is too large', result.length);
  return result;
}

/** `/dev/stdin` and `/dev/fd/0` are one pipe, while `/dev/fd/63` is another pipe each time that a shell uses it. */
function identityOf(file: string): string {
  try {
    const { dev, ino, birthtimeNs } = fs.statSync(file, { bigint: true });
    return `${dev} ${ino} ${birthtimeNs}`;
  } catch {
    return file;
  }
}

function readToEnd(file: string, mostBytes: number): Uint8Array {
  // A parent process may pass a socket as standard input, and Linux cannot open a socket by its name.
  const inherited = file === '/dev/stdin' ? '0' : /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(file)?.[1];
  const descriptor = inherited === undefined ? fs.openSync(file, 'r') : Number(inherited);
  try {
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    const chunks: Buffer[] = [];
    let size = 0;
    for (let count; (count = readWhenReady(descriptor, buffer)) > 0;) {
      size += count;
      if (size > mostBytes) throw new StorageError('it is too large', Infinity);
      chunks.push(Buffer.from(buffer.subarray(0, count)));
    }
    return Buffer.concat(chunks);
  } finally {
    if (inherited === undefined) fs.closeSync(descriptor);
  }
}

/** An inherited descriptor may be non-blocking. It then fails with EAGAIN until the writer has written. */
function readWhenReady(descriptor: number, buffer: Buffer): number {
  for (;;) {
    try {
      return fs.readSync(descriptor, buffer, 0, buffer.length, null);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}
