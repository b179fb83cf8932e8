import path from 'node:path';
import { disk } from '../../core/platform/disk.js';
import { itemsIn } from '../../core/platform/storage.js';
import { savedText } from './saved-text.js';

/** An editor may be opened on a whole home folder. */
const MAX_FOLDERS = 5000;

/** The folders in a workspace whose package.json names yaml-fill, nearest first. Links are not followed. */
export function findPackages(workspace: string): string[] {
  const folders = [workspace];
  const found: string[] = [];
  for (let index = 0; index < folders.length && index < MAX_FOLDERS; index++) {
    for (const { name, kind } of itemsIn(folders[index], disk)) {
      const item = path.join(folders[index], name);
      if (kind === 'folder' && name !== 'node_modules' && !name.startsWith('.')) folders.push(item);
      if (name === 'package.json' && /"yaml-fill"\s*:/.test(savedText(item) ?? '')) found.push(folders[index]);
    }
  }
  return found;
}
