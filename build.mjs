// Builds dist/. With `--no-types` it leaves out the declarations, which take most of the time.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildForBundlers } from './build/for-bundlers.mjs';
import { buildForNode } from './build/for-node.mjs';

process.chdir(fileURLToPath(new URL('.', import.meta.url)));

const entries = {
  index: 'src/index.ts',
  'yaml-import': 'src/compat/yaml-import.ts',
  'yaml-boost': 'src/compat/yaml-boost.ts',
  'yaml-boost-sync': 'src/compat/yaml-boost-sync.ts',
};

/** These are CommonJS only, as `require` and `import` must give the one same object. */
const nodeEntries = { ...entries, config: 'src/compat/config.ts', 'config-left-out': 'src/compat/config-left-out.ts' };

fs.rmSync('dist', { recursive: true, force: true });
await Promise.all([buildForNode(nodeEntries), buildForBundlers(entries)]);

if (!process.argv.includes('--no-types')) {
  const { writeDeclarations } = await import('./build/declarations.mjs');
  writeDeclarations(Object.values(nodeEntries));
}
