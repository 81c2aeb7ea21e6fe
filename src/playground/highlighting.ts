// Colours for Bolt and JSON. style.css has the colours themselves, for light and dark.

import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from '@codemirror/language';
import { tags } from '@lezer/highlight';

interface State {
  isInComment: boolean;
  /** After a value a slash divides. Elsewhere it opens a pattern, or a path. */
  isAfterValue: boolean;
  isAfterPath: boolean;
}

const KEYWORD =
  /^(?:path|type|const|import|function|return|is|extends|in|and|or|never|readonly|override)(?![\w$])(?!\s*\??:)/;
const TOKENS: readonly (readonly [RegExp, string | null])[] = [
  [/^(?:"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?)/, 'string'],
  [/^\d[\w.]*/, 'number'],
  [/^\.[\w$]+/, null],
  [/^(?:true|false|null)(?![\w$])/, 'atom'],
  [/^(?:this|root|auth|now|query)(?![\w$])/, 'atom'],
  [/^[A-Z][\w$]*/, 'typeName'],
  [/^[\w$]+(?=\s*\()/, 'variableName.function'],
  [/^[\w$]+|^[)\]]/, null],
];

function token(stream: StringStream, state: State): string | null {
  if (state.isInComment || stream.match('/*')) {
    state.isInComment = !stream.match(/^.*?\*\//);
    if (state.isInComment) stream.skipToEnd();
    return 'comment';
  }
  if (stream.eatSpace()) return null;
  if (stream.match(/^\/\/.*/)) return 'comment';
  const { isAfterValue, isAfterPath } = state;
  const startsLine = stream.string.slice(0, stream.pos).trim() === '';
  state.isAfterValue = state.isAfterPath = false;
  if ((isAfterPath || startsLine) && stream.match(/^\/[^\s;]*/)) return 'link';
  if (stream.match(KEYWORD)) {
    state.isAfterPath = stream.current() === 'path';
    return 'keyword';
  }
  state.isAfterValue = true;
  if (!isAfterValue && stream.match(/^\/(?:\[(?:[^\]\\]|\\.)*\]|[^/\\[]|\\.)+\/[a-z]*/)) return 'string';
  for (const [pattern, style] of TOKENS) if (stream.match(pattern)) return style;
  state.isAfterValue = false;
  stream.next();
  return null;
}

export const BOLT = StreamLanguage.define<State>({
  name: 'bolt',
  startState: () => ({ isInComment: false, isAfterValue: false, isAfterPath: false }),
  token,
  languageData: { commentTokens: { line: '//' } },
});

export const COLOURS = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.keyword, class: 'keyword' },
    { tag: tags.comment, class: 'comment' },
    { tag: tags.string, class: 'string' },
    { tag: [tags.number, tags.atom], class: 'constant' },
    { tag: tags.typeName, class: 'type' },
    { tag: tags.function(tags.variableName), class: 'function' },
    { tag: [tags.link, tags.propertyName], class: 'key' },
  ]),
);
