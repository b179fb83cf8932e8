import { cli, project } from '../support/project';

const settings = {
  entry: 'config/main.yml',
  opt: [{ stage: 'dev' }, { stage: 'prod', size: 2 }],
  tags: ['!vault'],
  sources: ['ssm'],
};
const files = {
  'package.json': JSON.stringify({ 'yaml-fill': settings }),
  'config/main.yml': '!import/merge [base.yml, "${opt:stage}.yml"]',
  'config/base.yml': [
    'pool: !fill:Pool { host: a, max: "${opt:size, 1}", password: "${env:PASSWORD}" }',
    'user: !fill:Repo ["${self:pool}"]',
    'token: !vault a/b',
    'key: !import/secret key',
    'region: ${ssm:/region}',
    'now: "{clock.now}"',
    'port: !!int ${env:PORT}',
    'text: !!str ${env:KEPT}',
  ].join('\n'),
  'config/dev.yml': '',
  'config/prod.yml': 'pool: !patch { host: b }',
};
const runIn = (more = {}) => {
  const at = project({ ...files, ...more });
  return (args, env = {}, folder = '.') => cli(args.split(' '), { cwd: at(folder), env });
};

test('check with no file checks each stage, from any folder of the project', () => {
  expect(runIn()('check --any-env', {}, 'config')).toEqual({
    status: 0,
    stdout: '',
    stderr: '0 errors and 0 warnings in 4 files.\n',
  });
});

test('a problem is listed once, with the stages that it is in', () => {
  const run = runIn({
    'config/prod.yml': 'a: ${self:nope}',
    'config/main.yml': `${files['config/main.yml'].replace('[', '[odd.yml, ')}`,
    'config/odd.yml': 'mode: 0640',
  });
  expect(run('check --any-env -c').stdout.split('\n')).toEqual([
    expect.stringMatching(/^config.odd\.yml:1:7 warning NUMBER_CHANGED .* \[stage=dev, stage=prod size=2\]$/),
    expect.stringMatching(/^config.prod\.yml:1:4 VARIABLE_NOT_FOUND .* \[stage=prod size=2\]$/),
    '',
  ]);
  expect(JSON.parse(run('check --any-env --format json').stdout).problems[1].stages).toEqual([settings.opt[1]]);
  expect(['', ' --strict'].map((flag) => run(`check --any-env --opt stage=dev${flag}`).status)).toEqual([0, 1]);
});

test('show prints the merged configuration of a stage, with what is unknown as it was written', () => {
  expect(runIn()('show --opt stage=prod --set +n:=1')).toEqual({
    status: 0,
    stderr: '',
    stdout: `pool: !fill:Pool\x20
  host: b
  max: 2
  password: \${env:PASSWORD}
user: !fill:Repo\x20
  - \${self:pool}
token: !vault a/b
key: !import/secret key
region: \${ssm:/region}
now: '{clock.now}'
port: !!int \${env:PORT}
text: !!str \${env:KEPT}
'n': 1
`,
  });
});

test('show masks secrets, unless --reveal is given', () => {
  const run = runIn({ 'config/key': 'hunter1' });
  const env = { PASSWORD: 'hunter2', PORT: '4321', A__NOW: 'hunter3' };
  expect(run('show --env-prefix A', env).stdout).not.toMatch(/hunter|4321/);
  expect(run('show --env-prefix A --reveal', env).stdout.match(/hunter\d|4321/g)).toHaveLength(4);
});

test('explain honours the settings', () => {
  expect(runIn()('explain config/main.yml pool.host --opt stage=prod').stdout).toMatch(
    /^pool.host = 'b'\n.*prod.yml:1.*base.yml:1/s,
  );
});

test.each([
  [{ entyr: 'a.yml' }, 'no setting "yaml-fill.entyr". Did you mean "yaml-fill.entry"?'],
  [[settings, { tags: ['vault'] }], '"yaml-fill.1.tags" must be'],
  ['a.yml', '"yaml-fill" must be an object'],
  [{}, 'give "entry"'],
])('the settings %j are an error that names the setting', (wrong, words) => {
  const run = runIn({ 'package.json': JSON.stringify({ 'yaml-fill': wrong }) });
  expect(run('check')).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(words) });
});
