import { nearest } from '../../../tags/keys/suggest.js';
import type { Lookalike } from '../../../tags/vocabulary/tag.js';
import { platform } from '../platform/platform.js';
import { exists, type Item, type Storage } from '../platform/storage.js';
import type { Confinement } from './confine.js';

const { paths } = platform;

/** The existing path that a missing name most resembles. */
export function lookalikeOf(
  name: string,
  folder: string,
  storage: Storage,
  confinement: Confinement,
): Lookalike | undefined {
  if (name.length > 4096 || name.startsWith('~') || confinement.isForeignShare(paths.resolve(folder, name)))
    return undefined;
  const steps = name.split(/[/\\]/);
  // `config/base.yml`, written inside config/, was meant from the working folder.
  const fromHere = steps.length > 1 && steps[0] === paths.basename(folder) ? steps.slice(1).join('/') : undefined;
  const target = fromHere && storage.realPath(paths.resolve(folder, fromHere));
  if (target && confinement.allows(target) && exists(target, storage)) return { name: fromHere, differsInCase: false };

  let current = folder;
  for (const [index, step] of steps.entries()) {
    const [here, next] = [current, paths.resolve(current, step)].map((one) => storage.realPath(one));
    // A folder outside the root is not looked at, or a suggestion would reveal what exists there.
    const isMissing = confinement.allows(next) ? !exists(next, storage) : confinement.hides(next);
    if (isMissing && confinement.allows(here)) {
      const match = nearest(
        step,
        namesOf(() => confinement.list(current, here)),
      );
      if (match === undefined) return undefined;
      steps[index] = match;
    }
    current = paths.resolve(current, steps[index] || (index === 0 ? '/' : '.'));
  }
  const other = steps.join('/');
  if (other === name || !confinement.allows(storage.realPath(current)) || !exists(current, storage)) return undefined;
  return { name: other, differsInCase: other.toLowerCase() === name.replaceAll('\\', '/').toLowerCase() };
}

/** The same for the entry file, which no root confines. */
export function lookalikeOfEntry(file: string, storage: Storage): Lookalike | undefined {
  const base = paths.basename(file);
  const other = nearest(
    base,
    namesOf(() => storage.list(paths.dirname(file))),
  );
  return other === undefined ? undefined : { name: other, differsInCase: other.toLowerCase() === base.toLowerCase() };
}

function namesOf(list: () => Item[]): string[] {
  try {
    return list().map(({ name }) => name);
  } catch {
    return [];
  }
}
