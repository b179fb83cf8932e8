import { loadFile } from '../../src';
import { cli, project } from '../support/project';

const at = project({
  'package.json': JSON.stringify({
    'yaml-fill': { entry: 'conf/main.yml', envPrefix: 'APP', dotenv: ['.env', '.env.local'] },
  }),
  'conf/main.yml': 'host: ${env:HOST}\nport: 1\ntoken: !required',
  '.env': '# A comment\nHOST=db\nAPP__TOKEN=t',
  'other.env': 'HOST=other\nOTHER__TOKEN=o',
  'folder.env/.keep': '',
  'plain.yml': 'a: 1',
});
const run = (args, env = {}, folder = '.') => cli(args.split(' '), { cwd: at(folder), env });

describe('the settings envPrefix and dotenv', () => {
  test('are honoured from any folder of the project', () => {
    expect(run('check', {}, 'conf')).toMatchObject({ status: 0, stdout: '' });
    expect(run('show --reveal', { APP__PORT: '2' }, 'conf').stdout).toBe('host: db\nport: 2\ntoken: t\n');
    expect(run('explain main.yml host', {}, 'conf').stdout).toMatch(/\.env:2:1 +sets HOST\n/);
  });

  test('give way to flags', () => {
    expect(run('show --reveal --dotenv other.env --env-prefix OTHER').stdout).toBe('host: other\nport: 1\ntoken: o\n');
  });
});

describe('when no file that --dotenv names exists', () => {
  const warning = 'warning FILE_NOT_FOUND: --dotenv adds no variables, as there is no file "a.env" or "folder.env".\n';
  const flags = '--dotenv a.env --dotenv folder.env';

  test.each(['plain.yml', 'get plain.yml a', 'show plain.yml', 'explain plain.yml a', 'env plain.yml'])(
    '%s warns',
    (args) => {
      expect(run(`${args} ${flags}`)).toMatchObject({ status: 0, stderr: expect.stringContaining(warning) });
    },
  );

  test('check counts the warning among its problems', () => {
    expect(run(`check plain.yml --strict ${flags}`)).toEqual({
      status: 1,
      stdout: warning,
      stderr: '0 errors and 1 warning in 1 file.\n',
    });
  });

  test('one file that exists is enough, and the option in code never warns', async () => {
    expect(run('plain.yml --dotenv a.env --dotenv other.env').stderr).toBe('');
    const onWarning = jest.fn();
    await loadFile(at('plain.yml'), { dotenv: at('a.env'), onWarning });
    expect(onWarning).not.toHaveBeenCalled();
  });
});
