// Drives the language server from headless Neovim, set up by the very snippet in the manual.
import assert from 'node:assert';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const checkout = fileURLToPath(new URL('..', import.meta.url));
const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'yaml-fill nvim é')));
const files = {
  'init.lua': /```lua\n(.*?)```/s.exec(fs.readFileSync(path.join(checkout, 'docs/editors.md'), 'utf8'))[1],
  'package.json': JSON.stringify({ 'yaml-fill': { entry: 'config/main.yml', data: 'data.ts' } }),
  'data.ts': 'export class Pool { constructor(options: { max: number }) {} }',
  'config/db.yml': 'host: local\n',
  'config/main.yml': 'db: !import/single db.yml\nurl: ${self:db.host}\npool: !fill:Pool { max: 1 }\n',
};

try {
  for (const name of ['config', 'node_modules/.bin']) fs.mkdirSync(path.join(folder, name), { recursive: true });
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
  fs.chmodSync(path.join(checkout, 'dist/cjs/cli.js'), 0o755);
  fs.symlinkSync(path.join(checkout, 'dist/cjs/cli.js'), path.join(folder, 'node_modules/.bin/yaml-fill'));
  fs.symlinkSync(path.join(checkout, 'node_modules/typescript'), path.join(folder, 'node_modules/typescript'));

  /** Runs Neovim with the given answer to the question of trust: 1 is yes, and 2 is no. */
  const session = (answer) => {
    const args = ['--headless', '-n', '-i', 'NONE', '-u', 'init.lua', '-S', path.join(checkout, '.ci/neovim.lua')];
    const env = { PATH: process.env.PATH, HOME: folder, ANSWER: answer };
    const { stdout, stderr } = spawnSync('nvim', args, { cwd: folder, encoding: 'utf8', timeout: 120_000, env });
    assert.ok(stdout.startsWith('{'), stderr);
    return JSON.parse(stdout);
  };

  assert.deepStrictEqual(session('2'), { questions: 1, servers: 0 }, 'Nothing runs without a yes.');
  const seen = session('1');
  assert.strictEqual(seen.questions, 1);
  assert.strictEqual(session('1').questions, 0, 'A yes is remembered.');
  assert.match(seen.hover, /db\.host: local/);
  assert.match(seen.definition, /db\.yml$/);
  assert.deepStrictEqual(
    [seen.problems, seen.fixed, seen.completion],
    [['mxa'], 'pool: !fill:Pool { max: 1 }', ['host']],
  );
  console.log('The language server works in Neovim.');
} finally {
  fs.rmSync(folder, { recursive: true, force: true });
}
