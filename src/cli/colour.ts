// The palette for a terminal. It is a bundle of its own, so that plain output does not load chalk.

import { Chalk } from 'chalk';
import type { Palette } from '../diagnostics/terminal';

const { bold, red, yellow, cyan, green } = new Chalk({ level: 1 });

export const COLOURS: Palette = {
  error: red.bold,
  warning: yellow.bold,
  advice: cyan.bold,
  note: cyan,
  success: green,
  strong: bold,
};
