// A program's definitions by name, and its path statements with their full paths.

import { Reporter } from '../../src/diagnostics/reporter';
import { holdsOnlyPromises } from '../../src/resolve/promises';
import { decode } from '../../src/syntax/decode';
import { parseBolt } from '../../src/syntax/parse';

export function readProgram(text) {
  const reporter = new Reporter();
  const { statements } = parseBolt(decode('model.bolt', text, reporter), reporter);
  const named = (...kinds) =>
    new Map(statements.filter(({ kind }) => kinds.includes(kind)).map((node) => [node.name.name, node]));
  const unread = statements.find(({ kind }) => kind === 'broken' || kind === 'import');
  if (unread) throw new Error(`The model cannot read: ${text.slice(unread.start, unread.end)}`);
  return {
    types: named('type', 'alias'),
    functions: named('function'),
    constants: named('constant'),
    paths: pathsIn(statements, []),
  };
}

function pathsIn(nodes, above) {
  return nodes
    .filter(({ kind }) => kind === 'path')
    .flatMap(({ segments, type, body }) => {
      const path = { segments: [...above, ...segments], type, members: body?.members ?? [] };
      return holdsOnlyPromises({ type, body }) ? [] : [path, ...pathsIn(path.members, path.segments)];
    });
}
