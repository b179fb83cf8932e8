import { inspect } from 'node:util';
import { load, loadSync } from '../../src';
import { checkout, failure, node } from '../support/project';

const SECRET = 'Zq7/swordfish';
const env = { PW: SECRET, DATABASE_URL: 'postgres://app:marlin-99@db/shop' };
const thrownBy = (fail, text = 'a: !fill:fail ${env:PW}') => failure(load(text, { data: { fail }, env }));
const printed = (error) =>
  [error, ...error.problems].map((one) => JSON.stringify(one) + inspect(one, { depth: 9, showHidden: true })).join();
const errorWith = (fields) => Object.assign(new Error('refused'), fields);

test('an uncaught error does not print a password through its cause', () => {
  const script = `require(${JSON.stringify(checkout)}).load('db: !fill:URL postgres://app:\${env:PW}@db', { data: { URL } })`;
  const { status, stderr } = node(['-e', script], { env });
  expect([status, stderr]).toEqual([1, expect.stringContaining('CALL_FAILED at db: "URL" failed: Invalid URL')]);
  expect(stderr).not.toContain('swordfish');
});

test.each([
  ['its message', (pw) => new Error(`bad ${pw}`)],
  ['a property', (pw) => errorWith({ config: { auth: [pw] } })],
  ['a key', (pw) => errorWith({ byPassword: { [pw]: 1 } })],
  ['its own cause', (pw) => new Error('refused', { cause: new Error(pw) })],
  ['one of several errors', (pw) => new AggregateError([new Error('a'), new Error(pw)], 'refused')],
  ['a map', (pw) => errorWith({ headers: new Map([['k', pw]]) })],
  ['a URL', (pw) => errorWith({ url: new URL(`https://host/?${pw}`) })],
  ['percent-encoded text', (pw) => errorWith({ url: `pg://app:${encodeURIComponent(pw)}@db` })],
  ['what toJSON gives', (pw) => errorWith({ toJSON: () => pw })],
  ['a getter', (pw) => Object.defineProperty(new Error('refused'), 'x', { get: () => pw, enumerable: true })],
  ['a promise', (pw) => errorWith({ pending: Promise.resolve(pw) })],
  ['a DOMException', (pw) => new DOMException(pw)],
  ['the far end of a long chain', (pw) => errorWith({ all: [...Array(20_000).keys(), pw] })],
  ['plain text', (pw) => pw],
])('a cause with a secret in %s is not printed, and is still the original', async (_, make) => {
  let cause;
  const error = await thrownBy((pw) => Promise.reject((cause = make(pw))));
  expect(printed(error)).not.toContain('swordfish');
  expect([error.cause === cause, error.problems[0].cause === cause]).toEqual([true, true]);
});

test('a cause with bytes of a secret is not printed', async () => {
  const error = await thrownBy((pw) => Promise.reject(errorWith({ packet: Buffer.from(pw) })));
  expect(printed(error)).not.toContain('packet');
});

test('a cause with a piece of a secret is not printed', async () => {
  const fail = (url) => Promise.reject(errorWith({ password: new URL(url).password }));
  expect(printed(await thrownBy(fail, '!fill:fail ${env:DATABASE_URL}'))).not.toContain('marlin');
});

test('each problem hides its own cause, or shows it', async () => {
  const fail = (input) => Promise.reject(errorWith({ input }));
  const error = await thrownBy(fail, 'a: !fill:fail harmless\nb: !fill:fail ${env:PW}');
  expect(printed(error)).not.toContain('swordfish');
  expect(printed(error)).toContain("input: 'harmless'");
  expect(error.problems.map(({ cause }) => cause.input)).toEqual(['harmless', SECRET]);
});

test('a cause with no secret is printed, although the load has secrets', async () => {
  const error = await thrownBy(() => Promise.reject(errorWith({ errno: 'ECONNREFUSED' })));
  expect(inspect(error)).toContain('ECONNREFUSED');
  expect(JSON.parse(JSON.stringify(error)).problems[0].cause).toEqual({ errno: 'ECONNREFUSED' });
});

test('a hidden cause can be replaced', () => {
  expect.assertions(1);
  try {
    loadSync('!fill:URL pg://a:${env:PW}@db', { data: { URL }, env });
  } catch (error) {
    error.cause = 'other';
    expect(error.cause).toBe('other');
  }
});
