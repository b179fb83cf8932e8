import { check, loadFile } from '../../src';
import { failure, mainFile, project } from '../support/project';

describe('a loader', () => {
  const at = () => project({ 'main.toml': 'name = "x"', 'part.yml': 'b: 1' });

  test('reads the entry file, whose content may then use the language', async () => {
    const toml = async (text) => ({ text, b: '${file(part.yml):b}' });
    expect(await loadFile(at()('main.toml'), { loaders: { toml } })).toEqual({ text: 'name = "x"', b: 1 });
  });

  test('is not run for a missing entry file, or by check', async () => {
    const loaders = { toml: jest.fn() };
    expect(await failure(loadFile(at()('mian.toml'), { loaders }))).toMatchObject({ code: 'FILE_NOT_FOUND' });
    expect((await check(at()('main.toml'), { loaders })).problems).toEqual([]);
    expect(loaders.toml).not.toHaveBeenCalled();
  });
});

describe('an imported TypeScript file', () => {
  const files = { 'part.ts': 'const port: number = 80;\nexport default { port };' };

  test('is a module', async () => {
    expect(await loadFile(mainFile('!import/single part.ts', files), { allowCode: true })).toEqual({ port: 80 });
  });

  test('needs allowCode', async () => {
    const error = await failure(loadFile(mainFile('!import/single part.ts', files)));
    expect(error).toMatchObject({ code: 'CODE_NOT_ALLOWED' });
  });

  test('is still text for ${file()}', async () => {
    expect(await loadFile(mainFile('${file(part.ts)}', files), { allowCode: true })).toBe(files['part.ts']);
  });
});
