// Adds a validation rule to a place whose text has none, laid out like the rules beside it.

import { syntaxOf } from '../checks/shared/spell';
import { isInJson } from '../checks/shared/wording';
import type { Edit } from '../diagnostics/problem';
import { contains, type Span, textOf } from '../diagnostics/source';
import type { Site } from '../rules/site';
import type { PathMember, Statement } from '../syntax/tree';

/** Undefined if the place has one already, or in Bolt has no braces of its own. */
export function newValidation({ root, node, path }: Site, code: string): Edit | undefined {
  const { origin } = node;
  if (!isInJson(root)) {
    const body = bodyAt(syntaxOf(origin.source).statements, origin, path.length);
    return body && asFirstMember(body, `validate() { ${code} }`, '');
  }
  const [key = ''] = /^"(?:\\.|[^"\\])*"\s*:\s*(?=\{)/.exec(textOf(origin)) ?? [];
  return node.validate || key === ''
    ? undefined
    : asFirstMember(origin.source.span(origin.start + key.length, origin.end), `".validate": "${code}"`, ',');
}

/** The braces of the path statement that has the span and ends that many keys further down. */
function bodyAt(members: readonly (Statement | PathMember)[], span: Span, depth: number): Span | undefined {
  const statement = members.find((each) => contains(each, span));
  if (statement?.kind !== 'path' || !statement.body) return undefined;
  const { body, segments } = statement;
  if (segments.length < depth) return bodyAt(body.members, span, depth - segments.length);
  const isValidated = body.members.some((member) => member.kind === 'function' && member.name.name === 'validate');
  return segments.length === depth && !isValidated ? body : undefined;
}

/** On a line of its own, if the members have theirs. A comment after the brace stays there. */
function asFirstMember(braces: Span, member: string, separator: string): Edit {
  const inside = textOf(braces).slice(1);
  const isEmpty = /^\s*\}$/.test(inside);
  const [, rest = '', lineEnd, margin = ''] =
    /^([ \t]*(?:\/\/[^\r\n]*)?)(\r\n?|\n)(?:[ \t]*[\r\n])*([ \t]*)/.exec(inside) ?? [];
  const text = `${lineEnd ? lineEnd + margin : ' '}${member}${isEmpty ? '' : separator}${inside === '}' ? ' ' : ''}`;
  return { span: braces.source.span(braces.start + 1 + rest.length), text };
}
