// The manual's setting for Red Hat's server, tried on its language service. That has no schema store, and is given no
// way to fetch a schema, so it uses no network.
import fs from 'node:fs';
import path from 'node:path';
import { builtInTags } from '../../tags';
import { checkout, node } from '../support/project';

const read = (name) => fs.readFileSync(path.join(checkout, name), 'utf8');
const setting = /```json\n(\{\s+"yaml.customTags".*?)```/s.exec(read('docs/editors.md'))[1];
const listed = JSON.parse(setting)['yaml.customTags'];

const SCRIPT = `
  const { getLanguageService } = require('yaml-language-server/out/server/src/languageservice/yamlLanguageService');
  const { TextDocument } = require('vscode-languageserver-textdocument');
  const { customTags, lines } = JSON.parse(process.argv[1]);
  const service = getLanguageService({ schemaRequestService: () => Promise.reject(new Error('No schemas.')) });
  service.configure({ validate: true, customTags, schemas: [] });
  service
    .doValidation(TextDocument.create('file:///a.yml', 'yaml', 1, lines.join('\\n')), false)
    .then((all) => console.log(JSON.stringify(all.map(({ range }) => lines[range.start.line]))));
`;

/** The lines that Red Hat's server marks. */
function marked(customTags, lines) {
  const { stdout, stderr } = node(['-e', SCRIPT, JSON.stringify({ customTags, lines })]);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

const contents = { scalar: '${env:PORT, 8080}', sequence: '[a.yml]', mapping: '{ paths: a.yml }' };
const uses = builtInTags.flatMap(({ names, kinds }) =>
  names.filter((name) => !name.endsWith(':')).flatMap((name) => kinds.map((kind) => `- ${name} ${contents[kind]}`)),
);

test('with the setting, no form of any tag is marked', () => {
  const plain = ['- !!int 80', '- !!bool true', '- !!float 1.5', '- !required', '- !reset'];
  expect(marked(listed, [...uses, ...plain])).toEqual([]);
});

test('without the setting, each form that it lists is marked', () => {
  expect(marked([], uses)).toEqual(uses.filter((line) => !line.includes('!!str')));
  expect(listed).toHaveLength(uses.length - 1);
});
