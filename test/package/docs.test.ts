// Runs the manual and the examples. In a page, a code block whose first line is a comment with a file name is that
// file from there on, without the comment if that says "In". So is a block after the paragraph "In `name`:".
// A block of a terminal has commands with what they print.
// With UPDATE_DOCS=1 in the environment, what the commands print is written into the pages.
import fs from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { check } from '../../src';
import { checkout, cli, codesOf, mainFile, node, project } from '../support/project';

const read = (name) => fs.readFileSync(path.join(checkout, name), 'utf8');
const pages = ['README.md', ...fs.readdirSync(path.join(checkout, 'docs')).map((name) => `docs/${name}`)].filter(
  (name) => name.endsWith('.md'),
);
const BLOCK = /^```(\w+)\n(.*?)^```$/gms;
const blocksOf = (page) => [...read(page).matchAll(BLOCK)].map(([, language, text]) => ({ language, text }));

const isTerminal = ({ language }) => language === 'console' || language === 'shellsession';

/** Runs a TypeScript file as tsx does, which compiles it with esbuild and checks no types. */
function tsx([file, ...args], options) {
  const outfile = path.join(options.cwd, `${file}.mjs`);
  const entryPoints = [path.join(options.cwd, file)];
  buildSync({ entryPoints, outfile, bundle: true, packages: 'external', platform: 'node', format: 'esm' });
  return node([outfile, ...args], options);
}

/** A line of a terminal, followed by what it prints. */
function transcriptOf(line, cwd) {
  const words = line.replace(/npx (?=yaml-fill|tsx)/, '').split(' ');
  const settings = words.splice(
    0,
    words.findIndex((word) => !word.includes('=')),
  );
  const env = Object.fromEntries(settings.map((word) => word.split('=')));
  const { stdout, stderr } = { node, tsx, 'yaml-fill': cli }[words[0]](words.slice(1), { cwd, env });
  // js-yaml leaves a space after a tag, and the formatter takes it out of the page.
  return `$ ${line}\n${stdout}${stderr}`.replace(/ $/gm, '');
}

test.each(pages.filter((page) => blocksOf(page).some(isTerminal)))('the samples in %s print what it says', (page) => {
  const packages = ['js-yaml', 'zod', 'pg', 'typescript', '@types', '@nestjs'];
  const links = packages.map((name) => [`node_modules/${name}`, { link: path.join(checkout, 'node_modules', name) }]);
  const at = project({ 'node_modules/yaml-fill': { link: checkout }, ...Object.fromEntries(links) });
  const asPrinted = read(page).replace(BLOCK, (block, language, text, offset, whole) => {
    const [comment, isLeftOut, inComment] = /^(?:#|\/\/) (In )?(\S+\.\w+)\n/.exec(text) ?? [];
    const name = inComment ?? /\nIn `(\S+)`:\n\n$/.exec(whole.slice(0, offset))?.[1];
    if (name) {
      fs.mkdirSync(path.dirname(at(name)), { recursive: true });
      fs.writeFileSync(at(name), isLeftOut ? text.slice(comment.length) : text);
    }
    if (!isTerminal({ language })) return block;
    const transcripts = [...text.matchAll(/^\$ (.*)/gm)].map(([, line]) => transcriptOf(line, at()));
    return `\`\`\`${language}\n${transcripts.join('')}\`\`\``;
  });
  if (process.env.UPDATE_DOCS) fs.writeFileSync(path.join(checkout, page), asPrinted);
  expect(asPrinted).toBe(read(page));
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
