import { buildSync } from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import { checkout, node, project } from '../support/project';

test('the tag in CONTRIBUTING.md works when it is added as the page says', () => {
  const page = fs.readFileSync(path.join(checkout, 'CONTRIBUTING.md'), 'utf8');
  const [, file, source] = /^```ts\n\/\/ (tags\/\S+)\n(.*?)^```$/ms.exec(page);
  const at = project({
    node_modules: { link: path.join(checkout, 'node_modules') },
    'hosts.txt': 'a\r\nb\n',
    'main.yml': 'hosts: !import/lines hosts.txt\nnone: !import/lines optional:none.txt',
  });
  for (const name of ['tags', 'src', 'tsconfig.json'])
    fs.cpSync(path.join(checkout, name), at(name), { recursive: true });
  fs.writeFileSync(at(file), source);
  const index = fs.readFileSync(at('tags/index.ts'), 'utf8').replace(/builtInTags.* = \[/, '$& importLines,');
  fs.writeFileSync(at('tags/index.ts'), `import { importLines } from './import/lines.js';\n${index}`);

  const contents = "console.log(JSON.stringify(require('./src/core/load/load.ts').loadFileSync('main.yml')))";
  buildSync({
    stdin: { contents, resolveDir: at() },
    bundle: true,
    platform: 'node',
    packages: 'external',
    outfile: at('run.cjs'),
  });
  expect(node(['run.cjs'], { cwd: at() })).toEqual({
    status: 0,
    stdout: '{"hosts":["a","b"],"none":null}\n',
    stderr: '',
  });
});
