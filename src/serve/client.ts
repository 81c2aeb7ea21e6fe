// What one SDK asks of its database: signing in, reads, listeners, writes and transactions.

import { quoteKey } from '../rules/keys';
import { InvalidRequest, readPath, showPath } from '../simulate/input';
import { type Caller, OWNER, readAuth, userOfToken } from './caller';
import { hashOf, withPriorities } from './export';
import { Listener } from './listener';
import type { Namespace, Write } from './namespace';
import { withoutPath } from './on-disconnect';
import { EVERYTHING, readSocketQuery } from './selection';

export interface Reply {
  readonly status: string;
  readonly payload: unknown;
}

type Body = Record<string, unknown>;

const OK: Reply = { status: 'ok', payload: {} };

/** `assertFails` looks for these words, so no other reply may hold them. */
const DENIED: Reply = { status: 'permission_denied', payload: 'Permission denied' };

function pathOf(body: Body): string {
  if (typeof body.p !== 'string') throw new InvalidRequest('The request has no path.');
  return body.p;
}

function writeOf(kind: Write['kind'], body: Body): Write {
  return { kind, path: pathOf(body), value: body.d };
}

/** A tag tells a query's listener from the others at its path. */
function nameOfListener(body: Body): string {
  if (body.t !== undefined && typeof body.t !== 'number')
    throw new InvalidRequest("A listener's tag must be a number.");
  return `${body.t ?? ''}${showPath(readPath(pathOf(body), 'read'))}`;
}

export class Client {
  private caller: Caller = null;
  private readonly listeners = new Map<string, Listener>();
  private lastWrites: Write[] = [];

  constructor(
    private readonly namespace: Namespace,
    private readonly push: (action: string, body: Body) => void,
  ) {}

  request(action: string, body: Body): Reply {
    switch (action) {
      case 's':
      case 'appcheck':
      case 'unappeck':
        return OK;
      case 'auth':
      case 'gauth':
        return this.signIn(body, action === 'gauth');
      case 'unauth':
        return this.become(null);
      case 'g':
        return this.get(body);
      case 'q':
        return this.listen(body);
      case 'n':
        this.unlisten(nameOfListener(body));
        return OK;
      case 'p':
        return this.staleness(body) ?? this.write(writeOf('set', body));
      case 'm':
        return this.write(writeOf('update', body));
      case 'o':
      case 'om':
        return this.writeOnLeaving(writeOf(action === 'o' ? 'set' : 'update', body));
      case 'oc':
        this.lastWrites = withoutPath(this.lastWrites, pathOf(body));
        return OK;
      default:
        throw new InvalidRequest(`There is no action ${quoteKey(action)}.`);
    }
  }

  leave(): void {
    for (const name of this.listeners.keys()) this.unlisten(name);
    for (const write of this.lastWrites.splice(0)) {
      try {
        this.namespace.write(this.caller, write, 'An onDisconnect write is dropped.');
      } catch (thrown) {
        // An increment can overflow by now, and nobody is left to tell.
        if (!(thrown instanceof InvalidRequest)) throw thrown;
      }
    }
  }

  private signIn({ cred, authvar, noauth }: Body, mayBeOwner: boolean): Reply {
    if (typeof cred !== 'string') throw new InvalidRequest('The request has no token.');
    const user = userOfToken(cred);
    if (user !== undefined) return this.become(user);
    if (!mayBeOwner) return { status: 'invalid_token', payload: 'The token is not a JWT.' };
    return this.become(noauth === true ? null : authvar === undefined ? OWNER : readAuth(authvar));
  }

  private become(caller: Caller): Reply {
    this.caller = caller;
    this.namespace.cancelDenied(this.listeners.values(), 'A listener is cancelled by a change of user.');
    return OK;
  }

  private get(body: Body): Reply {
    const [keys, selection] = [readPath(pathOf(body), 'read'), readSocketQuery(body.q)];
    const verdict = this.namespace.checkRead(this.caller, keys, selection);
    if (!verdict.allowed) return DENIED;
    if (verdict.missingIndex) return { status: 'failed', payload: verdict.missingIndex };
    return { status: 'ok', payload: withPriorities(this.namespace.stored(keys, selection)) };
  }

  private listen(body: Body): Reply {
    const name = nameOfListener(body);
    const keys = readPath(pathOf(body), 'read');
    const { q: query, t: tag } = body;
    const p = keys.join('/');
    const listener = new Listener(keys, readSocketQuery(query), {
      caller: () => this.caller,
      replace: (d) => this.push('d', { p, d, t: tag }),
      merge: (d) => this.push('m', { p, d, t: tag }),
      cancel: () => {
        this.listeners.delete(name);
        this.push('c', { p, q: query === undefined ? undefined : [query] });
      },
    });
    this.unlisten(name);
    const verdict = this.namespace.listen(listener);
    if (!verdict.allowed) return DENIED;
    this.listeners.set(name, listener);
    return verdict.missingIndex ? { status: 'ok', payload: { w: ['no_index'] } } : OK;
  }

  private unlisten(name: string): void {
    const listener = this.listeners.get(name);
    if (listener) this.namespace.unlisten(listener);
    this.listeners.delete(name);
  }

  /** A transaction's write names the data that it started from. One that cannot read could never catch up. */
  private staleness(body: Body): Reply | undefined {
    if (body.h === undefined) return undefined;
    const keys = readPath(pathOf(body), 'read');
    if (body.h === hashOf(this.namespace.stored(keys))) return undefined;
    const occasion = 'A transaction must read the data that it changes.';
    const { allowed } = this.namespace.checkRead(this.caller, keys, EVERYTHING, occasion);
    return allowed ? { status: 'datastale', payload: 'Transaction hash does not match' } : DENIED;
  }

  private write(write: Write): Reply {
    return this.namespace.write(this.caller, write) ? OK : DENIED;
  }

  private writeOnLeaving(write: Write): Reply {
    if (!this.namespace.checkWrite(this.caller, write)) return DENIED;
    this.lastWrites.push(write);
    return OK;
  }
}
