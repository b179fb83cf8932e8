// The application's parts. None of them knows how it is configured.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import type { Logger } from 'winston';

type Route = () => object;

export class Counter {
  count = 0;
}

/** Stands for a call to a secret store or another service. */
export async function fetchGreeting(language: 'en' | 'fr'): Promise<string> {
  await setTimeout(10);
  return { en: 'Hello', fr: 'Bonjour' }[language];
}

export function greet({ greeting, counter }: { greeting: string; counter: Counter }): Route {
  return () => ({ message: `${greeting}, visitor ${++counter.count}` });
}

export function countVisits({ counter }: { counter: Counter }): Route {
  return () => ({ visits: counter.count });
}

/** Stands between the listener and the routes, so that those can change while it goes on listening. */
export class Router {
  current?: { routes: Record<string, Route>; logger: Logger };

  handle({ method, url = '' }: IncomingMessage, response: ServerResponse): void {
    const { routes = {}, logger } = this.current ?? {};
    logger?.debug(`${method} ${url}`);
    const isKnown = Object.hasOwn(routes, url);
    response.writeHead(isKnown ? 200 : 404, { 'content-type': 'application/json' });
    response.end(JSON.stringify(isKnown ? routes[url]() : { error: 'Not found' }));
  }
}

/** It gives Node's own server, which yaml-fill closes after the running requests have been answered. */
export async function listen(options: {
  host: string;
  port: number;
  timeout: number;
  router: Router;
}): Promise<Server> {
  const { host, port, timeout, router } = options;
  const server = createServer((request, response) => router.handle(request, response)).setTimeout(timeout);
  await once(server.listen({ host, port }), 'listening');
  return server;
}

export function urlOf(server: Server): string {
  const { address, port } = server.address() as AddressInfo;
  return `http://${address}:${port}`;
}
