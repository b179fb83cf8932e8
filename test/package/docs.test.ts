// Runs the manual and the examples. In a page, a code block whose first line is a comment with a file name is that
// file from there on, without the comment if that says "In". A block of a terminal has commands with what they print.
import fs from 'node:fs';
import path from 'node:path';
import { check } from '../../src';
import { checkout, cli, codesOf, mainFile, node, project } from '../support/project';

const read = (name) => fs.readFileSync(path.join(checkout, name), 'utf8');
const pages = ['README.md', ...fs.readdirSync(path.join(checkout, 'docs')).map((name) => `docs/${name}`)];
const blocksOf = (page) =>
  [...read(page).matchAll(/^```(\w+)\n(.*?)^```$/gms)].map(([, language, text]) => ({ language, text }));

const isTerminal = ({ language }) => language === 'console' || language === 'shellsession';

test.each(pages.filter((page) => blocksOf(page).some(isTerminal)))('the samples in %s print what it says', (page) => {
  const packages = ['js-yaml', 'zod', 'pg', 'typescript', '@types', '@nestjs'];
  const links = packages.map((name) => [`node_modules/${name}`, { link: path.join(checkout, 'node_modules', name) }]);
  const at = project({ 'node_modules/yaml-fill': { link: checkout }, ...Object.fromEntries(links) });
  for (const block of blocksOf(page)) {
    const [comment, isLeftOut, name] = /^(?:#|\/\/) (In )?(\S+\.\w+)\n/.exec(block.text) ?? [];
    if (name) {
      fs.mkdirSync(path.dirname(at(name)), { recursive: true });
      fs.writeFileSync(at(name), isLeftOut ? block.text.slice(comment.length) : block.text);
    }
    for (const transcript of isTerminal(block) ? block.text.split(/^\$ /m).slice(1) : []) {
      const [line] = transcript.split('\n');
      const words = line.replace('npx yaml-fill', 'yaml-fill').split(' ');
      const settings = words.splice(
        0,
        words.findIndex((word) => !word.includes('=')),
      );
      const env = Object.fromEntries(settings.map((word) => word.split('=')));
      const { stdout, stderr } = { node, 'yaml-fill': cli }[words[0]](words.slice(1), { cwd: at(), env });
      // js-yaml leaves a space after a tag, and the formatter takes it out of the page.
      expect(`${line}\n${stdout}${stderr}`.replace(/ $/gm, '')).toBe(transcript);
    }
  }
});

test('every link in the manual leads to a file and a heading', () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const links = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, file, anchor]) => [
      file ? path.join(path.dirname(page), file) : page,
      anchor,
    ]),
  );
  expect(links).not.toEqual([]);
  expect(
    links.filter(
      ([file, anchor]) => !fs.existsSync(path.join(checkout, file)) || (anchor && !anchorsOf(file).includes(anchor)),
    ),
  ).toEqual([]);
});

test('the manual has every error code and every flag', () => {
  const missing = (page, words) => words.filter((word) => !read(page).includes(`\`${word}`));
  expect(missing('docs/errors.md', read('tags/error-code.ts').match(/(?<=')[A-Z_]+(?=')/g))).toEqual([]);
  expect(
    missing(
      'docs/cli.md',
      ['', 'show', 'check', 'lsp'].flatMap((name) => cli([name, '--help']).stdout.match(/--[a-z-]+/g)),
    ),
  ).toEqual([]);
});

test('the editor setting lists tags that exist, with content that they take', async () => {
  const setting = JSON.parse(blocksOf('docs/language.md').find(({ language }) => language === 'json').text);
  const contents = { scalar: '${opt:a}', sequence: '[a.yml]', mapping: '{ paths: a.yml }' };
  const lines = setting['yaml.customTags'].map((entry) => `- ${entry.replace(/\w+$/, (kind) => contents[kind])}`);
  const main = lines.join('\n').replace('!fill { paths', '!fill { path');
  expect(codesOf(await check(mainFile(main, { 'a.yml': '1' }), { opt: { a: 'a.yml' } }))).toEqual([]);
});

describe('the example', () => {
  const run = (...args) => node(args, { env: {} });

  test('of a service answers its own requests, by stage', () => {
    const [dev, prod] = [[], ['--stage', 'prod']].map((args) => run('examples/service/main.mjs', ...args));
    expect(dev).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/debug: GET \/hello.*"Hello, visitor 1".*"visits":1/s),
    });
    expect(prod).toMatchObject({ status: 0, stdout: expect.stringMatching(/^(?:info: .*\n)+$/) });
    expect(prod.stdout).toContain('Bonjour');
  });

  test('of a Serverless template keeps its tags, and asks its own source', () => {
    const { stdout } = run('examples/serverless/main.mjs', '--stage', 'prod');
    for (const line of [
      'memorySize: 1024',
      'TABLE: !Ref NotesTable',
      '${AWS::Region} for prod',
      'TableName: audit-prod',
    ]) {
      expect(stdout).toContain(line);
    }
    expect(run('examples/serverless/main.mjs').stdout).toContain('memorySize: 256');
  });

  test('with the real yaml-import fills what that merged', () => {
    expect(JSON.parse(run('examples/with-yaml-import/main.cjs').stdout)).toEqual({
      api: { host: 'api.example.test', retries: 3, docs: 'https://example.test/docs' },
    });
  });
});
