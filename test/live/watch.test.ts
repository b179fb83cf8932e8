import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { openFile } from '../../src';
import { checkout, command, delay, project, readingOnly } from '../support/project';
import { eventually } from '../support/things';
import { typedProject } from '../support/typed';

const cleanUps = [];
afterEach(() => Promise.all(cleanUps.splice(0).map((cleanUp) => cleanUp())));

async function watched(files, options = {}) {
  const at = project(files);
  const [values, errors] = [[], []];
  const app = await openFile('config/main.yml', {
    cwd: at(),
    watch: true,
    onChange: ({ value }) => values.push(value),
    onError: (error) => errors.push(error),
    ...options,
  });
  cleanUps.push(() => app.close());
  const write = (name, text) => {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), text);
  };
  return { at, write, values, errors, becomes: (value) => eventually(() => expect(app.value).toEqual(value)) };
}

describe.each([true, { poll: 20 }])('with watch: %j', (watch) => {
  test('a save by rename is seen, again and again, and so is a replaced folder', async () => {
    const { at, write, becomes } = await watched({ 'config/main.yml': '0' }, { watch });
    for (const n of [1, 2, 3]) {
      write('config/.tmp', String(n));
      fs.renameSync(at('config/.tmp'), at('config/main.yml'));
      await becomes(n);
    }
    for (const n of [3, 4]) {
      write('next/main.yml', String(n));
      fs.renameSync(at('config'), at(`old${n}`));
      fs.renameSync(at('next'), at('config'));
      await delay(150);
      write('config/main.yml', String(n + 10));
      await becomes(n + 10);
    }
  });

  test('absent files and folders, globs, secrets and .env files are covered', async () => {
    const main =
      'a: !import/single optional:x/y/a.yml\nb: !import/sequence optional:b/**/*.yml\nc: !import/secret ../c\nd: ${env:D, 0}';
    const { at, write, becomes } = await watched({ 'config/main.yml': main, c: 'old' }, { watch, dotenv: '.env' });
    const value = { a: null, b: [], c: 'old', d: 0 };
    for (const [name, text, change] of [
      ['config/x/y/a.yml', '1', { a: 1 }],
      ['config/b/p/q/r.yml', '2', { b: [2] }],
      ['c', 'new', { c: 'new' }],
      ['.env', 'D=4', { d: '4' }],
    ] as const) {
      fs.mkdirSync(path.dirname(at(name)), { recursive: true });
      await delay(80);
      write(name, text);
      await becomes(Object.assign(value, change));
    }
  });

  test('Kubernetes may swap the ..data link while the old folder is still there', async () => {
    const links = { 'config/..data': { link: '..v0' }, 'config/main.yml': { link: '..data/main.yml' } };
    const { at, write, becomes } = await watched({ 'config/..v0/main.yml': '0', ...links }, { watch });
    for (const n of [1, 2]) {
      await delay(80);
      write(`config/..v${n}/main.yml`, String(n));
      fs.symlinkSync(`..v${n}`, at('config/..data_tmp'));
      fs.renameSync(at('config/..data_tmp'), at('config/..data'));
      await becomes(n);
    }
  });
});

test('a file that is truncated in the middle of a save is not believed at once', async () => {
  const files = {
    'config/main.yml': '!import/merge [a.yml, optional:b.yml]',
    'config/a.yml': 'n: 1',
    'config/b.yml': 'n: 2',
  };
  const { at, write, values, becomes } = await watched(files);
  write('config/b.yml', '');
  await delay(300);
  write('config/b.yml', 'n: 3');
  await becomes({ n: 3 });
  expect(values).toEqual([{ n: 3 }]);
  fs.rmSync(at('config/b.yml'));
  await becomes({ n: 1 });
});

test('after a fault, what the failed load looked for is watched', async () => {
  const { write, errors, becomes } = await watched({ 'config/main.yml': '1' });
  write('config/main.yml', '!import/single new/a.yml');
  await eventually(() => expect(errors).toMatchObject([{ code: 'FILE_NOT_FOUND' }]));
  write('config/new/a.yml', '2');
  await becomes(2);
});

test('a stream of changes does not put a reload off for ever, and other files cause none', async () => {
  const asked = jest.fn(() => 1);
  const { write, values } = await watched(
    { 'config/main.yml': '!import/merge .', 'config/a.yml': 'a: ${s:a}' },
    { sources: { s: asked } },
  );
  write('config/notes.txt', 'x');
  await delay(300);
  expect(asked).toHaveBeenCalledTimes(1);
  let n = 0;
  await eventually(() => (write('config/a.yml', `a: ${n++}`), expect(values).not.toEqual([])));
});

function started(args, cwd) {
  const child = spawn(process.execPath, args, { cwd, env: {} });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (output[name] += chunk));
  cleanUps.push(() => child.kill('SIGKILL'));
  const stop = async () => (child.kill('SIGTERM'), (await once(child, 'close'))[0]);
  return { output, stop, prints: (name, text) => eventually(() => expect(output[name]).toContain(text)) };
}

test('files are followed in a folder that may not be watched, with no warning', async () => {
  const at = project({ 'main.yml': '[1, !import/single optional:more.yml]' });
  const script = `const print = ({ value }) => console.log(JSON.stringify(value));
    require(${JSON.stringify(checkout)})
      .openFile('main.yml', { root: false, watch: true, onChange: print, onError: console.log })
      .then((app) => (process.once('SIGTERM', app.close), print(app)));`;
  const { prints, stop, output } = started([...readingOnly(at('main.yml'), at('more.yml')), '-e', script], at());
  await prints('stdout', '[1,null]');
  await delay(200);
  fs.writeFileSync(at('more.yml'), '2');
  await prints('stdout', '[1,2]');
  await delay(200);
  fs.writeFileSync(at('main.yml'), '[3]');
  await prints('stdout', '[3]');
  expect([await stop(), output.stdout]).toEqual([0, '[1,null]\n[1,2]\n[3]\n']);
});

test('the command goes on after a fault, for printing, -o and check', async () => {
  const at = project({ 'main.yml': 'a: ${self:b}' });
  const all = [[], ['-o', 'out.yml'], ['check']].map((args) =>
    started([command, ...args, 'main.yml', '--watch'], at()),
  );
  await Promise.all(all.map(({ prints }, index) => prints(index < 2 ? 'stderr' : 'stdout', 'VARIABLE_NOT_FOUND')));
  fs.writeFileSync(at('main.yml'), 'a: 1');
  await Promise.all([all[0].prints('stdout', 'a: 1'), all[2].prints('stderr', '0 errors')]);
  await eventually(() => expect(fs.readFileSync(at('out.yml'), 'utf8')).toBe('a: 1\n'));
  expect(await Promise.all(all.map(({ stop }) => stop()))).toEqual([0, 0, 0]);
});

test('types --watch follows the YAML and the data module', async () => {
  const files = { 'config/main.yml': 'a: !fill f', 'src/data.ts': 'export const f = () => 1;' };
  const at = typedProject('typescript-7', files, { types: 'src/config.ts' });
  const { stop } = started([command, 'types', '--watch'], at());
  const has = (text) => eventually(() => expect(fs.readFileSync(at('src/config.ts'), 'utf8')).toContain(text));
  await has('a: number');
  fs.writeFileSync(at('src/data.ts'), 'export const f = () => "";');
  await has('a: string');
  fs.appendFileSync(at('config/main.yml'), '\nb: true');
  await has('b: boolean');
  expect(await stop()).toBe(0);
});

test('the example service loses no request to a change or a broken edit, and ends on SIGTERM', async () => {
  const at = project({
    node_modules: { link: path.join(checkout, 'node_modules') },
    dist: { link: path.join(checkout, 'dist') },
  });
  const filter = (name) => !/(?:dist|local\.yml)$/.test(name);
  fs.cpSync(path.join(checkout, 'examples/service'), at('examples/service'), { recursive: true, filter });
  const { output, prints, stop } = started(
    ['main.mjs', '--watch', '--set', 'settings.logLevel=info'],
    at('examples/service'),
  );
  await prints('stdout', 'Listening');
  const [url] = /http:\S+/.exec(output.stdout);

  const answers = [];
  let isDone = false;
  const client = (async () => {
    while (!isDone) answers.push((await (await fetch(`${url}/hello`)).json())['message']);
  })();
  fs.writeFileSync(at('examples/service/config/local.yml'), 'language: fr');
  await eventually(() => expect(answers.at(-1)).toContain('Bonjour'));
  fs.writeFileSync(at('examples/service/config/local.yml'), 'language: [');
  await prints('stderr', 'SYNTAX');
  const { length } = answers;
  await eventually(() => expect(answers.length).toBeGreaterThan(length));
  isDone = true;
  await client;

  expect(answers.map((answer) => Number(/\d+/.exec(answer)))).toEqual(answers.map((_, index) => index + 1));
  expect(await stop()).toBe(0);
});
