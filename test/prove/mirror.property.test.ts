// With a request fixed in the formula, the solver must come to the simulator's verdict.
import { expect, test } from 'vitest';
import { loadProver } from '../../src/cli/proving';

import { Store } from '../../src/prove/encode/store';
import { FUNCTIONS, RELATIONS } from '../../src/prove/encode/texts';
import { replay } from '../../src/prove/examples/replay';
import { Dialogue } from '../../src/prove/logic/dialogue';
import { Question } from '../../src/prove/question';
import { splitPath } from '../../src/rules/keys';
import { ARITHMETIC, numberToText } from '../../src/rules/operators';
import { OBJECT_VALUE } from '../../src/simulate/store';
import { treeOf } from '../support/prover';
import { forAll } from '../support/random';
import { NOW } from '../support/rules';
import { richRequest, richRules } from './rules';

const OPERATORS = { sum: '+', product: '*', quotient: '/', remainder: '%' };

/** States all that the request is: its caller, query, data and targets. */
function pin(question, step, request) {
  const { formula: f, make } = question;
  const is = (value, real) =>
    typeof real === 'object' && real !== null
      ? make.is(value, 'object')
      : make.equal(value, make.constant(real ?? null));
  return (textOf) => {
    f.demand(f.equal(question.now, f.number(request.now)));
    const pinClaim = (claim, real) => {
      f.demand(is(claim.value, real));
      for (const [name, member] of claim.members) {
        const key = textOf(name);
        if (key !== undefined)
          f.demand(
            f.implies(f.equal(name, f.text(key)), is(member.value, typeof real === 'object' ? real?.[key] : null)),
          );
        if (name.form === 'constant') pinClaim(member, typeof real === 'object' ? real?.[key] : null);
      }
    };
    pinClaim(step.caller.auth, request.auth);
    for (const [name, value] of step.fields ?? []) f.demand(is(value, request.query[name]));
    for (const [store, root] of [
      [step.before, request.root],
      [step.after, request.newRoot],
    ]) {
      const find = (path) => {
        if (path === question.paths.root) return { snapshot: root, given: f.true };
        const from = find(path.parent ?? [...question.paths.all].find((other) => other.term === path.term.args[0]));
        if (!path.key) return { ...from, snapshot: from.snapshot?.parent };
        const key = textOf(path.key);
        return {
          snapshot: from.snapshot?.descendant(splitPath(key)),
          given: f.and(from.given, f.equal(path.key, f.text(key))),
        };
      };
      for (const path of question.paths.all) {
        const { snapshot, given } = find(path);
        const value = store.values.get(path);
        if (snapshot && value)
          f.demand(f.implies(given, is(value, snapshot.node?.value === OBJECT_VALUE ? {} : snapshot.node?.value)));
        if (snapshot)
          f.demand(f.implies(given, f.equal(f.unknown('isRoot', 'Bool', path.term), f.bool(!snapshot.parent))));
      }
    }
  };
}

/** Gives each unknown method and operator its real result on the model's arguments. */
function pinResults({ formula: f, make }, model, textOf) {
  for (const term of model.values.keys()) {
    if (term.form !== 'unknown' || term.args.length === 0 || term.args.some(({ sort }) => sort === 'Path')) continue;
    const args = term.args.map((arg) => (arg.sort === 'Text' ? textOf(arg) : model.number(arg)));
    const real =
      make.texts.patterns.get(term.name)?.matches(args[0]) ??
      (RELATIONS.get(term.name) ?? FUNCTIONS.get(term.name) ?? ARITHMETIC[OPERATORS[term.name]])?.(...args) ??
      { lengthOf: () => args[0].length, numberText: () => numberToText(args[0]) }[term.name]?.();
    if (real === undefined || Number.isNaN(real)) continue;
    const constant = (value) =>
      typeof value === 'string' ? f.text(value) : typeof value === 'number' ? f.number(value) : f.bool(value);
    f.demand(
      f.implies(
        f.all(term.args.map((arg, position) => f.equal(arg, constant(args[position])))),
        f.equal(term, constant(real)),
      ),
    );
  }
}

/** The verdicts that the formula leaves open, once the request is stated in full. */
function verdictsOf(solver, question, step, request, allowed) {
  const { formula: f } = question;
  const state = pin(question, step, request);
  const flag = f.unknown('verdict', 'Bool');
  f.fact(f.equal(flag, allowed));
  const dialogue = new Dialogue(solver, f);
  try {
    // Each round fixes the results whose arguments the round before fixed.
    for (let round = 0; round < 30; round++) {
      if (dialogue.check() !== 'possible') return [];
      const model = dialogue.model();
      const fixed = new Map(
        [...model.values.keys()]
          .filter(({ form }) => form === 'constant')
          .map((term) => [model.identity(term), term.value]),
      );
      const textOf = (term) => term.value ?? fixed.get(model.identity(term)) ?? 'z';
      const size = f.assertions.length;
      state(textOf);
      pinResults(question, model, textOf);
      const open = [false, true].filter((verdict) => dialogue.check([verdict ? flag : f.not(flag)]) === 'possible');
      if (f.assertions.length === size || open.length === 0 || (round > 3 && open.length === 1)) return open;
    }
    return 'unsettled';
  } finally {
    dialogue.close();
  }
}

test("the solver's verdict on a fixed request is the simulator's", async () => {
  const { solver } = await loadProver();
  const seen = { true: 0, false: 0 };
  forAll(60, (random) => {
    const json = richRules(random);
    const rules = treeOf(json);
    for (const { data, ...sent } of rules ? random.times(4, 4, () => richRequest(random, json)) : []) {
      const [result] = replay(rules, { data, now: NOW, steps: [sent] });
      const { request } = result;
      const question = new Question({ shapedBy: rules, isWellFormed: false, earliest: 0 });
      const { formula: f, make } = question;
      const spotAt = (keys) => question.root(rules).descend(question.keys(keys));
      const kind = request.operation === 'read' ? 'read' : 'write';
      const caller = question.caller();
      const step =
        kind === 'read'
          ? question.read(caller, spotAt(request.targets[0]))
          : question.suppose(caller, question.start, new Store(make, question.paths));
      const validity = (spot, node, isDeep) => [
        f.or(make.is(step.after.at(spot.path), 'null'), step.passes('validate', spot)),
        ...(isDeep ? [...(node?.children?.keys() ?? [])] : []).flatMap((key) =>
          validity(spot.named(key), node.children.get(key), true),
        ),
      ];
      const allowed = f.all(
        request.targets.flatMap((keys) => [
          step.isGranted(kind, spotAt(keys)),
          ...(kind === 'read'
            ? []
            : [...keys, ''].flatMap((_, depth) =>
                validity(spotAt(keys.slice(0, depth)), request.newRoot.descendant(keys).node, depth === keys.length),
              )),
        ]),
      );
      expect(verdictsOf(solver, question, step, request, allowed), JSON.stringify({ json, data, sent })).toEqual([
        result.allowed,
      ]);
      seen[result.allowed]++;
    }
  });
  expect(Math.min(seen.true, seen.false)).toBeGreaterThan(30);
});
