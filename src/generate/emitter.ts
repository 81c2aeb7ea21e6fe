import { type Budget, MAX_DEPTH, tooDeeplyNested } from '../diagnostics/limits';
import { FatalFault, type Fault, type Note } from '../diagnostics/problem';
import type { Reporter } from '../diagnostics/reporter';
import { contains, quote } from '../diagnostics/source';
import { conditionFault, faultIn } from '../rules/check';
import {
  binary,
  call,
  conditional,
  type Expr,
  invalid,
  isVariable,
  literal,
  type Origin,
  relocate,
  someWithin,
} from '../rules/expression';
import { surpriseIn } from '../rules/surprises';
import { BOOLEAN } from '../rules/value-type';
import type { Location } from './location';
import { type Frame, isCallable, type Value } from './value';

const MOST_NOTES = 3;

const isInvalid = (expr: Expr): boolean => expr.kind === 'invalid';

/**
 * Turns values into Firebase expressions, and checks each as it is made, while the calls that led to it are known.
 * Faults wait until the rule is finished: those in code that the rule turns out not to need are only warnings.
 */
export class Emitter {
  /** Goes up with each fault or warning, and each use of something that is not in the rule's signature. */
  particulars = 0;
  private pending: Fault[] = [];

  constructor(
    private readonly reporter: Reporter,
    readonly budget: Budget,
  ) {}

  fail(fault: Fault, frame: Frame): Expr {
    this.particulars++;
    this.pending.push(withUses(fault, frame));
    this.budget.spend(50, fault.span);
    return invalid(fault.span);
  }

  warn(fault: Fault, frame: Frame): void {
    this.particulars++;
    this.reporter.warning(withUses(fault, frame));
  }

  /** The faults since the last call. */
  takeFaults(): readonly Fault[] {
    const faults = this.pending;
    if (faults.length > 0) this.pending = [];
    return faults;
  }

  checked(expr: Expr, frame: Frame): Expr {
    if (expr.depth > MAX_DEPTH) throw new FatalFault(tooDeeplyNested(expr.origin));
    this.budget.afford(expr.size, expr.origin);
    const fault = faultIn(expr);
    if (fault) return this.refuse(expr, fault, frame);
    const surprise = surpriseIn(expr);
    if (surprise) this.warn(surprise, frame);
    return expr;
  }

  key(location: Location, origin: Origin): Expr {
    const key = location.keyExpression(origin);
    if (key.kind === 'literal') this.particulars++;
    return key;
  }

  value(value: Value, origin: Origin, frame: Frame): Expr {
    if (value.kind === 'reference') return call(value.snapshot, 'val', origin);
    if (value.kind === 'key') return this.key(value.location, origin);
    if (value.kind === 'choice') {
      const [whenTrue, whenFalse] = [
        this.value(value.whenTrue, origin, frame),
        this.value(value.whenFalse, origin, frame),
      ];
      return this.checked(conditional(value.test, whenTrue, whenFalse, origin), frame);
    }
    if (!isCallable(value)) return value;
    const help = value.kind === 'closure' ? 'Pass it to `every()` or `some()` of a list.' : 'Call it: add `(...)`.';
    return this.fail(
      { code: 'wrong-type', span: origin, message: `${quote(origin)} is a function, not a value.`, help },
      frame,
    );
  }

  /** Firebase wants conditions that can be nothing but true or false, so stored values and claims get `== true`. */
  condition(value: Value, origin: Origin, frame: Frame): Expr {
    const expr = this.value(value, origin, frame);
    if (expr.type === BOOLEAN || expr.kind === 'invalid') return expr;
    if (expr.kind === 'conditional') {
      const branch = (part: Expr): Expr => this.condition(part, part.origin, frame);
      return this.checked(conditional(expr.test, branch(expr.whenTrue), branch(expr.whenFalse), expr.origin), frame);
    }
    if (isIdentity(expr)) {
      const message = `${quote(origin)} is never \`true\`, so it cannot stand as a condition.`;
      return this.fail(
        { code: 'not-a-condition', span: origin, message, help: 'To test for a signed-in user, write `auth != null`.' },
        frame,
      );
    }
    const fault = expr.type & BOOLEAN ? undefined : conditionFault(relocate(expr, origin));
    return fault ? this.refuse(expr, fault, frame) : binary('==', expr, literal(true, origin), origin);
  }

  private refuse(expr: Expr, fault: Fault, frame: Frame): Expr {
    this.budget.spend(expr.size, expr.origin);
    return someWithin(expr, isInvalid) ? invalid(expr.origin) : this.fail(fault, frame);
  }
}

/** `!auth` would become `auth != true`, which lets everybody in. */
function isIdentity(expr: Expr): boolean {
  if (expr.kind !== 'member') return isVariable(expr, 'auth');
  return isVariable(expr.object, 'auth') && ['uid', 'provider', 'token'].includes(expr.name);
}

function withUses(fault: Fault, { use, context }: Frame): Fault {
  const uses: Note[] = [];
  for (let at = use; at; at = at.outer) {
    if (!contains(at.span, fault.span))
      uses.push({ message: `in \`${at.declaration.name.name}\`, used here`, span: at.span });
  }
  const notes = [
    ...(fault.notes ?? []),
    ...(uses.length > MOST_NOTES ? [...uses.slice(0, MOST_NOTES - 1), ...uses.slice(-1)] : uses),
  ];
  const { placedAt } = context;
  if (placedAt && !contains(placedAt, fault.span)) notes.push({ message: 'the type is placed here', span: placedAt });
  return { ...fault, notes };
}
