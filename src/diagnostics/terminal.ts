// How text is coloured and made safe for a terminal.

import type { Severity } from './problem';

export type Palette = Readonly<Record<Severity | 'note' | 'success' | 'strong', (text: string) => string>>;

const unchanged = (text: string): string => text;
export const PLAIN: Palette = {
  error: unchanged,
  warning: unchanged,
  advice: unchanged,
  note: unchanged,
  success: unchanged,
  strong: unchanged,
};

/** Control characters from the input must not reach the terminal. */
export function printable(text: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what this looks for
  return text.replace(/\t/g, '  ').replace(/[\u0000-\u001f\u007f-\u009f]/g, '\ufffd');
}
