// Lets the rules of a generic type use its parameters as values.

import type { Name, TypeMember } from '../syntax/tree';
import { rewriteExpression, walk } from '../syntax/walk';
import type { Argument, Environment } from './arguments';

/** A name in a rule that is also a parameter of the type around it. */
export interface ParameterName extends Name {
  readonly argument: Argument;
}

export function isParameterName(node: Name): node is ParameterName {
  return 'argument' in node;
}

/** A method that names a parameter is another method for each list of arguments. */
export function withArguments(member: TypeMember, environment: Environment): TypeMember {
  if (member.kind !== 'function') return member;
  let namesParameter = false;
  walk(member.body, (node) => {
    namesParameter ||= node.kind === 'name' && environment.has(node.name);
  });
  if (!namesParameter) return member;
  const body = rewriteExpression(member.body, (node) => {
    const argument = node.kind === 'name' ? environment.get(node.name) : undefined;
    return argument ? { ...node, argument } : node;
  });
  return { ...member, body };
}
