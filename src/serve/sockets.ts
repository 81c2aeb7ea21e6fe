// HTTP and WebSockets on the loopback addresses.

import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { type WebSocket, WebSocketServer } from 'ws';
import { errorCode } from '../diagnostics/error-code';
import { InvalidRequest } from '../simulate/input';
import { Connection } from './connection';
import type { Emulator } from './emulator';
import { type HttpResponse, namespaceOf, refusal } from './http';
import { MAX_MESSAGE_BYTES, MAX_REQUEST_BYTES, MAX_UNREAD_BYTES, TOO_BIG } from './limits';
import { isLocal } from './local';
import { answerHttp } from './routes';

export interface Listening {
  readonly port: number;
  close(): void;
}

const NOT_LOCAL = 'This test server answers only requests whose Host and Origin are local.';
const NO_IPV6 = ['EADDRNOTAVAIL', 'EAFNOSUPPORT', 'EPROTONOSUPPORT'];
const ATTEMPTS_AT_A_FREE_PORT = 10;

/** Undefined if the request is not from this machine's own pages or programs. */
function localUrl({ headers, url = '' }: IncomingMessage): URL | undefined {
  const text = `http://${headers.host}${url}`;
  return isLocal(headers) && url.startsWith('/') && URL.canParse(text) ? new URL(text) : undefined;
}

function describeFault(thrown: unknown): string {
  return `rules-compile itself has failed on a request: ${thrown instanceof Error ? thrown.message : thrown}`;
}

function respond(response: ServerResponse, { status, headers, body }: HttpResponse): void {
  response
    .writeHead(status, { ...headers, 'X-Content-Type-Options': 'nosniff', 'Cache-Control': 'no-store' })
    .end(body);
}

function allowOrigin({ headers }: IncomingMessage, response: ServerResponse): void {
  if (headers.origin === undefined) return;
  response.setHeader('Access-Control-Allow-Origin', headers.origin);
  response.setHeader('Access-Control-Allow-Methods', 'GET, PUT, PATCH, POST, DELETE');
  response.setHeader('Access-Control-Allow-Headers', headers['access-control-request-headers'] ?? '');
  response.setHeader('Access-Control-Expose-Headers', 'ETag');
}

function serveHttp(request: IncomingMessage, response: ServerResponse, emulator: Emulator): void {
  const url = localUrl(request);
  if (!url) {
    emulator.note(`Refused: ${NOT_LOCAL}`);
    respond(response, refusal(403, NOT_LOCAL));
    return;
  }
  allowOrigin(request, response);
  const { method = 'GET', headers } = request;
  const chunks: Buffer[] = [];
  let bytes = 0;
  const answer = (): HttpResponse => {
    if (method === 'OPTIONS') return { status: 204, body: '', headers: {} };
    if (bytes > MAX_REQUEST_BYTES) return refusal(413, TOO_BIG);
    try {
      return answerHttp({ method, url, headers, body: Buffer.concat(chunks).toString() }, emulator);
    } catch (thrown) {
      emulator.note(describeFault(thrown));
      return refusal(500, describeFault(thrown));
    }
  };
  request.on('data', (chunk: Buffer) => {
    bytes += chunk.length;
    if (bytes <= MAX_REQUEST_BYTES) chunks.push(chunk);
  });
  request.on('end', () => respond(response, answer()));
}

function serveSocket(socket: WebSocket, url: URL, emulator: Emulator): void {
  const guarded = (work: () => void): void => {
    try {
      work();
    } catch (thrown) {
      emulator.note(thrown instanceof InvalidRequest ? `Refused: ${thrown.message}` : describeFault(thrown));
      socket.close(1011);
    }
  };
  // `ws` has already closed the socket, with the reason as its code.
  socket.on('error', (error) => emulator.note(`Refused: ${error.message}.`));
  guarded(() => {
    const connection = new Connection(emulator, emulator.namespace(namespaceOf(url)), url.host, (text) => {
      if (socket.bufferedAmount > MAX_UNREAD_BYTES) socket.terminate();
      else socket.send(text);
    });
    socket.on('message', (data) => guarded(() => connection.receive(data.toString())));
    socket.on('close', () => guarded(() => connection.close()));
  });
}

/** Suites say `localhost`, which is either address. Port 0 is one that both have free. */
export async function listen(emulator: Emulator, port: number): Promise<Listening> {
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  const upgrade = (request: IncomingMessage, stream: Duplex, head: Buffer): void => {
    const url = localUrl(request);
    if (url?.pathname === '/.ws') {
      sockets.handleUpgrade(request, stream, head, (socket) => serveSocket(socket, url, emulator));
      return;
    }
    if (!url) emulator.note(`Refused: ${NOT_LOCAL}`);
    stream.on('error', () => stream.destroy());
    stream.end(`HTTP/1.1 ${url ? '404 Not Found' : '403 Forbidden'}\r\nConnection: close\r\n\r\n`, () =>
      stream.destroy(),
    );
  };
  const servers: Server[] = [];
  const open = (host: string, wanted: number): Promise<number> =>
    new Promise((resolve, reject) => {
      const server = createServer((request, response) => serveHttp(request, response, emulator));
      server.on('upgrade', upgrade).on('error', reject);
      server.listen(wanted, host, () => {
        servers.push(server);
        const address = server.address();
        resolve(typeof address === 'object' && address ? address.port : wanted);
      });
    });
  const close = (): void => {
    for (const socket of sockets.clients) socket.terminate();
    for (const server of servers.splice(0)) server.close().closeAllConnections();
  };

  for (let attempt = 1; ; attempt++) {
    const chosen = await open('127.0.0.1', port);
    try {
      await open('::1', chosen);
    } catch (thrown) {
      if (NO_IPV6.includes(errorCode(thrown))) return { port: chosen, close };
      close();
      if (port === 0 && attempt < ATTEMPTS_AT_A_FREE_PORT) continue;
      throw thrown;
    }
    return { port: chosen, close };
  }
}
