// The build makes rule.parser.js from grammar/rule.peggy.
import type { Expr } from './expression';
import type { RuleBuilder } from './read-expression';

export function parse(text: string, options: { build: RuleBuilder }): Expr;
