import { load } from '../../src';
import { failure } from '../support/project';

const data = { mailer: 1, A: class {}, B: class {}, add: (a, b) => a + b };
const problemOf = async (source) => (await failure(load(source, { data }))).problems[0];

test('a string in braces that is not in the data is told of !!str', async () => {
  expect(await problemOf("prefix: '{post}'")).toMatchObject({
    code: 'PATH_NOT_FOUND',
    text: '"post" is not in the data. If the braces are meant as text, write !!str before the string.',
  });
  expect(await problemOf("prefix: '{maile}'")).toMatchObject({
    suggestion: 'mailer',
    text: expect.stringMatching(/Did you mean "mailer"\? .*!!str/),
  });
  expect(await load("prefix: !!str '{post}'", { data })).toEqual({ prefix: '{post}' });
});

test.each(['!fill post', "!fill '{post}'", '{ $fill: post }', '${fill:post}'])('%s is not', async (source) => {
  expect((await problemOf(source)).text).toBe('"post" is not in the data.');
});

test.each([
  ['[!fill:A, !fill:B]', 'a space before the comma'],
  ['[!fill:A,!fill:B ]', 'a space before the comma'],
  ['[!fill:A , !fill:B]', 'a space before the comma or bracket'],
  ['{ a: !required, b: 1 }', 'a space before the comma'],
  ['a: !fill:add[1, 2]', 'a space before its content'],
])('%s is told to put %s', async (source, remedy) => {
  expect(await problemOf(source)).toMatchObject({ code: 'SYNTAX', line: 1, text: expect.stringContaining(remedy) });
});

test('the form that the message shows loads', async () => {
  expect(await load('[!fill:A , !fill:B ]', { data })).toEqual([expect.any(data.A), expect.any(data.B)]);
});
