// Each name here is kept working for good. Add one only when a user cannot do without it.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { checkout, cli, project } from '../support/project';

/** The keys of a parameter's type, as the built declarations give them. */
function optionsOf(name, index) {
  const file = path.join(checkout, 'dist/cjs/types/src/index.d.ts');
  const program = ts.createProgram([file], { types: [], strict: true });
  const checker = program.getTypeChecker();
  const exported = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
    .find((one) => one.name === name);
  const parameter = checker.getTypeOfSymbol(exported).getCallSignatures()[0].parameters[index];
  return checker
    .getTypeOfSymbol(parameter)
    .getNonNullableType()
    .getProperties()
    .map((one) => one.name);
}

test('the options are just these', () => {
  const common = optionsOf('loadFile', 1);
  expect(common.sort().join(' ')).toBe(
    'allowCode baseSchema concurrency cwd data dispose dotenv env envPrefix ext filename files ignoredPaths json key limits ' +
      'loaders onWarning opt overrides root shellVariables signal sources tags timeout unknownTags validate variables yaml',
  );
  const more = (name, index) => optionsOf(name, index).filter((one) => !common.includes(one));
  expect([more('check', 1), more('explain', 2), more('show', 1), more('openFile', 1)]).toEqual([
    ['anyEnv'],
    ['reveal', 'anyEnv'],
    ['reveal', 'anyEnv'],
    ['exclusive', 'watch', 'verify', 'onChange', 'onError'],
  ]);
});

test('the commands and flags are just these', () => {
  const commands = [...cli(['--help']).stdout.matchAll(/^ +yaml-fill (\w+)/gm)].map(([, name]) => name);
  expect(commands).toEqual(['get', 'show', 'check', 'explain', 'env', 'graph', 'types', 'lsp']);
  const flags = new Set(commands.flatMap((name) => cli([name, '--help']).stdout.match(/(?<=--)[a-z-]+/g)));
  expect([...flags].sort().join(' ')).toBe(
    'allow-code any-env compact data dotenv env-prefix ext format help input keep-tags opt options output reveal root set shell-variables stdio strict trace validate version watch',
  );
});

test('each project setting is taken, and is in the manual', () => {
  const settings = {
    entry: 'a.yml',
    opt: {},
    tags: [],
    sources: [],
    root: '.',
    ext: ['yml'],
    unknownTags: 'keep',
    envPrefix: 'APP',
    dotenv: '.env',
    shellVariables: true,
    schema: 'a.ts#Settings',
    data: 'a.ts',
    types: 'b.ts',
  };
  const at = project({ 'package.json': JSON.stringify({ 'yaml-fill': settings }), 'a.yml': '!Ref a' });
  expect(cli(['show'], { cwd: at() })).toEqual({ status: 0, stdout: '!Ref a\n', stderr: '' });
  const [, table] = fs.readFileSync(path.join(checkout, 'docs/cli.md'), 'utf8').split('| Setting');
  expect(
    table
      .match(/^\|[^|]*/gm)
      .join()
      .match(/\w+/g),
  ).toEqual(Object.keys(settings));
});

test('the codes are just these', () => {
  const declarations = fs.readFileSync(path.join(checkout, 'dist/cjs/types/tags/error-code.d.ts'), 'utf8');
  const codes = new Set(declarations.match(/(?<=')[A-Z_]+(?=')/g));
  expect([...codes].sort().join(' ')).toBe(
    'ASYNC_IN_SYNC BAD_CAST BAD_MERGE BAD_TAG BAD_VARIABLE CALL_FAILED CODE_NOT_ALLOWED CYCLE DISPOSE_FAILED ' +
      'EMPTY_FOLDER ENCODING FILE_NOT_FOUND FILE_UNREADABLE INVALID KEY_NOT_FOUND KIND_CHANGED LETTER_CASE LIMIT ' +
      'MISSPELT_KEY NEEDS_CAST NOT_CALLABLE NOT_TEXT NUMBER_CHANGED ODD_DOTENV ODD_KEY OUTSIDE_ROOT PATH_FORBIDDEN ' +
      'PATH_NOT_FOUND REPLACED_WHOLE SCHEMA_REQUIRED STALE_TYPES STILL_WAITING SYNTAX TIMEOUT UNCHECKED_CALL ' +
      'UNKNOWN_TAG UNQUOTED_SHORTHAND UNUSED_OVERRIDE VALUE_REQUIRED VARIABLE_AS_TEXT VARIABLE_NOT_FOUND WRONG_TYPE ' +
      'YAML_WARNING',
  );
});
