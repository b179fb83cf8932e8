import {
  createConnection,
  ErrorCodes,
  Message,
  StreamMessageWriter,
  type Connection,
  type ResponseMessage,
} from 'vscode-languageserver/node';

type State = 'new' | 'running' | 'shut down';

/**
 * A connection on the standard streams that serves only between `initialize` and `shutdown`, as the protocol asks.
 * At other times a request gets an error, and a notification is dropped.
 */
export function connect(): Connection {
  const writer = new StreamMessageWriter(process.stdout);
  let state: State = 'new';
  // The overloads take two streams or a reader and a writer. Only a stream makes the process end with its input.
  return createConnection(process.stdin, writer as unknown as NodeJS.WritableStream, {
    messageStrategy: {
      handleMessage(message, next) {
        if (Message.isRequest(message)) {
          const error = refusalOf(message.method, state);
          if (error) return writer.write({ jsonrpc: '2.0', id: message.id, error } as ResponseMessage);
          state = message.method === 'shutdown' ? 'shut down' : 'running';
        }
        const isDropped = Message.isNotification(message) && state !== 'running' && message.method !== 'exit';
        return isDropped ? undefined : next(message);
      },
    },
  });
}

function refusalOf(method: string, state: State): ResponseMessage['error'] {
  if (state === 'shut down') return { code: ErrorCodes.InvalidRequest, message: 'The server has been shut down.' };
  if (state === 'new' && method !== 'initialize')
    return { code: ErrorCodes.ServerNotInitialized, message: 'The first request must be "initialize".' };
  if (state === 'running' && method === 'initialize')
    return { code: ErrorCodes.InvalidRequest, message: 'The server is initialized already.' };
  return undefined;
}
