import { delay } from './project';

/** A data map whose functions make things that can be closed, with a log of what happens to them. */
export function things() {
  const log: string[] = [];
  const ports = new Set();
  const thing = (name, more = {}) => ({
    name,
    ...more,
    async end() {
      await delay(0);
      log.push(`close ${name}`);
    },
  });
  const data = {
    async make(name, ...uses) {
      if (name === 'bad') throw new Error('no such thing');
      log.push(`make ${name}`);
      return thing(name, { uses });
    },
    listen(port, ...uses) {
      if (ports.has(port)) throw new Error(`port ${port} is in use`);
      ports.add(port);
      log.push(`listen ${port}`);
      return { port, uses, socket: new Map(), stop: () => ports.delete(port) && log.push(`stop ${port}`) };
    },
  };
  const options = { data, dispose: { make: 'end', listen: (server) => server.stop() }, exclusive: ['listen'] };
  return { data, options, ports, taken: () => log.splice(0) };
}

/** Waits for something that a watcher is to bring about. */
export async function eventually(expectation) {
  for (let tries = 500; ; tries--) {
    try {
      return await expectation();
    } catch (error) {
      if (tries === 0) throw error;
      await delay(20);
    }
  }
}
