// Random graphs of calls, edited at random, with calls that fail, are slow or time out, and loads that are aborted.
import fc from 'fast-check';
import { openFile } from '../../src';
import { delay } from '../support/project';
import { seeded } from '../support/random';

const SIZE = 6;
const TIMEOUT = 100;

/** The ways in which a call is given the one at another key. An exclusive object's `fd` is the same each time. */
const ROUTES = {
  reference: (key) => `'\${self:${key}}'`,
  merge: (key) => `{ <<: '\${self:${key}}' }`,
  concat: (key) => `!concat ['\${self:${key}.list}']`,
  number: (key) => `'\${self:${key}.fd}'`,
};

const call = fc.record({
  kind: fc.constantFrom('closable', 'closable', 'exclusive', 'plain'),
  version: fc.nat(2),
  takes: fc.constantFrom(0, 0, 5, 30),
  uses: fc.array(fc.record({ at: fc.nat(SIZE - 1), route: fc.constantFrom(...Object.keys(ROUTES)) }), { maxLength: 2 }),
});
const graphs = fc.array(call, { minLength: SIZE, maxLength: SIZE });
const step = fc.record({
  at: fc.nat(SIZE - 1),
  action: fc.constantFrom('edit', 'edit', 'edit', 'refresh'),
  call,
  trouble: fc.constantFrom('', '', '', 'fail', 'timeout', 'verify', 'syntax'),
});

const usesOf = (graph, at) => graph[at].uses.filter((use) => use.at < at);
const dependsOn = (graph, at, other) =>
  at === other || usesOf(graph, at).some((use) => dependsOn(graph, use.at, other));

function textOf(graph, trouble = '', at = 0) {
  const lines = graph.map(({ kind, version, takes }, key) => {
    const uses = usesOf(graph, key).map((use) => ROUTES[use.route](`k${use.at}`));
    return `k${key}: !fill:${kind} [${[key, version, takes, ...uses].join(', ')}]`;
  });
  const extra = { fail: `!fill:fail ['\${self:k${at}}']`, timeout: `!fill:late ['\${self:k${at}}']`, syntax: '*nope' };
  return [...lines.reverse(), `trouble: ${extra[trouble] ?? trouble}`].join('\n');
}

/** A data map that notes each breach of the rules. */
function world() {
  const [open, ran, breaches] = [new Set<ReturnType<typeof make>>(), [], []];
  const exclusiveAt = (key) => [...open].find((one) => one.kind === 'exclusive' && one.key === key);
  const usedIn = (arg) => {
    if (typeof arg !== 'number') return (Array.isArray(arg) ? arg[0] : arg.token).owner();
    return arg < SIZE ? undefined : (exclusiveAt(arg - SIZE) ?? void breaches.push('was given a closed descriptor'));
  };
  class Token {
    constructor(readonly owner) {}
  }
  const within = (made) => made.used().flatMap((one) => [one, ...within(one)]);
  const isClosed = (made) => made.kind !== 'plain' && !open.has(made);

  function make(kind, key, version, args) {
    const used = args.map(usedIn).filter(Boolean);
    const token = new Token(() => made);
    const made = {
      kind,
      key,
      version,
      token,
      list: [token],
      fd: kind === 'exclusive' ? SIZE + key : key,
      used: () => used,
    };
    if (within(made).some(isClosed)) breaches.push(`k${key} was given a closed object`);
    if (kind === 'exclusive' && exclusiveAt(key)) breaches.push(`k${key} exists twice`);
    ran.push(key);
    return made;
  }
  // An object counts as open from the start of its call, so what it uses must outlive a call that is still running.
  const maker =
    (kind) =>
    (key, version, takes, ...args) => {
      const made = make(kind, key, version, args);
      if (kind !== 'plain') open.add(made);
      return takes === 0 ? made : delay(takes, made);
    };
  async function close(made) {
    await delay(made.version);
    if (!open.delete(made)) breaches.push(`k${made.key} was closed twice`);
    if ([...open].some((one) => within(one).includes(made))) breaches.push(`k${made.key} was closed before its user`);
  }
  const data = {
    ...Object.fromEntries(['closable', 'exclusive', 'plain'].map((kind) => [kind, maker(kind)])),
    fail: () => delay(10).then(() => Promise.reject(new Error('no'))),
    late: () => maker('closable')(-1, 0, 3 * TIMEOUT),
  };
  const options = {
    data,
    dispose: { closable: close, exclusive: close, late: close },
    exclusive: ['exclusive'],
    timeout: TIMEOUT,
    onWarning: ({ message }) => breaches.push(message),
    verify: ({ trouble }) => (trouble === 'verify' ? data.fail() : undefined),
  };
  return { options, open, ran, breaches, isClosed };
}

/** Lets all time pass, and gives the value of a promise or its error. */
async function settled(promise) {
  const outcome = promise.then(
    (value) => ({ value }),
    (error) => ({ error }),
  );
  await jest.runAllTimersAsync();
  return outcome;
}

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

test('after any reload, the program holds what a fresh load would share, and all else was closed once, in order', () =>
  fc.assert(
    fc.asyncProperty(graphs, fc.array(step, { maxLength: 6 }), async (first, steps) => {
      const { options, open, ran, breaches, isClosed } = world();
      const files = { 'main.yml': textOf(first) };
      let held;
      const onChange = ({ value }) => (held = value);
      const { value: app } = await settled(openFile('main.yml', { ...options, files, onChange } as never));
      held = app.value;

      let good = first;
      for (const { at, action, call, trouble } of steps) {
        const graph = action === 'edit' ? good.with(at, call) : good;
        files['main.yml'] = textOf(graph, trouble, at);
        ran.length = 0;
        const { error } = await settled(app.reload({ refresh: action === 'refresh' ? [`k${at}`] : [] }));
        expect(error?.code).toBe(
          { fail: 'CALL_FAILED', verify: 'CALL_FAILED', timeout: 'TIMEOUT', syntax: 'SYNTAX' }[trouble],
        );
        if (!error) {
          good = graph;
          expect(ran.filter((key) => !dependsOn(graph, key, at))).toEqual([]);
          expect([action === 'edit' || ran.includes(at), new Set(ran).size]).toEqual([true, ran.length]);
        }

        const objects = good.map((_, key) => app.value[`k${key}`]);
        for (const [key, made] of objects.entries()) {
          const wanted = usesOf(good, key).filter((use) => use.route !== 'number' || good[use.at].kind === 'exclusive');
          expect([made.kind, made.version]).toEqual([good[key].kind, good[key].version]);
          expect(made.used().map((one) => objects.indexOf(one))).toEqual(wanted.map((use) => use.at));
          expect([isClosed(made), held[`k${key}`] === made]).toEqual([false, true]);
        }
        expect(open.size).toBe(good.filter(({ kind }) => kind !== 'plain').length);
      }
      await settled(app.close());
      expect([breaches, open.size]).toEqual([[], 0]);
    }),
    seeded(60),
  ));

test('a load that is aborted at any moment closes all that it made, once and in order', () =>
  fc.assert(
    fc.asyncProperty(graphs, fc.nat(70), fc.constantFrom('', 'fail', 'verify'), async (graph, moment, trouble) => {
      const { options, open, breaches } = world();
      const stop = new AbortController();
      setTimeout(() => stop.abort('stop'), moment);
      const files = { 'main.yml': textOf(graph, trouble) };
      const { value: app } = await settled(openFile('main.yml', { ...options, files, signal: stop.signal } as never));
      if (app) await settled(app.close());
      expect([breaches, open.size]).toEqual([[], 0]);
    }),
    seeded(400),
  ));
