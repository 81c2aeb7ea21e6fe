// Signature help. A call is seldom complete while its arguments are typed, so its brackets are found in the text.

import type { SignatureHelp } from 'vscode-languageserver';
import type { Span } from '../diagnostics/source';
import { standardLibrary } from '../resolve/standard';
import { docComment } from '../syntax/doc-comment';
import type { AliasDeclaration, FunctionDeclaration, TypeDeclaration } from '../syntax/tree';
import { builtInAt } from './built-in-at';
import { BUILT_IN_TYPES, type BuiltIn } from './built-ins';
import type { Cursor } from './cursor';
import { definitionAt } from './definition';
import { declares, wordAt } from './words';

interface Bracket {
  readonly opener: string;
  /** Where the name before it starts. */
  readonly callee: number | undefined;
  /** Inside a call, `<` compares. */
  readonly isInCall: boolean;
  commas: number;
}

const COMMENT = /\/\/.*|\/\*[\s\S]*?\*\//;
const STRING = /"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?/;
const PATTERN = /\/(?<=[(,=[?:]\s*\/)(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\/?/;
/** A quote in a path's key starts no string. */
const KEY_WITH_QUOTE = /\/[\w-]+['"][^\s/{;]*/;
const NAME = /[\w$\u00c0-\u1fff\u3001-\ud7ff]+/;
const TOKEN = new RegExp(
  `(${COMMENT.source})|${STRING.source}|${PATTERN.source}|${KEY_WITH_QUOTE.source}|(${NAME.source})|\\S`,
  'g',
);
const OPENERS: ReadonlyMap<string, string> = new Map([
  [')', '('],
  [']', '['],
  ['}', '{'],
]);

/** Those that are open at the cursor, outermost first. */
function openBrackets(cursor: Cursor): Bracket[] {
  const { file, offset } = cursor;
  const from = file.statements.findLast(({ start }) => start < offset)?.start ?? 0;
  const types = cursor.types();
  const isGeneric = (name: string): boolean =>
    Boolean(types.get(name)?.parameters.length || BUILT_IN_TYPES.get(name)?.label.includes('<'));
  const open: Bracket[] = [];
  let previous: { name: string; start: number } | undefined;
  for (const { 0: token, 1: comment, 2: name, index } of file.source.text.slice(from, offset).matchAll(TOKEN)) {
    if (comment) continue;
    const innermost = open.at(-1);
    const closed = open.findLastIndex(({ opener }) => opener === OPENERS.get(token));
    const opensCall = token === '(' && previous !== undefined && !['is', 'extends'].includes(previous.name);
    const isInCall = opensCall || (token !== '{' && innermost?.isInCall === true);
    if ('([{'.includes(token) || (token === '<' && !isInCall && previous && isGeneric(previous.name)))
      open.push({ opener: token, callee: previous?.start, isInCall, commas: 0 });
    else if (closed >= 0) open.length = closed;
    else if (token === '>' && innermost?.opener === '<') open.pop();
    else if (token === ',' && innermost) innermost.commas++;
    previous = name ? { name, start: from + index } : undefined;
  }
  return open;
}

export function signatureAt(cursor: Cursor): SignatureHelp | undefined {
  if (cursor.isInComment()) return undefined;
  for (const { opener, callee, commas } of openBrackets(cursor).reverse()) {
    if (opener === '{') return undefined;
    const found = callee === undefined || opener === '[' ? undefined : calleeAt(cursor.movedTo(callee));
    if (found?.label.includes(opener)) return helpFor(found, commas);
  }
  return undefined;
}

function hasParameters(span: Span): span is FunctionDeclaration | TypeDeclaration | AliasDeclaration {
  return 'parameters' in span;
}

function calleeAt(cursor: Cursor): BuiltIn | undefined {
  const word = wordAt(cursor);
  if (word && declares(word.role)) return undefined;
  const declaration = definitionAt(cursor)?.whole;
  if (!declaration) return builtInAt(cursor);
  if (!hasParameters(declaration)) return undefined;
  const parameters = declaration.parameters.map(({ name }) => name).join(', ');
  const files = [...(cursor.schema?.program.files ?? []), standardLibrary().file];
  const file = files.find(({ source }) => source === declaration.source);
  return {
    label: declaration.name.name + (declaration.kind === 'function' ? `(${parameters})` : `<${parameters}>`),
    text: file ? docComment(declaration, file).join('\n') : '',
  };
}

function helpFor({ label, text }: BuiltIn, commas: number): SignatureHelp {
  // Offsets, since a parameter's name may also be a part of the function's.
  const parameters = Array.from(
    label.matchAll(/(?<=[(<]|, )[^,)>]+/g),
    ({ 0: name, index }): { label: [number, number] } => ({
      label: [index, index + name.length],
    }),
  );
  return {
    signatures: [{ label, parameters, documentation: { kind: 'markdown', value: text } }],
    activeSignature: 0,
    activeParameter: label.includes('...') ? Math.min(commas, parameters.length - 1) : commas,
  };
}
