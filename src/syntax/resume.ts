// Where parsing goes on after a syntax error. Braces may be what is wrong, so indentation has a say too.

const TOKEN =
  /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"(?:[^"\\\r\n]|\\.)*"|'(?:[^'\\\r\n]|\\.)*'|(?<=\(\s?)\/(?:[^/\\\r\n]|\\.)+\/|[\r\n]\s*|[{}()[\]<>,;]/g;
const KEYWORD_START = /^(?:(?:path|type|function|const|import)\s|\/[^/*\s]|\/\s*[{;])/;
const DEFINITION_START = /^[\w$]+\s*\([\w$,\s]*\)\s*(?:\{|=[^=])/;
const RULE_START = /^(?:read|write|validate|create|update|delete|index)\b/;
const PROPERTY_START = /^(?:override\s+)?(?:[\w$-]+|"[^"]*"|'[^']*'|\{[\w$]+\})\s*\??\s*:/;

export function indentationAt(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && text[start - 1] !== '\n' && text[start - 1] !== '\r') start--;
  return /^[ \t]*/.exec(text.slice(start, offset))?.[0].length ?? 0;
}

function startsItem(text: string, offset: number, level: 'statement' | 'member'): boolean {
  const ahead = text.slice(offset, offset + 200);
  if (KEYWORD_START.test(ahead)) return true;
  if (level === 'statement') return DEFINITION_START.test(ahead) && !RULE_START.test(ahead);
  return DEFINITION_START.test(ahead) || PROPERTY_START.test(ahead);
}

/** The offset of the next item after the broken one at `start`, and whether that left a brace open. */
export function resumeOffset(
  text: string,
  start: number,
  faultAt: number,
  level: 'statement' | 'member',
): { offset: number; unbalanced: boolean } {
  const indentation = indentationAt(text, start);
  const tokens = new RegExp(TOKEN);
  tokens.lastIndex = start;
  let braces = 0;
  let brackets = 0;
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const [token] = match;
    const after = tokens.lastIndex;
    const isPastFault = after >= faultAt;
    if (token === '{') braces++;
    else if (token === '}') {
      if (braces === 0 && level === 'member') return { offset: Math.max(match.index, start + 1), unbalanced: false };
      braces = Math.max(0, braces - 1);
      const next = after + (/^[ \t]*/.exec(text.slice(after, after + 80))?.[0].length ?? 0);
      // A slash right after the brace goes on with a path, as in `/{a}/b`.
      if (braces === 0 && after > faultAt && text[after] !== '/' && startsItem(text, next, level))
        return { offset: after, unbalanced: false };
    } else if (token === '(' || token === '[' || token === '<') brackets++;
    else if (token === ')' || token === ']' || token === '>') brackets--;
    else if (token === ';' || (token === ',' && level === 'member' && brackets <= 0)) {
      if (braces === 0 && after > faultAt) return { offset: after, unbalanced: false };
    } else if (/^[\r\n]/.test(token) && isPastFault && startsItem(text, after, level)) {
      const isOutside = indentationAt(text, after) <= indentation;
      if (isOutside || (braces === 0 && level === 'member'))
        return { offset: after, unbalanced: braces > 0 && level === 'statement' };
    }
  }
  return { offset: text.length, unbalanced: braces > 0 };
}
