// Syntax that belongs to another tool passes through, as it did in version 1.0.
import { check, dump, load } from '../../src';
import { failure, mainFile } from '../support/project';

describe("!concat under unknownTags: 'keep'", () => {
  const options = { unknownTags: 'keep', opt: { text: 'a', list: [1] }, env: {} } as const;
  const ref = (value) => ({ tag: '!Ref', value });

  test.each([
    ['[!Ref a, !Ref b]', [ref('a'), ref('b')]],
    ["['${opt:text}', '${opt:text}']", ['a', 'a']],
    ["['${AWS::Region}', [1]]", ['${AWS::Region}', [1]]],
    ['[{ a: 1 }, [1]]', [{ a: 1 }, [1]]],
    ['[[1], !Ref b]', [[1], ref('b')]],
    ["[!concat [!Ref a], '${opt:list}']", [{ tag: '!concat', value: [ref('a')] }, [1]]],
  ])('%s is kept, and can be written back', async (content, value) => {
    const result = await load(`a: !concat ${content}`, options);
    expect(result).toEqual({ a: { tag: '!concat', value } });
    expect(await load(dump(result), options)).toEqual(result);
    expect((await check(mainFile(`a: !concat ${content}`), options)).problems).toEqual([]);
  });

  test('still joins lists', async () => {
    expect(await load("!concat ['${opt:list}', null, [!Ref a]]", options)).toEqual([1, ref('a')]);
  });

  test('runs nothing when a later layer replaces it', async () => {
    expect(await load("{ <<: { a: !concat [!Ref a, '${env:UNSET}'] }, a: 1 }", options)).toEqual({ a: 1 });
  });
});

describe("a fallback that starts with one of Serverless's sources", () => {
  const loadWith = async (fallback) => {
    const warnings = [];
    const value = await load(`\${env:NO, ${fallback}}`, { env: {}, onWarning: ({ code }) => warnings.push(code) });
    return [value, warnings];
  };

  test.each(['s3:2024/key', 'cf:1.2', 'ssm:1', 'param:1', 'sls:1', 'aws:1, 3', 'ssm.eu-west-1:1'])(
    '%s stays text',
    async (fallback) => expect(await loadWith(fallback)).toEqual([`\${env:NO, ${fallback}}`, []]),
  );

  test('stays text with a warning if it looks like a URL without quotes', async () => {
    expect(await loadWith('s3://bucket/key')).toEqual(['${env:NO, s3://bucket/key}', ['VARIABLE_AS_TEXT']]);
  });

  test.each(['s3.example.com:9000', 'params:1', 'localhost:80'])(
    'the address %s still needs quotes',
    async (address) => {
      expect(await failure(loadWith(address))).toMatchObject({ code: 'BAD_VARIABLE' });
    },
  );
});

test.each([
  ['${secret:x}', []],
  ['${secrets:x}', []],
  ['${ secret:x}', []],
  ['C:\\a\\${secret:x}', []],
  ['${secrt(x)}', ['VARIABLE_AS_TEXT']],
])('%s is taken for a slip of secret() only with a parenthesis', async (text, codes) => {
  const warnings = [];
  await load(text, { onWarning: ({ code }) => warnings.push(code) });
  expect(warnings).toEqual(codes);
});
