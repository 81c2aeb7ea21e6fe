// A Firebase expression, as terms. It mirrors simulate/evaluate.ts, and a property test holds the two together.

import { type Binary, type Call, type Expr, isArithmetic, type OrderOperator } from '../../rules/expression';
import { normalPath } from '../../rules/keys';
import { comparedOrdering } from '../../rules/recognise';
import { CLAIMS, QUERY, SNAPSHOT } from '../../rules/value-type';
import type { Term } from '../logic/terms';
import type { Caller, Claim } from './caller';
import { type Path, type Paths, PRIORITY } from './paths';
import type { QueryFields } from './query';
import type { Spot } from './spot';
import type { Store } from './store';
import type { Value, Values } from './value';

/** What rules see of one request. */
export interface Circumstances {
  readonly caller: Caller;
  readonly now: Term;
  readonly before: Store;
  /** The same as `before` in a read. */
  readonly after: Store;
  query(): QueryFields;
}

/** One of the things that an expression with `?:` in it can stand for. */
interface Branch<Thing> {
  readonly when: Term;
  readonly thing: Thing;
}

export interface Snapshot {
  readonly fails: Term;
  readonly store: Store;
  readonly path: Path;
}

interface Owner {
  readonly value: Value;
  readonly claim: Claim | undefined;
}

/** A kind of expression that the simulator runs and this file does not know. Nothing may be concluded about it. */
export class Unsupported extends Error {}

export class Encoder {
  constructor(
    private readonly make: Values,
    private readonly paths: Paths,
    private readonly request: Circumstances,
    private readonly spot: Spot,
    /** A promise is never deployed, so it means what it says, whatever Firebase would make of it. */
    private readonly isPromise = false,
  ) {}

  value(expr: Expr): Value {
    const { make } = this;
    const value = this.encode(expr);
    make.suspects.note(expr, () => [value.number.value, value.text, make.is(value, 'true'), make.is(value, 'false')]);
    return value;
  }

  private encode(expr: Expr): Value {
    const { make } = this;
    const f = make.formula;
    switch (expr.kind) {
      case 'literal':
        return make.constant(expr.value);
      case 'variable':
        return this.variable(expr.name);
      case 'member':
      case 'index':
        return this.merge(this.owners(expr), ({ value }) => value);
      case 'call':
        return expr.object.type === SNAPSHOT ? this.snapshotMethod(expr) : this.stringMethod(expr);
      case 'unary': {
        const operand = this.value(expr.operand);
        if (expr.operator === '!')
          return make.boolean(make.is(operand, 'false'), make.failsAs(operand, 'true', 'false'));
        return make.number(make.numbers.negate(operand.number), make.failsAs(operand, 'number'));
      }
      case 'binary':
        return this.binary(expr);
      case 'logical':
        return this.chain(expr.operands, expr.operator === '&&' ? 'true' : 'false');
      case 'conditional': {
        const test = this.value(expr.test);
        const chosen = make.choose(make.is(test, 'true'), this.value(expr.whenTrue), this.value(expr.whenFalse));
        return { ...chosen, fails: f.or(make.failsAs(test, 'true', 'false'), chosen.fails) };
      }
      default:
        throw new Unsupported(`a ${expr.kind} as a value`);
    }
  }

  /** The places that a snapshot may point to. */
  snapshots(expr: Expr): Branch<Snapshot>[] {
    const { make, paths, request, spot } = this;
    const f = make.formula;
    if (expr.kind === 'conditional') {
      return this.branches(
        expr,
        (part) => this.snapshots(part),
        (thing, fails) => ({ ...thing, fails: f.or(fails, thing.fails) }),
      );
    }
    if (expr.kind === 'variable') {
      const store = expr.name === 'newData' ? request.after : request.before;
      return [{ when: f.true, thing: { fails: f.false, store, path: expr.name === 'root' ? paths.root : spot.path } }];
    }
    if (expr.kind !== 'call') throw new Unsupported(`a ${expr.kind} as a snapshot`);
    const key = expr.args[0] && this.value(expr.args[0]);
    return this.snapshots(expr.object).map(({ when, thing: { fails, store, path } }) => {
      const step = key
        ? { path: paths.descend(path, key.text), fails: make.failsAs(key, 'string') }
        : paths.above(path);
      return { when, thing: { fails: f.or(fails, step.fails), store, path: step.path } };
    });
  }

  private variable(name: string): Value {
    const { make, request } = this;
    if (name === 'auth') return request.caller.auth.value;
    if (name === 'now') return make.number(make.numbers.input(request.now));
    const key = this.spot.capture(name);
    if (!key) throw new Unsupported(`\`${name}\` as a value`);
    return make.string(key);
  }

  /** Each operand runs only if all before it were `goesOn`. */
  private chain(operands: readonly Expr[], goesOn: 'true' | 'false'): Value {
    const { make } = this;
    const f = make.formula;
    const values = operands.map((operand) => this.value(operand));
    const fails = values.reduceRight(
      (later, value) => f.or(make.failsAs(value, 'true', 'false'), f.and(make.is(value, goesOn), later)),
      f.false,
    );
    const reachesEnd = f.all(values.map((value) => make.is(value, goesOn)));
    return make.boolean(goesOn === 'true' ? reachesEnd : f.not(reachesEnd), fails);
  }

  private branches<Thing>(
    { test, whenTrue, whenFalse }: Extract<Expr, { kind: 'conditional' }>,
    of: (part: Expr) => Branch<Thing>[],
    failing: (thing: Thing, fails: Term) => Thing,
  ): Branch<Thing>[] {
    const { make } = this;
    const f = make.formula;
    const value = this.value(test);
    const [holds, fails] = [make.is(value, 'true'), make.failsAs(value, 'true', 'false')];
    const side = (part: Expr, condition: Term): Branch<Thing>[] =>
      of(part).map(({ when, thing }) => ({ when: f.and(condition, when), thing: failing(thing, fails) }));
    return [...side(whenTrue, holds), ...side(whenFalse, f.not(holds))];
  }

  private merge<Thing>(branches: readonly Branch<Thing>[], read: (thing: Thing) => Value): Value {
    const values = branches.map(({ when, thing }) => ({ when, value: read(thing) }));
    return values.reduceRight((rest, { when, value }) => ({ when, value: this.make.choose(when, value, rest.value) }))
      .value;
  }

  /** A value whose members may be asked for. */
  private owners(expr: Expr): Branch<Owner>[] {
    const { make, request } = this;
    const f = make.formula;
    const only = (value: Value, claim?: Claim): Branch<Owner>[] => [{ when: f.true, thing: { value, claim } }];
    const failing = ({ value, claim }: Owner, fails: Term): Owner => ({
      value: { ...value, fails: f.or(fails, value.fails) },
      claim,
    });
    if (expr.kind === 'conditional') return this.branches(expr, (part) => this.owners(part), failing);
    if (expr.kind !== 'member' && expr.kind !== 'index')
      return only(this.value(expr), expr.type & CLAIMS ? request.caller.auth : undefined);
    if (expr.kind === 'member' && expr.object.type === QUERY) {
      const field = request.query().get(expr.name);
      if (!field) throw new Unsupported(`\`query.${expr.name}\``);
      return only(field);
    }
    const name = expr.kind === 'member' ? make.constant(expr.name) : this.value(expr.index);
    return this.owners(expr.object).map(({ when, thing }) => ({
      when,
      thing: failing(this.member(thing, make.asText(name)), make.failsAs(name, 'string', 'number')),
    }));
  }

  /** A string has only `length`. Among the claims, what an object or null lacks is null. */
  private member({ value, claim }: Owner, name: Term): Owner {
    const { make } = this;
    const f = make.formula;
    const isLength = f.and(make.is(value, 'string'), f.equal(name, f.text('length')));
    const inner = claim && this.request.caller.member(claim, name);
    const length = isLength === f.false ? make.null : make.number(make.numbers.input(make.texts.length(value.text)));
    const fails = f.or(value.fails, f.not(f.or(isLength, inner ? make.is(value, 'object', 'null') : f.false)));
    return { value: { ...(inner ? make.choose(isLength, length, inner.value) : length), fails }, claim: inner };
  }

  private binary(expr: Binary): Value {
    const { make } = this;
    const f = make.formula;
    const { operator } = expr;
    const ordering = comparedOrdering(expr);
    const operand = (part: Expr): Value =>
      ordering !== undefined && part.kind === 'literal' ? make.constant(normalPath(ordering)) : this.value(part);
    const [a, b] = [operand(expr.left), operand(expr.right)];
    const fails = f.or(a.fails, b.fails);
    if (operator === '==' || operator === '!=') {
      const isEqual = make.equal(a, b);
      if (operator === '==') return make.boolean(isEqual, fails);
      const isMisread = ordering === undefined || this.isPromise ? f.false : this.misreadsOrderings();
      return make.boolean(f.or(f.not(isEqual), isMisread), fails);
    }
    const areNumbers = f.and(make.is(a, 'number'), make.is(b, 'number'));
    if (!isArithmetic(operator)) {
      const areStrings = f.and(make.is(a, 'string'), make.is(b, 'string'));
      return make.boolean(
        this.order(operator, a, b, areNumbers, areStrings),
        f.or(fails, f.not(f.or(areNumbers, areStrings))),
      );
    }
    const result = areNumbers === f.false ? make.null : make.number(make.numbers.compute(operator, a.number, b.number));
    if (operator !== '+') return make.number(result.number, f.or(fails, f.not(areNumbers)));
    const joined = areNumbers === f.true ? make.null : make.string(make.texts.join([make.asText(a), make.asText(b)]));
    const mayBeText = f.or(make.is(a, 'string'), make.is(b, 'string')) !== f.false;
    // A counter reads better as 1 and 2 than as "a" and "a1".
    if (areNumbers !== f.false) f.wish('tidy', f.not(f.or(make.is(a, 'string'), make.is(b, 'string'))));
    const sum = mayBeText ? make.choose(areNumbers, result, joined) : make.number(result.number);
    return { ...sum, fails: f.or(make.failsAs(a, 'string', 'number'), make.failsAs(b, 'string', 'number')) };
  }

  /** Whether `query.orderByChild != 'a'` is always true. Nobody has recorded that, so a proof must hold either way. */
  private misreadsOrderings(): Term {
    const f = this.make.formula;
    const isSo = f.unknown('misreads_orderings', 'Bool');
    f.wish('buildable', f.not(isSo));
    return isSo;
  }

  private order(operator: OrderOperator, a: Value, b: Value, areNumbers: Term, areStrings: Term): Term {
    const { make } = this;
    const f = make.formula;
    const isStrict = operator === '<' || operator === '>';
    const [low, high] = operator === '<' || operator === '<=' ? [a, b] : [b, a];
    const ofNumbers = make.numbers.compare(isStrict ? 'less' : 'atMost', low.number, high.number);
    if (areStrings === f.false) return ofNumbers;
    const ofStrings = isStrict
      ? make.texts.relation('sortsBefore', low.text, high.text)
      : f.not(make.texts.relation('sortsBefore', high.text, low.text));
    return f.choose(areNumbers, ofNumbers, ofStrings);
  }

  private snapshotMethod({ object, method, args }: Call): Value {
    const { make, paths } = this;
    const f = make.formula;
    const [argument] = args;
    const names = (argument?.kind === 'list' ? argument.items : args).map((name) => this.value(name));
    const read = ({ store, path }: Snapshot): Value => {
      const value = store.at(path);
      if (method === 'val') return value;
      if (method === 'getPriority') return store.at(paths.child(path, f.text(PRIORITY)));
      if (method === 'exists') return make.boolean(make.exists(value));
      if (method === 'isString') return make.boolean(make.is(value, 'string'));
      if (method === 'isNumber') return make.boolean(make.is(value, 'number'));
      if (method === 'isBoolean') return make.boolean(make.is(value, 'true', 'false'));
      if (method !== 'hasChild' && method !== 'hasChildren') throw new Unsupported(`\`${method}()\` as a value`);
      if (!argument) return make.boolean(make.is(value, 'object'));
      const tests = names.map((name) => ({ name, found: make.exists(store.at(paths.descend(path, name.text))) }));
      // The first absent child settles it, even if a later name is no string.
      const fails = tests.reduceRight(
        (later, { name, found }) => f.or(f.not(make.is(name, 'string')), f.and(found, later)),
        f.false,
      );
      return make.boolean(f.all(tests.map(({ found }) => found)), f.or(fails, ...names.map((name) => name.fails)));
    };
    return this.merge(this.snapshots(object), (snapshot) => {
      const value = read(snapshot);
      return { ...value, fails: f.or(snapshot.fails, value.fails) };
    });
  }

  private stringMethod({ object, method, args }: Call): Value {
    const { make } = this;
    const { texts, formula: f } = make;
    const receiver = this.value(object);
    const [argument] = args;
    if (argument?.kind === 'pattern')
      return make.boolean(
        texts.matches(receiver.text, argument.body, argument.flags),
        make.failsAs(receiver, 'string'),
      );
    const operands = [receiver, ...args.map((arg) => this.value(arg))];
    const fails = f.any(operands.map((operand) => make.failsAs(operand, 'string')));
    const other = operands[1]?.text;
    if (other && (method === 'contains' || method === 'beginsWith' || method === 'endsWith'))
      return make.boolean(texts.relation(method, receiver.text, other), fails);
    if (method !== 'replace' && method !== 'toLowerCase' && method !== 'toUpperCase')
      throw new Unsupported(`\`${method}()\``);
    return make.string(texts.apply(method, ...operands.map(({ text }) => text)), fails);
  }
}
