import { expect, test } from 'vitest';
import { isOpen } from '../../src/access/audience';
import { identityOfAll } from '../../src/access/demands';
import { ACTIONS, AccessModel } from '../../src/access/model';
import { replay, rulesetFor } from '../../src/prove/examples/replay';
import { childSite, showSite } from '../../src/rules/site';
import { emptyNode, nodeFor } from '../../src/rules/tree';
import { changeBetween } from '../../src/simulate/change';
import { keysTo } from '../../src/simulate/request';
import { program } from '../model/generator/programs';
import { requests } from '../model/generator/requests';
import { Model } from '../model/model';
import { richRequest, richRules } from '../prove/rules';
import { treeOf } from '../support/prover';
import { forAll } from '../support/random';
import { respellable } from '../support/respell';
import { NOW } from '../support/rules';
import { fits } from './fits';

function below(site, key) {
  const { children, wildcard } = site.node;
  const name = children.has(key) ? key : (wildcard?.name ?? '$unnamed');
  return childSite(site, name, nodeFor(site.node, key) ?? emptyNode(site.node.origin));
}

/** Each place from a grant down that the request reads or changes, with its keys and the action. */
function* effectsOf(request, site, keys, grantDepth, target) {
  const [was, is] = [request.root, request.newRoot].map((root) => root.descendant(keys).node);
  const action = request.operation === 'read' ? 'read' : changeBetween(was, is);
  if (action && keys.length >= grantDepth) yield { site, keys, action, is };
  const stored = new Set([was, is].flatMap((node) => [...(node?.children?.keys() ?? [])]));
  for (const key of keys.length < target.length ? [target[keys.length]] : stored)
    yield* effectsOf(request, below(site, key), [...keys, key], grantDepth, target);
}

/** Runs the request. If it is allowed it must fit a way, and if it is a read that fits an open way it must be allowed. */
function expectToFit(models, example, seen, source) {
  const [{ rules, sites }] = models;
  const [{ allowed, request } = {}] = replay(rules, example) ?? [];
  const context = `${JSON.stringify(example)}\n${source}`;
  if (request?.operation === 'read' && !allowed) {
    const [keys] = request.targets;
    const open = models[0].waysIn(keys.reduce(below, sites[0]), 'read').filter(isOpen);
    expect(open.filter((way) => fits(way, request, keys)).length, context).toBe(0);
  }
  if (!allowed) return;
  const { steps } = rulesetFor(rules).trace(request);
  const grants = steps.filter(({ kind, outcome }) => kind !== 'validate' && outcome === true);
  for (const [position, target] of request.targets.entries()) {
    const grantDepth = keysTo(grants[position].visit).length;
    for (const { site, keys, action, is } of effectsOf(request, sites[0], [], grantDepth, target)) {
      const ownKey = site.path.findIndex((name, depth) => name.startsWith('$') && keys[depth] === request.auth?.uid);
      const [key] = keys.length >= target.length && action !== 'read' ? (is?.children?.keys() ?? []) : [];
      const value = key && is.children.get(key).value;
      const written = value !== undefined && typeof value !== 'object' ? { keys: [key], value } : undefined;
      for (const supposition of [undefined, { ownKey: ownKey < 0 ? undefined : ownKey, written }])
        for (const model of models)
          if (!model.waysIn(site, action, supposition).some((way) => fits(way, request, keys)))
            expect.fail(`No way to ${action} ${showSite(site)} (${JSON.stringify(supposition)}) fits ${context}`);
      for (const kind of [action, request.auth ? 'signed in' : 'signed out', request.targets.length > 1 && 'several'])
        if (kind) seen[kind] = (seen[kind] ?? 0) + 1;
      if (steps.some(({ outcome }) => typeof outcome !== 'boolean')) seen.failing = (seen.failing ?? 0) + 1;
    }
  }
}

const KINDS = [...ACTIONS, 'signed in', 'signed out', 'several', 'failing'];
const modelsOf = (rules) => [new AccessModel(rules), new AccessModel(rules, true)];

test('every request that JSON rules allow fits one of the ways in', () => {
  const seen = {};
  forAll(150, (random) => {
    const json = richRules(random);
    const rules = treeOf(json);
    const models = rules && modelsOf(rules);
    for (const { data, ...step } of rules ? random.times(40, 40, () => richRequest(random, json)) : [])
      expectToFit(models, { data, now: NOW, steps: [step] }, seen, JSON.stringify(json));
  });
  expect(
    KINDS.filter((kind) => !(seen[kind] > 30)),
    JSON.stringify(seen),
  ).toEqual([]);
});

test('every request that Bolt rules allow fits one of the ways in', () => {
  const seen = {};
  forAll(40, (random) => {
    const source = program(random);
    const rules = treeOf(source);
    const models = rules && modelsOf(rules);
    for (const { op, path, value, auth, data, now } of rules ? requests(random, new Model(source), 25) : [])
      expectToFit(models, { data, now, steps: [{ operation: op, path, value, auth }] }, seen, source);
  });
  expect(
    // Compiled rules are guarded against most failures.
    KINDS.filter((kind) => kind !== 'failing' && !(seen[kind] > 5)),
    JSON.stringify(seen),
  ).toEqual([]);
});

test('spelling does not matter', () => {
  let differing = 0;
  let ways = 0;
  forAll(200, (random) => {
    const [read, write, validate] = [true, false, false].map((isRead) => respellable(random, isRead, random.below(3)));
    const [first, second] = [1, 2].map(() => ({
      rules: { docs: { $id: { '.read': read(), '.write': write(), '.validate': validate() } } },
    }));
    const [one, other] = [first, second].map((json) => {
      const model = new AccessModel(treeOf(json));
      return ACTIONS.map((action) =>
        model
          .waysIn(model.sites[2], action)
          .map(({ caller, demands }) => `${caller}: ${identityOfAll(demands)}`)
          .sort(),
      );
    });
    expect(other, JSON.stringify([first, second])).toEqual(one);
    differing += Number(JSON.stringify(first) !== JSON.stringify(second));
    ways += one.flat().length;
  });
  expect(Math.min(differing, ways / 3)).toBeGreaterThan(150);
});
