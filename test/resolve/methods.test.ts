import { loadSync, openFile } from '../../src';

class Part {}
const helper = () => 'helped';
class Base {
  from = 'ops';
  send(text) {
    return `${text} from ${this.from}`;
  }
  static create() {}
}
class Mailer extends Base {
  own = helper;
  get chosen() {
    return helper;
  }
}
Object.assign(Mailer.prototype, { Part });
Object.assign(Base.prototype.send, { limit: 3 });

// eslint-disable-next-line @typescript-eslint/no-explicit-any
const read = (...paths): any =>
  loadSync(`{ a: !fill Mailer , b: !fill Mailer , got: [${paths.map((path) => `'\${self:${path}}'`)}] }`, {
    data: { Mailer },
  })['got'];

test('a reference to an inherited method keeps its instance, and is the same function at each read', () => {
  const [send, again, other, limit] = read('a.send', 'a.send', 'b.send', 'a.send.limit');
  expect([send('hi'), send === again, send === other, send.name, limit]).toEqual([
    'hi from ops',
    true,
    false,
    'send',
    3,
  ]);
});

test('classes, own functions, static methods and what a getter gives keep their identity', () => {
  const [part, own, chosen] = read('a.Part', 'a.own', 'a.chosen');
  expect([part === Part, own === helper, chosen === helper]).toEqual([true, true, true]);
  const source = 'a: !fill { path: Mailer, call: false }\nb: ${self:a.create}';
  expect(loadSync(source, { data: { Mailer } })['b']).toBe(Base.create);
});

test('a reload keeps a call that was given a method', async () => {
  const files = { 'main.yml': 'mailer: !fill Mailer\nworker: !fill:work ["${self:mailer.send}"]' };
  const work = jest.fn((send) => ({ send }));
  const app = await openFile('main.yml', { files, data: { Mailer, work } });
  expect([(await app.reload()).changed, work.mock.calls.length]).toEqual([[], 1]);
});
