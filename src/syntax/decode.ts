// Turns the bytes of a file into its text, whichever encoding it was saved in.

import type { Reporter } from '../diagnostics/reporter';
import { Source } from '../diagnostics/source';

/** What Windows-1252 has at 0x80 to 0x9f. Node's own decoder confuses that range with Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const SAVE_AS_UTF8 = 'Save the file as UTF-8.';

/** The text of a file, however it was saved. Undefined, with an error, if it cannot be read for certain. */
export function decode(name: string, content: string | Uint8Array, reporter: Reporter): Source | undefined {
  const decoded = typeof content === 'string' ? { text: content } : decodeBytes(content);
  const source = new Source(name, decoded.text.replace(/^\ufeff+/, ''));
  const nul = source.text.indexOf('\0');
  const refusal =
    decoded.refusal ??
    (nul < 0 ? undefined : 'This is not text in one encoding: it is a binary file, or joins UTF-8 and UTF-16.');
  if (refusal) {
    reporter.error({ code: 'encoding', span: source.span(Math.max(0, nul)), message: refusal, help: SAVE_AS_UTF8 });
    return undefined;
  }
  if (decoded.firstGuess !== undefined) {
    const start = decoded.firstGuess - (decoded.text.length - source.text.length);
    const message = `This file is not UTF-8, so it was read as Windows-1252, which gives \`${source.text[start]}\` here.`;
    reporter.warning({ code: 'encoding', span: source.span(start, start + 1), message, help: SAVE_AS_UTF8 });
  }
  return source;
}

interface Decoded {
  readonly text: string;
  readonly refusal?: string;
  /** The offset of the first character that came from Windows-1252. */
  readonly firstGuess?: number | undefined;
}

function decodeBytes(bytes: Uint8Array): Decoded {
  // The library's callers may not be type-checked.
  if (!ArrayBuffer.isView(bytes)) return { text: '', refusal: 'This is neither a string nor a Uint8Array.' };
  const [first, second, third, fourth] = bytes;
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0)) {
    return { text: '', refusal: 'This file is UTF-32 or binary, which cannot be read.' };
  }
  const order = utf16OrderOf(bytes);
  if (order) {
    const text = strictly(`utf-16${order}`, bytes);
    return text === undefined
      ? { text: '', refusal: 'This file begins as UTF-16, but is cut short or mixed with another encoding.' }
      : { text };
  }
  const text = strictly('utf-8', bytes);
  return text === undefined ? decodeLegacy(bytes) : { text };
}

/** Undefined if it is not UTF-16. Without a byte-order mark, that shows in the zero byte of the first character. */
export function utf16OrderOf([first, second]: Uint8Array): 'le' | 'be' | undefined {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'be' : undefined;
}

function strictly(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Run by run, since a file that was pasted together can hold both UTF-8 and Windows-1252. */
function decodeLegacy(bytes: Uint8Array): Decoded {
  let text = '';
  let firstGuess: number | undefined;
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    const isHigh = (bytes[start] ?? 0) >= 0x80;
    while (end < bytes.length && (bytes[end] ?? 0) >= 0x80 === isHigh) end++;
    const run = bytes.subarray(start, end);
    const valid = strictly('utf-8', run);
    if (valid === undefined) firstGuess ??= text.length;
    text += valid ?? Array.from(run, (byte) => WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte)).join('');
  }
  return { text, firstGuess };
}
