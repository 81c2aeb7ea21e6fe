// A pattern should mean the same on the emulator as in production.
// The emulator refuses `\s` and `\S`, and lets `\W` and `\D` match text of any length.

import type { Check, Remark } from './check';

const REFUSED = 'so it will not load these rules';
const MISREAD = 'as almost any text, not as one character';

const CLASSES: ReadonlyMap<string, Pick<Remark, 'message' | 'help'>> = new Map([
  ['\\s', { message: `refuses \`\\s\`, ${REFUSED}`, help: 'If only spaces matter, write a space.' }],
  ['\\S', { message: `refuses \`\\S\`, ${REFUSED}`, help: 'If only spaces matter, write `[^ ]`.' }],
  ['\\W', { message: `reads \`\\W\` ${MISREAD}`, help: 'Write `[^\\w]`.' }],
  ['\\D', { message: `reads \`\\D\` ${MISREAD}`, help: 'Write `[^\\d]`.' }],
]);

export const emulatorPattern: Check = {
  code: 'emulator-pattern',
  summary: 'A pattern means something else on the emulator than in production.',
  inRule(expr) {
    if (expr.kind !== 'pattern') return undefined;
    const escapes = new Set(expr.body.match(/\\./gs));
    const found = [...CLASSES].flatMap(([name, remark]) => (escapes.has(name) ? [{ name, ...remark }] : []));
    if (found.length === 0) return undefined;
    return {
      severity: 'advice',
      span: expr.origin,
      cause: expr.body,
      message: found.map(({ message }) => `The emulator ${message}.`).join(' '),
      help: found.map(({ name, help }) => (found.length > 1 ? `\`${name}\`: ${help}` : help)).join(' '),
    };
  },
};
