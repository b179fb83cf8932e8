import { load, loadFile } from '../../src';
import { failure, project } from '../support/project';

describe('root', () => {
  const at = project({
    '../secret.yml': 'hunter2',
    '../project-old/secret.yml': 'hunter2',
    '../outside/secret.cjs': 'module.exports = "hunter2";',
    'file-link.yml': { link: '../secret.yml' },
    'dangling.yml': { link: '../nothing.yml' },
    'folder-link': { link: '../project-old' },
    'with-file/a.yml': { link: '../../secret.yml' },
    'with-folder/inner': { link: '../../project-old' },
    'conf/deep/main.yml': '!import/single ../../top.yml',
    'top.yml': 'top',
  });

  test.each([
    '!import/single ../secret.yml',
    '!import/single ..\\secret.yml',
    `!import/text ${at('../secret.yml')}`,
    '!import/single conf/../../secret.yml#key',
    '!import/single ../project-old/secret.yml',
    '!import/single file-link.yml',
    '!import/single folder-link/secret.yml',
    '!import/single optional:../secret.yml',
    '!import/single optional:../nothing.yml',
    '!import/single optional:dangling.yml',
    '!import/merge ..',
    '!import/merge with-file',
    '!import/tree { paths: with-folder, recursive: true }',
    '!import/sequence ../*.yml',
    '!import/sequence "*/../../secret.yml"',
    '!import/sequence "folder-*/*.yml"',
    '!import/sequence "with-folder/**"',
    '!import/single ${opt:up}/secret.yml',
    '${file(../secret.yml), "fallback"}',
    '${file(^/../secret.yml)}',
    '${fileFn(../outside/secret.cjs)}',
    '${require(../outside/secret.cjs)}',
  ])('%s is OUTSIDE_ROOT', async (source) => {
    const error = await failure(load(source, { cwd: at(), opt: { up: '..' }, allowCode: true }));
    expect(error).toMatchObject({ code: 'OUTSIDE_ROOT', line: 1, message: expect.not.stringContaining('hunter2') });
  });

  test.each(['"{..,.}/secret.yml"', '"[.][.]/secret.yml"'])('the glob %s finds nothing', async (glob) => {
    const cwd = project({ '../secret.yml': 'hunter2', 'conf/a.yml': '' })();
    expect(await failure(load(`!import/sequence ${glob}`, { cwd }))).toMatchObject({ code: 'FILE_NOT_FOUND' });
  });

  test('is the project around the entry file, unless it is given', async () => {
    const file = at('conf/deep/main.yml');
    expect(await loadFile(file)).toBe('top');
    expect(await failure(loadFile(file, { root: at('conf') }))).toMatchObject({ code: 'OUTSIDE_ROOT' });
    expect(await load('!import/single folder-link/secret.yml', { cwd: at(), root: [at(), at('../project-old')] })).toBe(
      'hunter2',
    );
    expect(await load('!import/single ../secret.yml', { cwd: at(), root: false })).toBe('hunter2');
  });

  test("is the entry's own folder outside any project", async () => {
    const loose = project({ '../loose/main.yml': '!import/single ../secret.yml', '../secret.yml': '1' });
    expect(await failure(loadFile(loose('../loose/main.yml')))).toMatchObject({ code: 'OUTSIDE_ROOT' });
  });
});

describe('no message shows a value from env, opt or data', () => {
  const SECRET = 'hunter2-s3cret';
  const complain = (value) => {
    throw new Error(`cannot use ${JSON.stringify(value)}`);
  };
  const options = {
    env: { S: SECRET },
    opt: { s: SECRET },
    data: { s: SECRET, account: { password: SECRET }, fetch: async () => SECRET, complain },
    tags: { '!complain': complain },
    sources: { complain },
  };

  test.each([
    '!fill:complain ["${env:S}"]',
    '!fill:complain ["db://me:${opt:s}@host"]',
    '!fill:complain ["{account}"]',
    '!fill:complain [!fill fetch]',
    '!complain ${env:S}',
    '${complain:${env:S}}',
    '${self:${env:S}}',
    '${env:${opt:s}}',
    '{ "${env:S}": !fill nowhere }',
    '{ "${env:S}": 1, "${opt:s}": 2 }',
    '<<: ${env:S}',
    '!!float ${fill:s}',
    '"{s.length.more}"',
    '!fill { path: complain, call: "${env:S}" }',
    '!import/payload { paths: a.yml, strategy: "${env:S}" }',
    '!import/payload { paths: a.yml, "${env:S}": 1 }',
  ])('%s', async (source) => {
    const { problems } = await failure(load(source, options));
    expect(JSON.stringify(problems)).not.toContain('hunter2');
  });

  test('but the rest of the message is kept, and the cause is whole', async () => {
    const error = await failure(
      load('!fill:complain ["${opt:stage} product"]', { data: { complain }, opt: { stage: 'prod' } }),
    );
    expect(error.message).toContain('cannot use "*** product"');
    expect(error.cause.message).toBe('cannot use "prod product"');
  });
});

test.each([
  '"\\e[2J": !fill x',
  'a: !fill "\\e]0;title\\a"',
  'a: !import/single "\\x9b2J"',
  'a: b\x1b[2J',
  'a: !%1B[2J x',
  '# \u202e\na: "\u202e" x',
])('control characters in %j are escaped', async (source) => {
  const { message } = await failure(load(source, { data: {} }));
  expect(message.replaceAll('\n', '')).toMatch(/^[^\p{Cc}\u202e]+$/u);
});

test.each([
  '__proto__: { polluted: 1 }',
  '<<: { __proto__: { polluted: 1 } }',
  '{ __proto__: { a: 1 }, <<<: { __proto__: { polluted: 1 } } }',
  '__proto__: !override { polluted: "{n}" }',
  `!fill 'first;[{"__proto__": {"polluted": "\${fill:n}"}}]'`,
])('in %s, __proto__ is an ordinary key', async (source) => {
  const result = await load(source, { data: { n: 1, first: (value) => value } });
  expect(Object.getOwnPropertyDescriptor(result, '__proto__').value.polluted).toBe(1);
  expect([result.polluted, {}['polluted']]).toEqual([undefined, undefined]);
});

test('the data is neither changed nor copied by merges', async () => {
  const defaults = Object.freeze({ db: Object.freeze({ hosts: Object.freeze(['a']) }) });
  const result = await load('same: "{defaults}"\nmore: { <<<: ["{defaults}", { db: { hosts: [b] } }] }', {
    data: { defaults },
  });
  expect(result.same).toBe(defaults);
  expect(result.more).toEqual({ db: { hosts: ['a', 'b'] } });
});
