// The application's parts. None of them knows how it is configured.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout } from 'node:timers/promises';

export class Counter {
  count = 0;
}

/** Stands for a call to a secret store or another service. */
export async function fetchGreeting(language) {
  await setTimeout(10);
  return { en: 'Hello', fr: 'Bonjour' }[language];
}

export function greet({ greeting, counter }) {
  return () => ({ message: `${greeting}, visitor ${++counter.count}` });
}

export function countVisits({ counter }) {
  return () => ({ visits: counter.count });
}

export class Server {
  #server;
  #address;

  constructor({ host, port, timeout, routes, logger }) {
    this.#address = { host, port };
    this.#server = createServer((request, response) => {
      logger.debug(`${request.method} ${request.url}`);
      const isKnown = Object.hasOwn(routes, request.url);
      response.writeHead(isKnown ? 200 : 404, { 'content-type': 'application/json' });
      response.end(JSON.stringify(isKnown ? routes[request.url]() : { error: 'Not found' }));
    }).setTimeout(timeout);
  }

  async listen() {
    await once(this.#server.listen(this.#address), 'listening');
    return `http://${this.#address.host}:${this.#server.address().port}`;
  }

  async close() {
    await once(this.#server.close(), 'close');
  }
}
