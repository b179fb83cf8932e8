import fs from 'node:fs';
import path from 'node:path';
import { checkout, cli, project } from '../support/project';

const graph = (main, { files = {}, env = {}, args = [] } = {}) =>
  cli(['graph', 'main.yml', ...args], { cwd: project({ 'main.yml': main, ...files })(), env });

/** Each arrow of a chart, by the key paths at its ends. */
function arrowsOf({ stdout }) {
  const keys = Object.fromEntries([...stdout.matchAll(/(n\d+)\["(.*?)<br>/g)].map(([, id, key]) => [id, key]));
  return [...stdout.matchAll(/(n\d+) --> (n\d+)/g)].map(([, from, to]) => `${keys[from]}>${keys[to]}`).sort();
}

test('it prints a box for each call in the order of the file, and an arrow to each call that one uses', () => {
  const main = `server: !fill:listen [80, '\${self:repo}']\nrepo: !import/single repo.yml\npool: '{pg.Pool}'\nsize: 1`;
  expect(graph(main, { files: { 'repo.yml': '{ $fill: Repo, parameters: ["${self:pool}"] }' } })).toEqual({
    status: 0,
    stderr: '',
    stdout: `flowchart LR
  n1["server<br>listen"]
  n2["repo<br>Repo"]
  n3["pool<br>pg.Pool"]
  n1 --> n2
  n2 --> n3
`,
  });
});

test.each([
  ['an alias', '*pool', ['user>pool']],
  ['a part of its result', '"port ${self:pool.port}"', ['user>pool']],
  ['a mapping that holds it', '"${self:both}"', ['user>both.log', 'user>pool']],
  ['one key of that mapping', '"${self:both.log}"', ['user>both.log']],
  ['<<', '{ <<: *pool, log: "${self:both.log}" }', ['user>both.log', 'user>pool']],
  ['!concat', '!concat [*pool , [!fill item ]]', ['user>pool', 'user>user.0.0']],
  ['a variable that is not set', '"${env:UNSET}", *pool', ['user>pool']],
  ['${fill:}', '"${fill:secret}"', ['user>user.0']],
  ['nothing, by a relative reference', '{ a: 1, b: "${self:.a}" }', []],
])('an argument is followed through %s', (_, argument, arrows) => {
  const main = `pool: &pool !fill Pool\nboth: { pool: *pool , log: !fill Log }\nuser: !fill:User [${argument}]`;
  expect(arrowsOf(graph(main))).toEqual(arrows);
});

test('a call that a later layer replaces is left out, and a patched call is there once', () => {
  const files = {
    'a.yml': 'old: !fill Old\npool: !fill:Pool { size: 1 }',
    'b.yml': 'old: 1\npool: !patch { log: !fill Log }',
  };
  const { stdout } = graph('!import/merge [a.yml, b.yml]', { files });
  expect(stdout).toBe('flowchart LR\n  n1["pool<br>Pool"]\n  n2["pool.log<br>Log"]\n  n1 --> n2\n');
});

test('it runs no code, shows no value, and no key can break out of its label', () => {
  const main = `'\${env:NAME}': !fill:f [literal, '\${env:NAME}', !import/single code.js ]\n'a"]; <b>': !fill g`;
  const files = { 'code.js': 'console.log("ran")' };
  expect(graph(main, { files, env: { NAME: 'hunter2' }, args: ['--allow-code'] }).stdout).toBe(
    'flowchart LR\n  n1["#36;#123;env#58;NAME#125;<br>f"]\n  n2["a#34;#93;#59; #60;b#62;<br>g"]\n',
  );
});

test('an error in the files is reported with its line', () => {
  expect(graph('a: 1\nb: !import/single nope.yml')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('main.yml:2:4 FILE_NOT_FOUND'),
  });
});

test("the manual shows the example service's graph", () => {
  const { stdout } = cli(['graph'], { cwd: path.join(checkout, 'examples/service') });
  expect(stdout).toContain('app.listen');
  expect(fs.readFileSync(path.join(checkout, 'docs/reloading.md'), 'utf8')).toContain(`\`\`\`mermaid\n${stdout}\`\`\``);
});

test('a misspelt reference is an error, and a variable that is not set is none', () => {
  const { status, stdout, stderr } = graph("a: !fill:A ['${self:pol}', '${env:UNSET}']\npool: !fill P");
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr.match(/VARIABLE_NOT_FOUND.*/g)).toEqual([expect.stringContaining('Did you mean "pool"?')]);
});
