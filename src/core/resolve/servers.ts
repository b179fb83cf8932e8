// Closing a Node server. Its own `close` gives no promise, lets a busy keep-alive connection go on for ever, and cuts
// off a response that is still being sent. Servers are known by their shape, so that this file needs no Node module.

/** How often a closing server is searched for idle connections. */
const SWEEP_MS = 20;
/** A connection that has sent nothing is given this many sweeps, as its first request may be on its way. */
const SWEEPS_FOR_SILENT = 10;

interface Emitter {
  prependListener(event: string, listener: (...args: never[]) => void): unknown;
  once(event: string, listener: () => void): unknown;
}

interface Socket extends Emitter {
  readonly bytesRead: number;
  readonly writableLength: number;
  destroy(): void;
}

interface Response extends Emitter {
  readonly headersSent: boolean;
  shouldKeepAlive: boolean;
}

interface Session extends Emitter {
  close(): void;
}

/** A server of `node:net`, `node:tls`, `node:http`, `node:https` or `node:http2`. */
export interface Server extends Emitter {
  readonly listening: boolean;
  getConnections(callback: (error: unknown, count: number) => void): unknown;
  closeIdleConnections?: () => void;
  closeAllConnections?: () => void;
}

export function isServer(value: unknown): value is Server {
  try {
    const { getConnections, prependListener } = Object.getPrototypeOf(value) as Partial<Server>;
    return Boolean(getConnections && prependListener) && typeof (value as Server).listening === 'boolean';
  } catch {
    // It is null or undefined, has no prototype, or is a proxy that throws.
    return false;
  }
}

const tracked = new WeakMap<Server, Connections>();

/** Node does not list a server's connections, so they are known only from the first call of this function. */
export function trackConnections(server: Server): Connections {
  if (!tracked.has(server)) tracked.set(server, new Connections(server));
  return tracked.get(server) as Connections;
}

class Connections {
  private readonly sockets = new Set<Socket>();
  private readonly sessions = new Set<Session>();
  /** Only a connection's last response may end it, as a client can send requests without waiting for the answers. */
  private readonly lastResponses = new WeakMap<Socket, Response>();
  private readonly isHttp2: boolean;
  private isClosing = false;

  constructor(private readonly server: Server) {
    this.isHttp2 = 'updateSettings' in server;
    for (const event of ['connection', 'secureConnection'])
      server.prependListener(event, (socket: Socket) => keepWhileOpen(socket, this.sockets));
    server.prependListener('session', (session: Session) => keepWhileOpen(session, this.sessions));
    // On an HTTP/2 server, a listener for requests would turn on Node's compatibility layer.
    if (this.isHttp2) return;
    server.prependListener('request', ({ socket }: { socket: Socket }, response: Response) => {
      this.lastResponses.set(socket, response);
      if (this.isClosing) response.shouldKeepAlive = false;
    });
  }

  /**
   * Runs the disposer `close`. If that stops the listening, each connection is ended as it becomes idle. With `waits`,
   * the promise is for the end of the last connection, and otherwise only for the disposer.
   */
  async closeWith(close: () => unknown, waits: boolean): Promise<void> {
    const { server } = this;
    const closed = new Promise<void>((resolve) => server.once('close', resolve));
    let sweeps = 0;
    const timer = setInterval(() => server.listening || this.endIdle(++sweeps), SWEEP_MS).unref();
    let drained = Promise.resolve();
    try {
      const outcome = this.withoutIdleClosing(close);
      if (!server.listening) this.askClientsToLeave();
      await outcome;
    } finally {
      const count = await new Promise<number>((resolve) => server.getConnections((_, count) => resolve(count)));
      if (!server.listening && count > 0) drained = closed;
      void drained.then(() => {
        clearInterval(timer);
        this.isClosing = false;
      });
    }
    if (waits) await drained;
  }

  /** For a server that did not close in time. Its connections would keep the process alive. */
  destroyAll(): void {
    if (this.server.listening) return;
    this.server.closeAllConnections?.();
    for (const socket of this.sockets) socket.destroy();
  }

  /** Node's `close` drops idle connections at once. That resets a client which is just sending its next request. */
  private withoutIdleClosing(close: () => unknown): unknown {
    const { server } = this;
    if (!server.closeIdleConnections || Object.hasOwn(server, 'closeIdleConnections')) return close();
    server.closeIdleConnections = () => undefined;
    try {
      return close();
    } finally {
      delete server.closeIdleConnections;
    }
  }

  private askClientsToLeave(): void {
    this.isClosing = true;
    for (const session of this.sessions) session.close();
    for (const socket of this.sockets) {
      const response = this.lastResponses.get(socket);
      if (response && !response.headersSent) response.shouldKeepAlive = false;
    }
  }

  private endIdle(sweeps: number): void {
    const { server, sockets } = this;
    this.askClientsToLeave();
    // Node counts a connection as idle once its response has been written, though it may not have been sent yet.
    if ([...sockets].every(({ writableLength }) => writableLength === 0)) server.closeIdleConnections?.();
    // Only HTTP says when a connection is idle. In another protocol, a silent client may be waiting for the server.
    if (sweeps < SWEEPS_FOR_SILENT || !(server.closeIdleConnections ?? this.isHttp2)) return;
    for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
  }
}

function keepWhileOpen<T extends Emitter>(connection: T, open: Set<T>): void {
  open.add(connection);
  connection.once('close', () => open.delete(connection));
}
