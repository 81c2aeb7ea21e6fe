// Applies edits to the bytes of a file, so that all else stays as it was saved: encoding, byte-order mark and line ends.

import { editsTo } from '../diagnostics/edits';
import type { Edit } from '../diagnostics/problem';
import type { Source } from '../diagnostics/source';
import { utf16OrderOf } from '../syntax/decode';

const isAscii = (code: number | undefined): boolean => code !== undefined && code < 0x80;

/** `source` is what the bytes were decoded to. */
export function splice(bytes: Uint8Array, source: Source, edits: readonly Edit[]): Uint8Array {
  const order = utf16OrderOf(bytes);
  const offsetOf = (at: number): number =>
    order ? bytes.length - 2 * (source.text.length - at) : offsetByAscii(bytes, source.text, at);
  const pieces: Uint8Array[] = [];
  let done = 0;
  for (const { span, text } of editsTo(source, edits)) {
    pieces.push(
      bytes.subarray(done, offsetOf(span.start)),
      order ? inUtf16(text, order === 'le') : new TextEncoder().encode(text),
    );
    done = offsetOf(span.end);
  }
  return Uint8Array.from([...pieces, bytes.subarray(done)].flatMap((piece) => [...piece]));
}

/** In UTF-8 and in Windows-1252, the ASCII bytes are the ASCII characters. An edit begins and ends beside one. */
function offsetByAscii(bytes: Uint8Array, text: string, at: number): number {
  let left = text.slice(0, at).replace(/[^\0-\x7f]/g, '').length;
  let offset = 0;
  for (; left > 0; offset++) left -= Number(isAscii(bytes[offset]));
  if (!isAscii(text.codePointAt(at - 1))) while (offset < bytes.length && !isAscii(bytes[offset])) offset++;
  return offset;
}

function inUtf16(text: string, isLittle: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let at = 0; at < text.length; at++) view.setUint16(2 * at, text.charCodeAt(at), isLittle);
  return new Uint8Array(view.buffer);
}
