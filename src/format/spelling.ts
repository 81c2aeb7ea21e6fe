// Today's spelling of strings and captures.

import { type Span, textOf } from '../diagnostics/source';
import { VARIABLES } from '../rules/members';
import type { BoltFile, Key, Name, PathStatement } from '../syntax/tree';
import { type SyntaxNode, walk } from '../syntax/walk';
import { namesInUse, placesForeignCode } from './capture-safety';

const RESERVED = new Set([...VARIABLES.keys(), 'this', 'true', 'false', 'null', 'return', 'and', 'or', 'in']);

/** Whether `{name}` can stand for a wildcard without hiding something built in. */
export function isSafeCaptureName(name: string): boolean {
  return /^[A-Za-z_]\w*$/.test(name) && !RESERVED.has(name);
}

/** Double quotes, unless that would take an escape. */
export function spellString(span: Span): string {
  const text = textOf(span).replace(/\r\n?/g, '\n');
  return text.startsWith("'") && !/["\\]/.test(text) ? `"${text.slice(1, -1)}"` : text;
}

/** Today's spelling of the captures that a file writes as `$id`, and of the names that refer to them. */
export class CaptureSpelling {
  private readonly respelt = new Map<Span, string>();
  private readonly taken: ReadonlySet<string>;

  constructor(file: BoltFile) {
    this.taken = namesInUse(file);
    // Code in another file may use any name, so there the `$` stays.
    if (placesForeignCode(file)) return;
    for (const statement of file.statements) if (statement.kind === 'path') this.respell(statement, new Map());
  }

  segment(key: Key): string {
    const text = textOf(key);
    if (!key.isWildcard) return text.startsWith('[') ? `[${JSON.stringify(key.name)}]` : text;
    return /^[\w$]+$/.test(key.name) || text.startsWith('{') ? `{${this.respelt.get(key) ?? key.name}}` : text;
  }

  name(node: Name): string {
    return this.respelt.get(node) ?? node.name;
  }

  private respell(statement: PathStatement, outer: ReadonlyMap<string, string>): void {
    const renamed = new Map(outer);
    for (const key of statement.segments) {
      const bare = key.name.slice(1);
      if (!key.isWildcard || !key.name.startsWith('$') || !isSafeCaptureName(bare) || this.taken.has(bare)) continue;
      renamed.set(key.name, bare);
      this.respelt.set(key, bare);
    }
    const visit = (node: SyntaxNode): void => {
      const bare = node.kind === 'name' ? renamed.get(node.name) : undefined;
      if (bare) this.respelt.set(node, bare);
    };
    for (const member of statement.body?.members ?? []) {
      if (member.kind === 'path') this.respell(member, renamed);
      else walk(member, visit);
    }
  }
}
