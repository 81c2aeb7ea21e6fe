// Words a syntax error from what the grammar missed and what stands there instead.

import { syntaxHabit } from '../diagnostics/habits';
import type { Fault } from '../diagnostics/problem';
import type { Source } from '../diagnostics/source';
import { closest } from '../diagnostics/suggest';
import { matchInvisible, matchToken } from './characters';

/** What the grammar can be missing: the start of a sentence, and the help. */
const EXPECTATIONS = {
  statement: [
    'A path, type, function, constant or import should begin here',
    'For example: `path /posts { read() { true } }`.',
  ],
  file: ['`import` needs a file name in quotes', 'For example: `import "./users.bolt";`.'],
  name: ['A name should come here', 'A name begins with a letter, `_` or `$`.'],
  '=': ['A constant needs `=` and a value', 'For example: `const LIMIT = 140;`.'],
  parameter: [
    'The parameters need a `)` after them',
    'Parameters are plain names with commas between them: `f(a, b) { ... }`.',
  ],
  'function-body': ['A function needs a body in braces', 'For example: `read() { auth != null }`.'],
  'function-end': [
    'The expression is complete and `}` should close it',
    'A body is one expression. Join conditions with `&&` or `||`.',
  ],
  path: ['A path must begin with `/`', 'For example: `path /users/{uid}`.'],
  segment: ['A path has one `/` between its keys', 'Remove a slash. If this is a comment, put a space before it.'],
  'path-body': [
    'The path needs `is Type`, `{` or `;` after it',
    'Its rules go between braces. Write a key that holds spaces as `/["my key"]`.',
  ],
  'typed-path-body': ['The path needs `{` or `;` after its type', 'End it with `;`, or put its rules between braces.'],
  'path-member': [
    'A rule or a nested path should begin here',
    'Rules look like `read() { ... }`. Properties belong in a `type`.',
  ],
  'top-level': ['Types, constants and imports belong at the top level', 'Move this out of the braces around it.'],
  'type-parameter': ['The type parameters need a `>` after them', 'For example: `type Pair<A, B> { ... }`.'],
  'type-argument': ['The type arguments need a `>` after them', 'For example: `Map<String, Number>`.'],
  'type-body': ['The type needs `{`, `extends` or `=` after its name', 'For example: `type Post { title: String }`.'],
  'type-member': [
    'A property or a method should begin here',
    'Properties look like `title: String`, and rules like `validate() { ... }`.',
  ],
  'property-colon': [
    'A property needs `:` between its name and its type',
    'For example: `title: String`. Put an unusual name in quotes.',
  ],
  type: ['A type should come here', 'For example: `String`, `Post[]` or `Number | Null`.'],
  value: ['A value should come here', 'Finish the expression, or remove the operator before this place.'],
  member: ['A name should follow the dot', "Write other keys in brackets, as in `this['2fa']`."],
  escape: ['This escape is not complete', 'Write `\\xHH`, `\\uHHHH`, or `\\\\` for a backslash.'],
  ':': ['This conditional needs a `:` and a second branch', 'The form is `condition ? a : b`.'],
  ')': ['A `)` should come here', 'Close the parenthesis, or add the operator or comma that is missing.'],
  ']': ['A `]` should come here', 'Close the bracket, or add the operator or comma that is missing.'],
} as const;

export type Expectation = keyof typeof EXPECTATIONS;

const IN_EXPRESSION: readonly Expectation[] = ['value', 'member', 'function-end', ')', ']', ':'];

const AFTER_OPERAND: readonly Expectation[] = [
  'function-end',
  ')',
  ']',
  ':',
  'statement',
  'path-member',
  'type-member',
];

export function syntaxFault(what: Expectation, source: Source, offset: number): Fault {
  const ahead = source.text.slice(offset, offset + 2000);
  const found = matchToken(ahead)?.[0] ?? '';
  const fault = (message: string, help: string, replacement?: string): Fault => ({
    code: 'syntax',
    span: source.span(offset, offset + found.length),
    message,
    help,
    replacement,
  });
  const [sentence, help] = EXPECTATIONS[what];

  if (found === '')
    return { ...fault(`${sentence}, but the file ends.`, help), span: source.span(source.text.trimEnd().length) };
  if (what === 'top-level') return fault(`${sentence}.`, help);
  if (what === 'statement' && /^never\s+[\w$]+\s*\(/.test(ahead)) {
    return fault(
      'A promise belongs in a path or a type.',
      'To promise something of the whole database, put it in `path / { ... }`.',
    );
  }
  if (what === 'escape' || what === 'segment')
    return { ...fault(`${sentence}.`, help), span: source.span(offset - 1, offset) };
  if (/[\u2018-\u201f]/.test(found[0] ?? '')) {
    const quoted = /^.([^"\\\r\n\u201d\u2019]*)[\u201d\u2019]/.exec(ahead);
    const fix = quoted && { replacement: `"${quoted[1]}"`, replaces: source.span(offset, offset + quoted[0].length) };
    return {
      ...fault(
        `${found} is a curly quote, as word processors and web pages write them.`,
        'Use straight quotes: \' or ".',
      ),
      ...fix,
    };
  }
  if (/^(['"])(?:(?!\1)[^\\\r\n]|\\.)*(?:[\r\n]|$)/.test(ahead)) {
    return fault('This string is not closed on its line.', `Add the closing ${found}.`);
  }
  if (ahead.startsWith('/*')) return fault('This comment is never closed.', 'Add `*/` where it ends.');
  if (found === '`')
    return fault('Bolt has no strings in backticks.', 'Use straight quotes, and join strings with `+`.');
  if (found === '#') return fault('`#` does not begin a comment in Bolt.', 'Write `//` instead.', '//');
  const habit = syntaxHabit(source.text, offset, IN_EXPRESSION.includes(what) ? 'expression' : 'statement');
  if (found === '/' && what === 'value')
    return fault('This pattern is not closed on its line.', `Add the closing \`/\`. ${habit ?? ''}`.trim());
  if (habit) return fault(`${sentence}, but found \`${found}\`.`, habit);
  if (found === '}' && what === 'statement')
    return fault('This `}` closes nothing.', 'Remove it, or add the `{` that is missing above.');
  if (AFTER_OPERAND.includes(what) && /^[=&|]$/.test(found)) {
    return fault(`A single \`${found}\` is not an operator.`, `Write \`${found}${found}\`.`, found + found);
  }
  const keywords =
    what === 'statement' ? ['path', 'type', 'function', 'const', 'import'] : what === 'type-body' ? ['extends'] : [];
  const isDefinition = what === 'statement' || what === 'path-member';
  if (isDefinition && found === 'function')
    return fault('This function needs a name and parentheses.', 'For example: `isSignedIn() { auth != null }`.');
  if (isDefinition && /^[\w$]+\s*[{=:]/.test(ahead) && !keywords.includes(found)) {
    return fault(
      `\`${found}\` needs parentheses to be a rule or a function.`,
      `Write \`${found}() { ... }\`. Properties belong in a \`type\`.`,
    );
  }
  const meant = closest(found, keywords);
  if (meant) return fault(`\`${found}\` is not a keyword.`, `Did you mean \`${meant}\`?`, meant);
  const shown = matchInvisible(found)
    ? `the character U+${found.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`
    : `\`${found}\``;
  return fault(`${sentence}, but found ${shown}.`, help);
}
