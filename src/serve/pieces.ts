// Joins the pieces into which a client cuts a long message.

import { MAX_MESSAGE_BYTES } from './limits';

/** Of a message that is too big, only the start is kept. */
export interface Message {
  readonly text: string;
  readonly isTooBig: boolean;
}

export class Pieces {
  private awaited = 0;
  private pieces: string[] = [];
  private bytes = 0;

  /** Undefined until a message is complete. */
  add(piece: string): Message | undefined {
    // A number between messages counts the pieces of the next. Zero only keeps the connection alive.
    if (this.awaited === 0 && /^\d{1,6}$/.test(piece)) {
      this.awaited = Number(piece);
      return undefined;
    }
    this.bytes += Buffer.byteLength(piece);
    const isTooBig = this.bytes > MAX_MESSAGE_BYTES;
    if (!isTooBig || this.pieces.length === 0) this.pieces.push(piece);
    if (this.awaited > 0 && --this.awaited > 0) return undefined;
    const text = isTooBig ? (this.pieces[0] ?? '') : this.pieces.join('');
    this.pieces = [];
    this.bytes = 0;
    return { text, isTooBig };
  }
}
