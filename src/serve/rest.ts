// The REST API for data.

import { InvalidRequest, isRecord, readPath } from '../simulate/input';
import { type DataNode, toPlain } from '../simulate/store';
import { type Caller, OWNER, readAuth, userOfToken } from './caller';
import { hashOf, withPriorities } from './export';
import { type HttpRequest, type HttpResponse, isFromOwner, JSON_TYPE, parseSent, refusal } from './http';
import type { Namespace } from './namespace';
import { pushKey } from './push-key';
import { isFiltered, readRestQuery } from './selection';

const DENIED = refusal(401, 'Permission denied');

/** Undefined for a token that cannot be read. */
function callerOf(request: HttpRequest): Caller | undefined {
  const { searchParams } = request.url;
  const token = searchParams.get('auth');
  if (token !== null) return userOfToken(token);
  if (!isFromOwner(request)) return null;
  const override = searchParams.get('auth_variable_override');
  return override === null ? OWNER : readAuth(parseSent(override, 'auth_variable_override'));
}

function etagOf(node: DataNode | undefined): string {
  return hashOf(node) || 'null_etag';
}

function shallow(node: DataNode | undefined): unknown {
  return node?.children ? Object.fromEntries(Array.from(node.children.keys(), (key) => [key, true])) : toPlain(node);
}

class Exchange {
  private readonly parameters: URLSearchParams;

  constructor(
    private readonly request: HttpRequest,
    private readonly namespace: Namespace,
    private readonly caller: Caller,
    private readonly path: string,
  ) {
    this.parameters = request.url.searchParams;
  }

  answer(method: string): HttpResponse {
    if (method === 'GET') return this.get();
    if (method === 'DELETE') return this.put(null);
    if (!['PUT', 'PATCH', 'POST'].includes(method)) return refusal(405, 'Use GET, PUT, PATCH, POST or DELETE.');
    const value = parseSent(this.request.body, 'The body');
    if (method === 'PUT') return this.put(value);
    if (this.request.headers['if-match']) throw new InvalidRequest('Only PUT and DELETE take if-match.');
    return method === 'PATCH' ? this.patch(value) : this.post(value);
  }

  private get(): HttpResponse {
    if (this.request.headers.accept?.includes('text/event-stream'))
      return refusal(501, 'This server does not stream over REST. Listen with an SDK.');
    const keys = readPath(this.path, 'write');
    const wantsPriority = keys.at(-1) === '.priority';
    if (wantsPriority) keys.pop();
    const selection = readRestQuery((name) => {
      const text = name === '' ? null : this.parameters.get(name);
      return text === null ? undefined : parseSent(text, name);
    });
    const isShallow = this.parameters.get('shallow') === 'true';
    if (isShallow && isFiltered(selection)) throw new InvalidRequest('A shallow read cannot have a query.');
    const verdict = this.namespace.checkRead(this.caller, keys, selection);
    if (!verdict.allowed) return DENIED;
    if (verdict.missingIndex) return refusal(400, verdict.missingIndex);
    const node = this.namespace.stored(keys, selection);
    return this.success(wantsPriority ? (node?.priority ?? null) : isShallow ? shallow(node) : this.shown(node), node);
  }

  private put(value: unknown): HttpResponse {
    const expected = this.request.headers['if-match'];
    const write = { kind: 'set', path: this.path, value } as const;
    if (expected !== undefined && expected !== etagOf(this.stored(this.path))) {
      // The answer holds the stored value, so it is a read.
      const current = this.get();
      const headers = { ...current.headers, ETag: etagOf(this.stored(this.path)) };
      return current.status < 300 ? { ...current, status: 412, headers } : current;
    }
    if (!this.namespace.write(this.caller, write)) return DENIED;
    return this.success(this.echo(this.path, value), this.stored(this.path));
  }

  private patch(value: unknown): HttpResponse {
    if (!this.namespace.write(this.caller, { kind: 'update', path: this.path, value })) return DENIED;
    const entries = Object.entries(isRecord(value) ? value : {});
    return this.success(
      Object.fromEntries(entries.map(([key, sent]) => [key, this.echo(`${this.path}/${key}`, sent)])),
    );
  }

  private post(value: unknown): HttpResponse {
    const name = pushKey();
    const path = `${this.path.replace(/\/$/, '')}/${name}`;
    return this.namespace.write(this.caller, { kind: 'set', path, value }) ? this.success({ name }) : DENIED;
  }

  /** What was written, with server values filled in. */
  private echo(path: string, sent: unknown): unknown {
    return readPath(path, 'write').at(-1) === '.priority' ? sent : this.shown(this.stored(path));
  }

  private stored(path: string): DataNode | undefined {
    return this.namespace.stored(readPath(path, 'write'));
  }

  private shown(node: DataNode | undefined): unknown {
    return this.parameters.get('format') === 'export' ? withPriorities(node) : toPlain(node);
  }

  private success(value: unknown, node?: DataNode): HttpResponse {
    const print = this.parameters.get('print');
    const headers = { ...JSON_TYPE, ...(this.request.headers['x-firebase-etag'] === 'true' && { ETag: etagOf(node) }) };
    if (print === 'silent') return { status: 204, body: '', headers };
    return { status: 200, body: JSON.stringify(value, null, print === 'pretty' ? 2 : undefined), headers };
  }
}

export function answerRest(request: HttpRequest, namespace: Namespace, path: string): HttpResponse {
  const caller = callerOf(request);
  if (caller === undefined) return refusal(401, 'Could not parse auth token.');
  const override = request.headers['x-http-method-override'] ?? request.url.searchParams.get('x-http-method-override');
  const method = request.method === 'POST' && typeof override === 'string' ? override.toUpperCase() : request.method;
  return new Exchange(request, namespace, caller, path).answer(method);
}
