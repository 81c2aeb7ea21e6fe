// Saves a hand-written rules file from being replaced. The compiler writes no comments, so they are the sign of one.

import { existsSync } from 'node:fs';
import { Reporter } from '../diagnostics/reporter';
import { decode } from '../syntax/decode';
import { isFile, readInput, writeAtomically } from './files';

const COMMENT = /\/[/*]/;
const JSON_STRING = /("\.(?:read|write|validate)"\s*:\s*)?"([^"\\]*(?:\\.[^"\\]*)*)"/gs;
const RULE_LITERAL = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|\(\s*\/(?![/*])(?:\[(?:[^\]\\]|\\.)*\]|[^/\\[]|\\.)+\//gs;

/** Between the entries, or inside a rule. */
function holdsComments(text: string): boolean {
  if (!COMMENT.test(text)) return false;
  const code = text.replace(JSON_STRING, (_string, ruleKey: string | undefined, body: string) =>
    ruleKey ? ` ${body.replace(/\\(.)/gs, '$1').replace(RULE_LITERAL, ' ')} ` : ' ',
  );
  return COMMENT.test(code);
}

/** Copies the file if it holds comments, and gives the name of the copy. An earlier copy is never replaced. */
export function keepIfCommented(path: string): string | undefined {
  if (!isFile(path)) return undefined;
  const { content } = readInput(path);
  const text = decode(path, content, new Reporter())?.text ?? Buffer.from(content).toString().replaceAll('\0', '');
  if (!holdsComments(text)) return undefined;
  let copy = `${path}.bak`;
  for (let number = 2; existsSync(copy); number++) copy = `${path}.${number}.bak`;
  writeAtomically(copy, content);
  return copy;
}
