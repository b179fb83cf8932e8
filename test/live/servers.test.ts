// Closing Node's own servers, on loopback, with real clients.
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import net from 'node:net';
import { openFile } from '../../src';
import { delay, gate } from '../support/project';
import { eventually } from '../support/things';

const cleanUps = [];
afterEach(() => cleanUps.splice(0).forEach((cleanUp) => cleanUp()));

/** A server that uses a pool. `handle` gets the pool and then the arguments of the server's own listener. */
async function served(closing, handle, { create = http.createServer as (listener) => net.Server, ...more } = {}) {
  const files = { 'main.yml': 'pool: !fill:pool [1]\nserver: !fill:listen ["${self:pool}"]' };
  let port = 0;
  const data = {
    pool: (version) => ({ version, isOpen: true }),
    async listen(pool) {
      const server = create((...args) => handle(pool, ...args));
      await once(server.listen(port, '127.0.0.1'), 'listening');
      ({ port } = server.address() as net.AddressInfo);
      return server;
    },
  };
  const dispose = { listen: closing, pool: (pool) => (pool.isOpen = false) };
  const app = await openFile('main.yml', { files, data, dispose, exclusive: ['listen'], ...more });
  const agent = new http.Agent({ keepAlive: true });
  cleanUps.push(() => agent.destroy());
  const request = () =>
    new Promise<http.IncomingMessage>((resolve, reject) =>
      http.get({ host: '127.0.0.1', port, agent }, resolve).on('error', reject),
    );
  const connect = async () => {
    const socket = net.connect(port, '127.0.0.1').on('error', () => undefined);
    cleanUps.push(() => socket.destroy());
    await once(socket, 'connect');
    return socket;
  };
  return { app, files, port, request, connect, get: async () => textOf(await request()) };
}

const textOf = async (stream) => Buffer.concat(await stream.toArray()).toString();

describe.each([
  ['true', true],
  ['a method', 'close'],
  ['a function', (server) => once(server.close(), 'close')],
])('with %s in dispose', (_, closing) => {
  test('a reload ends under busy keep-alive clients, and no request meets a closed pool', async () => {
    const { app, files, get } = await served(closing, async (pool, _, response) => {
      await delay(10);
      response.end(pool.isOpen ? `pool ${pool.version}` : 'closed');
    });
    const answers = new Set();
    const client = async () => {
      for (let count = 0; count < 2000 && !answers.has('pool 2'); count++)
        answers.add(await get().catch(({ code }) => delay(5, code)));
    };
    const clients = Promise.all([1, 2, 3, 4].map(client));
    await eventually(() => expect(answers).toContain('pool 1'));
    files['main.yml'] = files['main.yml'].replace('[1]', '[2]');
    await app.reload();
    await clients;
    await app.close();
    expect([answers.has('pool 2'), answers.has('closed')]).toEqual([true, false]);
  });

  test('close waits for a running request, and not for idle or silent connections', async () => {
    const [started, slow] = [gate(), gate()];
    let requests = 0;
    const { app, get, request, connect } = await served(closing, async (pool, _, response) => {
      if (++requests === 3) await (started.open(), slow.promise);
      response.end(String(pool.isOpen));
    });
    await Promise.all([get(), get()]);
    const silent = await connect();
    const running = request();
    await started.promise;
    const closed = app.close();
    await once(silent.resume(), 'close');
    slow.open();
    const response = await running;
    expect([await textOf(response), response.headers.connection]).toEqual(['true', 'close']);
    await closed;
    expect(app.value['pool'].isOpen).toBe(false);
  });
});

test('a large response to a slow client is not cut off', async () => {
  const size = 30_000_000;
  const { app, request } = await served(true, (_, __, response) => response.end(Buffer.alloc(size)));
  const response = await request();
  const closed = app.close();
  await delay(100);
  expect((await textOf(response)).length).toBe(size);
  await closed;
});

test('after the timeout, a request that never ends is dropped and the pool is closed', async () => {
  const [started, onWarning] = [gate(), jest.fn()];
  const { app, get } = await served('close', () => started.open(), { timeout: 1000, onWarning } as object);
  const answer = get().catch(({ code }) => code);
  await started.promise;
  await app.close();
  expect([await answer, app.value['pool'].isOpen]).toEqual(['ECONNRESET', false]);
  expect(onWarning.mock.calls).toMatchObject([[{ code: 'DISPOSE_FAILED', path: 'server' }]]);
});

test('an HTTP/2 session ends after its running stream', async () => {
  const [started, slow] = [gate(), gate()];
  const handle = (pool, _, response) => (started.open(), slow.promise.then(() => response.end(String(pool.isOpen))));
  const { app, port } = await served('close', handle, { create: http2.createServer });
  const session = http2.connect(`http://127.0.0.1:${port}`);
  cleanUps.push(() => session.destroy());
  const answer = textOf(session.request());
  await started.promise;
  const closed = app.close();
  await delay(50).then(slow.open);
  expect(await answer).toBe('true');
  await closed;
});

test('a TCP server is waited for until its clients have left', async () => {
  const accepted = gate();
  const { app, connect } = await served('close', (_, socket) => accepted.open(socket.resume()), {
    create: net.createServer,
  });
  const socket = await connect();
  await accepted.promise;
  const closed = app.close();
  await delay(300);
  expect([app.value['pool'].isOpen, socket.destroyed]).toEqual([true, false]);
  socket.end();
  await closed;
});

test('a disposer that leaves the server listening is not kept waiting', async () => {
  const { app, get } = await served(
    () => undefined,
    (_, __, response) => response.end('up'),
  );
  await get();
  await app.close();
  expect(await get()).toBe('up');
  app.value['server'].close();
});

test('a function that does not wait is not waited for, and the connections still end', async () => {
  const [started, slow] = [gate(), gate()];
  const handle = (_, __, response) => (started.open(), slow.promise.then(() => response.end('late')));
  const { app, get } = await served((server) => server.close(), handle);
  const answer = get();
  await started.promise;
  await app.close();
  slow.open();
  expect((await Promise.all([answer, once(app.value['server'], 'close')]))[0]).toBe('late');
});
