// A pattern should mean the same on the emulator as in production.
// The emulator refuses `\s` and `\S`, and lets `\W` and `\D` match text of any length.

import type { Fault } from '../diagnostics/problem';
import { eachWithin } from '../rules/walk';
import type { Subject } from './subject';

const REFUSED = 'so it will not load these rules';
const MISREAD = 'as almost any text, not as one character';

const CLASSES: ReadonlyMap<string, Pick<Fault, 'message' | 'help'>> = new Map([
  ['\\s', { message: `refuses \`\\s\`, ${REFUSED}`, help: 'If only spaces matter, write a space.' }],
  ['\\S', { message: `refuses \`\\S\`, ${REFUSED}`, help: 'If only spaces matter, write `[^ ]`.' }],
  ['\\W', { message: `reads \`\\W\` ${MISREAD}`, help: 'Write `[^\\w]`.' }],
  ['\\D', { message: `reads \`\\D\` ${MISREAD}`, help: 'Write `[^\\d]`.' }],
]);

export function emulatorPattern({ rule }: Subject): Fault[] {
  const faults: Fault[] = [];
  eachWithin(rule.written, (expr) => {
    if (expr.kind !== 'pattern') return;
    const escapes = new Set(expr.body.match(/\\./gs));
    const found = [...CLASSES].flatMap(([name, remark]) => (escapes.has(name) ? [{ name, ...remark }] : []));
    if (found.length === 0) return;
    faults.push({
      code: 'emulator-pattern',
      span: expr.origin,
      message: found.map(({ message }) => `The emulator ${message}.`).join(' '),
      help: found.map(({ name, help }) => (found.length > 1 ? `\`${name}\`: ${help}` : help)).join(' '),
    });
  });
  return faults;
}
