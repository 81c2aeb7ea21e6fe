import { MAX_DEPTH, tooDeeplyNested } from '../diagnostics/limits';
import { FatalFault } from '../diagnostics/problem';
import type { Definitions } from '../resolve/definitions';
import type { Schema } from '../resolve/schema';
import {
  binary,
  conditional,
  type Expr,
  isArithmetic,
  join,
  list,
  literal,
  logical,
  pattern,
  relocate,
  unary,
} from '../rules/expression';
import { fold } from '../rules/fold';
import type * as Syntax from '../syntax/tree';
import { expandCall } from './calls';
import { constantItems } from './constants';
import type { Emitter } from './emitter';
import { accessIndex, accessMember } from './members';
import { lookUp } from './names';
import type { Frame, Time, Value } from './value';

/** Works Bolt expressions down to Firebase's: fills in names, inlines calls and unrolls loops. */
export class Expander {
  /** The declarations that have been expanded, and so checked. */
  readonly expanded = new Set<Syntax.FunctionDeclaration | Syntax.ConstantDeclaration>();
  readonly constants = new Map<Syntax.ConstantDeclaration, Expr>();
  /** The names of the methods of all types in use. */
  readonly methodNames = new Set<string>();
  readonly definitions: Definitions;
  private depth = 0;

  constructor(
    readonly schema: Schema,
    readonly emitter: Emitter,
  ) {
    this.definitions = schema.definitions;
    for (const { name } of schema.types.owners.keys()) this.methodNames.add(name.name);
  }

  expand(node: Syntax.Expression, frame: Frame, time: Time): Value {
    if (++this.depth > MAX_DEPTH) throw new FatalFault(tooDeeplyNested(node));
    this.emitter.budget.spend(1, node);
    const value = this.expandNode(node, frame, time);
    this.depth--;
    return value;
  }

  value(node: Syntax.Expression, frame: Frame, time: Time): Expr {
    return this.emitter.value(this.expand(node, frame, time), node, frame);
  }

  condition(node: Syntax.Expression, frame: Frame, time: Time): Expr {
    return this.emitter.condition(this.expand(node, frame, time), node, frame);
  }

  /** Applies `step` to a value, or to each branch of a choice. */
  through(value: Value, node: Syntax.Expression, step: (value: Value) => Value): Value {
    if (value.kind !== 'choice') return step(value);
    this.emitter.budget.spend(1, node);
    return {
      ...value,
      whenTrue: this.through(value.whenTrue, node, step),
      whenFalse: this.through(value.whenFalse, node, step),
    };
  }

  private expandNode(node: Syntax.Expression, frame: Frame, time: Time): Value {
    const { emitter } = this;
    switch (node.kind) {
      case 'name':
        return lookUp(node, frame, time, this);
      case 'literal':
        return literal(node.value, node);
      case 'member': {
        const object = this.expand(node.object, frame, time);
        if (object.kind !== 'choice') return accessMember(object, node, frame, this);
        return this.through(object, node, (branch) => accessMember(branch, node, frame, this));
      }
      case 'call':
        return expandCall(node, frame, time, this);
      case 'binary':
        return this.binary(node, frame, time);
      case 'logical':
        return emitter.checked(
          logical(
            node.operator,
            node.operands.map((operand) => this.condition(operand, frame, time)),
            node,
          ),
          frame,
        );
      case 'index': {
        const object = this.expand(node.object, frame, time);
        const key = this.operand(node.index, frame, time);
        if (object.kind !== 'choice') return accessIndex(object, node.object, key, node, frame, emitter);
        return this.through(object, node, (branch) => accessIndex(branch, node.object, key, node, frame, emitter));
      }
      case 'group':
        return this.expand(node.inner, frame, time);
      case 'unary':
        return this.unary(node, frame, time);
      case 'conditional':
        return this.conditional(node, frame, time);
      case 'pattern':
        return emitter.checked(pattern(node.body, node.flags, node), frame);
      case 'list':
        return emitter.checked(
          list(
            node.items.map((item) => this.value(item, frame, time)),
            node,
          ),
          frame,
        );
      case 'lambda':
        return { kind: 'closure', lambda: node, frame };
    }
  }

  /** A value that messages and explanations call by its name here, not by whatever the name stands for. */
  operand(node: Syntax.Expression, frame: Frame, time: Time): Expr {
    const expr = this.value(node, frame, time);
    return expr.origin === node || node.kind === 'group' ? expr : relocate(expr, node);
  }

  private unary(node: Syntax.Unary, frame: Frame, time: Time): Value {
    if (node.operator === '+') return this.expand(node.operand, frame, time);
    if (node.operator === '!')
      return this.emitter.checked(unary('!', this.condition(node.operand, frame, time), node), frame);
    return this.emitter.checked(fold(unary('-', this.operand(node.operand, frame, time), node)), frame);
  }

  private binary(node: Syntax.Binary, frame: Frame, time: Time): Expr {
    const { emitter } = this;
    const left = this.operand(node.left, frame, time);
    if (node.operator !== 'in') {
      const expr = binary(node.operator, left, this.operand(node.right, frame, time), node);
      // Keys and constants are built with arithmetic, so that is folded at once.
      return emitter.checked(isArithmetic(node.operator) ? fold(expr) : expr, frame);
    }
    const items = constantItems(this.expand(node.right, frame, time), node.right, '`in`', frame, emitter);
    if ('kind' in items) return items;
    emitter.budget.spend(items.length, node);
    return emitter.checked(
      join(
        '||',
        items.map((item) => emitter.checked(binary('==', left, item, node), frame)),
        node,
      ),
      frame,
    );
  }

  private conditional(node: Syntax.Conditional, frame: Frame, time: Time): Value {
    const { emitter } = this;
    const test = this.condition(node.test, frame, time);
    const whenTrue = this.expand(node.whenTrue, frame, time);
    const whenFalse = this.expand(node.whenFalse, frame, time);
    const asValue = conditional(
      test,
      emitter.value(whenTrue, node.whenTrue, frame),
      emitter.value(whenFalse, node.whenFalse, frame),
      node,
    );
    const checked = emitter.checked(asValue, frame);
    const isStored = (value: Value): boolean => value.kind === 'reference' || value.kind === 'choice';
    if (!isStored(whenTrue) || !isStored(whenFalse)) return checked;
    emitter.budget.spend(asValue.size, node);
    return { kind: 'choice', test, whenTrue, whenFalse };
  }
}
