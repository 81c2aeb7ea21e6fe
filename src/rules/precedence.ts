import type { BinaryOperator, LogicalOperator } from './expression';

export type Operator = BinaryOperator | LogicalOperator | 'in' | '??';

/** As in JavaScript: a higher number binds tighter. */
export const PRECEDENCE: Readonly<Record<Operator, number>> = {
  '??': 2,
  '||': 2,
  '&&': 3,
  '==': 4,
  '!=': 4,
  '<': 5,
  '<=': 5,
  '>': 5,
  '>=': 5,
  in: 5,
  '+': 6,
  '-': 6,
  '*': 7,
  '/': 7,
  '%': 7,
};
export const CONDITIONAL_PRECEDENCE = 1;
export const UNARY_PRECEDENCE = 8;
export const POSTFIX_PRECEDENCE = 9;

export interface OperatorBuilder<Node, Op> {
  binary(operator: Op, left: Node, right: Node): Node;
  logical(operator: LogicalOperator, operands: Node[]): Node;
}

/** Groups `first op second op third ...` by precedence, so that a grammar can read it in one flat pass. */
export function groupOperators<Node, Op extends Exclude<Operator, LogicalOperator>>(
  first: Node,
  rest: readonly (readonly [Op | LogicalOperator, Node])[],
  build: OperatorBuilder<Node, Op>,
): Node {
  const only = rest.length === 1 ? rest[0] : undefined;
  if (only)
    return only[0] === '&&' || only[0] === '||'
      ? build.logical(only[0], [first, only[1]])
      : build.binary(only[0], first, only[1]);
  let next = 0;
  const climb = (start: Node, weakest: number): Node => {
    let left = start;
    for (let step = rest[next]; step && PRECEDENCE[step[0]] >= weakest; step = rest[next]) {
      const operator = step[0];
      const tighter = PRECEDENCE[operator] + 1;
      if (operator === '&&' || operator === '||') {
        const operands = [left];
        for (; step?.[0] === operator; step = rest[next]) {
          next++;
          operands.push(climb(step[1], tighter));
        }
        left = build.logical(operator, operands);
      } else {
        next++;
        left = build.binary(operator, left, climb(step[1], tighter));
      }
    }
    return left;
  };
  return climb(first, 0);
}
