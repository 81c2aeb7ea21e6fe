// The conversation with one SDK over its socket.

import { randomUUID } from 'node:crypto';
import { InvalidRequest, isRecord } from '../simulate/input';
import { Client, type Reply } from './client';
import type { Emulator } from './emulator';
import { TOO_BIG } from './limits';
import type { Namespace } from './namespace';
import { type Message, Pieces } from './pieces';

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export class Connection {
  private readonly pieces = new Pieces();
  private readonly client: Client;

  constructor(
    private readonly emulator: Emulator,
    namespace: Namespace,
    host: string,
    private readonly sendText: (text: string) => void,
  ) {
    this.client = new Client(namespace, (action, body) => this.send('d', { a: action, b: body }));
    this.send('c', { t: 'h', d: { ts: Date.now(), v: '5', h: host, s: randomUUID() } });
  }

  receive(piece: string): void {
    const message = this.pieces.add(piece);
    if (message?.isTooBig) this.refuseTooBig(message);
    else if (message) this.handle(parse(message.text));
  }

  close(): void {
    this.client.leave();
  }

  private handle(message: unknown): void {
    const { t: layer, d: content } = isRecord(message) ? message : { t: undefined, d: undefined };
    if (layer === 'c' && isRecord(content)) {
      if (content.t === 'p') this.send('c', { t: 'o', d: null });
    } else if (layer === 'd' && isRecord(content) && typeof content.r === 'number')
      this.reply(content.r, this.answer(content.a, content.b));
    else this.complain('The message is not a request of the Realtime Database protocol.');
  }

  private answer(action: unknown, body: unknown): Reply {
    try {
      if (typeof action !== 'string' || !isRecord(body))
        throw new InvalidRequest('A request must have an action and a body.');
      return this.client.request(action, body);
    } catch (thrown) {
      if (!(thrown instanceof InvalidRequest)) throw thrown;
      this.emulator.note(`Refused: ${thrown.message}`);
      return { status: 'invalid_request', payload: thrown.message };
    }
  }

  /** Without a reply to its number, a client would wait for ever. */
  private refuseTooBig({ text }: Message): void {
    const number = /"r":\s*(\d{1,15})/.exec(text.slice(0, 100))?.[1];
    if (number === undefined) this.complain(TOO_BIG);
    else {
      this.emulator.note(`Refused: ${TOO_BIG}`);
      this.reply(Number(number), { status: 'write_too_big', payload: TOO_BIG });
    }
  }

  private complain(reason: string): void {
    this.emulator.note(`Refused: ${reason}`);
    this.send('c', { t: 'e', d: reason });
  }

  private reply(number: number, { status, payload }: Reply): void {
    this.send('d', { r: number, b: { s: status, d: payload } });
  }

  private send(layer: 'c' | 'd', content: unknown): void {
    this.sendText(JSON.stringify({ t: layer, d: content }));
  }
}
