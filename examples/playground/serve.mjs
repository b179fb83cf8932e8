// Bundles the page and serves it on this machine alone. PORT=0 takes any free port.
import { fileURLToPath } from 'node:url';
import { context } from 'esbuild';

const folder = fileURLToPath(new URL('.', import.meta.url));
const page = await context({
  absWorkingDir: folder,
  entryPoints: ['page.mjs'],
  outdir: 'bundle',
  bundle: true,
  format: 'esm',
  write: false,
});
const { port } = await page.serve({
  host: '127.0.0.1',
  servedir: folder,
  ...(process.env.PORT && { port: Number(process.env.PORT) }),
});
console.log(`The playground is at http://127.0.0.1:${port}/`);
