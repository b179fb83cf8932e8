import { cli, project } from '../support/project';

test.each([
  ['chek', 'Did you mean "check"?'],
  ['show --stage prod', '--opt stage='],
])('%s is told what to write', (line, advice) => {
  expect(cli(line.split(' '), { cwd: project()() })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(advice),
  });
});
