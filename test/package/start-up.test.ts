// What a new process reads of the built package. build/parts.mjs decides that.
import path from 'node:path';
import { checkout, node, project } from '../support/project';

const LIST = `process.on('exit', () => console.log(JSON.stringify(Object.keys(require.cache))));`;

const PROGRAMS = {
  'app.cjs': `${LIST} require('yaml-fill').loadFile('main.yml');`,
  'app.mjs': `import { createRequire } from 'node:module';
    import { loadFile } from 'yaml-fill';
    const require = createRequire(import.meta.url);
    ${LIST} await loadFile('main.yml');`,
};

const LAYERS = {
  'main.yml': '!import/merge [config/default.yml, config/local.yml]',
  'config/default.yml': 'db:\n  host: a.internal\n  port: 5432\n  ssl: false\n  ratio: 0.5\nhosts: [a, "b"]\nlog: null',
  'config/local.yml': 'db:\n  port: 6543\nhosts: [c]',
};

function run(program, files) {
  const at = project({ ...PROGRAMS, ...LAYERS, ...files, 'node_modules/yaml-fill': { link: checkout } });
  return node([program], { cwd: at(), env: {} });
}

function filesReadBy(program, files = {}) {
  const { stdout, stderr } = run(program, files);
  expect(stderr).toBe('');
  const ours = JSON.parse(stdout).filter((file) => file.startsWith(checkout));
  return ours.map((file) => path.relative(checkout, file).replaceAll('\\', '/')).sort();
}

const ENGINE = ['dist/cjs/parts/engine.js', 'node_modules/js-yaml-4/dist/js-yaml.js'];

describe.each([
  ['app.cjs', 'dist/cjs/index.js'],
  ['app.mjs', 'dist/cjs/yaml-fill.js'],
])('%s', (program, entry) => {
  test('reads only the engine and one file of js-yaml to merge plain values', () => {
    expect(filesReadBy(program)).toEqual([entry, ...ENGINE].sort());
  });

  test('reads one more part for variables', () => {
    const files = { 'config/local.yml': 'url: http://${env:HOST, "a"}/${self:db.host}\nport: !!int ${opt:port, 80}' };
    expect(filesReadBy(program, files)).toEqual([entry, 'dist/cjs/parts/variables.js', ...ENGINE].sort());
  });

  test('prints an uncaught error with the names of functions, and no long line of our code', () => {
    const { status, stderr } = run(program, { 'main.yml': 'a: [' });
    expect(status).toBe(1);
    expect(stderr).toMatch(/ConfigError: main\.yml:\d+:\d+.*at runAsync .*at (?:\S+\.)?loadFile /s);
    expect(Math.max(...stderr.split('\n').map((line) => line.length))).toBeLessThan(300);
  });
});

test('the drop-in reads only the engine, the rules of a folder and its own code', () => {
  const files = { 'drop-in.cjs': `${LIST} require('yaml-fill/config').get('db.port');` };
  const own = ['dist/cjs/config.js', 'dist/cjs/parts/folder.js'];
  expect(filesReadBy('drop-in.cjs', files)).toEqual([...own, ...ENGINE].sort());
});

test('each part can be the first that a process reads', () => {
  const code = `const folder = require('node:path').resolve('dist/cjs/parts');
    for (const name of require('node:fs').readdirSync(folder)) {
      for (const file of Object.keys(require.cache)) if (file.startsWith(folder)) delete require.cache[file];
      require(folder + '/' + name);
    }`;
  // Node warns if a part uses another that is only half read.
  expect(node(['-e', code])).toEqual({ status: 0, stdout: '', stderr: '' });
});
