// Reading what can be read of an item that does not parse.

import { Reporter } from '../diagnostics/reporter';
import { Source } from '../diagnostics/source';
import { parseBolt } from '../syntax/parse';
import type { Expression } from '../syntax/tree';

/** The chain of names, calls and brackets at the end of the text. */
export function receiverIn(text: string): string {
  let depth = 0;
  let start = text.length;
  for (; start > 0; start--) {
    const character = text.charAt(start - 1);
    if (')]'.includes(character)) depth++;
    else if ('(['.includes(character) ? depth-- === 0 : depth === 0 && !/[\w$.]/.test(character)) break;
  }
  return text.slice(start);
}

export function parseExpression(text: string): Expression | undefined {
  const [statement] = parseBolt(new Source('', `f() { ${text} }`), new Reporter()).statements;
  return statement?.kind === 'function' ? statement.body : undefined;
}
