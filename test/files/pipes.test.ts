// A .env or secret file that never touches the disk.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { loadFile, openFile } from '../../src';
import { cli, command, failure, project } from '../support/project';

const onPosix = process.platform === 'win32' ? describe.skip : describe;

onPosix('a pipe that the caller names', () => {
  const main = 'a: ${env:A}';
  const bash = (line, cwd) =>
    spawnSync('bash', ['-c', `fill() { "$0" '${command}' "$@"; }; ${line}`, process.execPath], {
      cwd,
      encoding: 'utf8',
    });

  /** A named pipe, with a writer that waits for a reader. */
  function pipeOf(at, text) {
    execFileSync('mkfifo', [at('pipe')]);
    spawn('sh', ['-c', 'printf %s "$0" > pipe', text], { cwd: at(), stdio: 'ignore', timeout: 50_000 });
    return at('pipe');
  }

  test.each([
    'fill main.yml --dotenv <(sleep 0.2; echo A=piped)',
    'echo A=piped | fill main.yml --dotenv /dev/stdin',
    'echo A=piped | fill main.yml --dotenv /dev/null --dotenv /dev/fd/0',
  ])('is read by %s', (line) => {
    expect(bash(line, project({ 'main.yml': main })())).toMatchObject({ stdout: 'a: piped\n', stderr: '' });
  });

  test('may be the socket that Node gives a child as standard input', () => {
    const cwd = project({ 'main.yml': main })();
    expect(cli(['main.yml', '--dotenv', '/dev/stdin'], { cwd, input: 'A=piped' }).stdout).toBe('a: piped\n');
  });

  test('serves every stage', () => {
    const settings = { 'yaml-fill': { entry: 'main.yml', opt: [{ stage: 'dev' }, { stage: 'prod' }] } };
    const cwd = project({ 'main.yml': main, 'package.json': JSON.stringify(settings) })();
    expect(bash('fill check --strict --dotenv <(echo A=piped)', cwd).status).toBe(0);
  });

  test('serves a reload', async () => {
    const at = project({ 'main.yml': main });
    const config = await openFile(at('main.yml'), { env: {}, dotenv: pipeOf(at, 'A=piped'), watch: true });
    await config.reload();
    expect(config.value).toEqual({ a: 'piped' });
    await config.close();
  });

  test('is LIMIT if it is too long, also at the second try', async () => {
    const at = project({ 'main.yml': main });
    const options = { env: {}, dotenv: pipeOf(at, `A=${'x'.repeat(100)}`), limits: { fileBytes: 50 } };
    expect(await failure(loadFile(at('main.yml'), options))).toMatchObject({ code: 'LIMIT' });
    expect(await failure(loadFile(at('main.yml'), options))).toMatchObject({ code: 'LIMIT' });
  });
});
