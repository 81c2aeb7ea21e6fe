// Writes a model down as an example.

import { type Example, type ExampleStep, isObject, type Json, type JsonObject } from '../../diagnostics/example';
import { splitPath } from '../../rules/keys';
import { showPath } from '../../simulate/input';
import { type DataNode, leaf, nodeAt, setAt, withPriority } from '../../simulate/store';
import type { Claim } from '../encode/caller';
import { keysOf, type Path, PRIORITY } from '../encode/paths';
import type { QueryFields } from '../encode/query';
import type { Read } from '../encode/step';
import type { Store } from '../encode/store';
import type { Value } from '../encode/value';
import { Write } from '../encode/write';
import type { Model } from '../logic/model';
import { type Term, textIn } from '../logic/terms';
import type { Question } from '../question';

/** Every step is marked as allowed. Only the simulator can say whether it is. */
export function buildExample(question: Question, model: Model, textOf: (term: Term) => string): Example {
  const builder = new Builder(model, textOf);
  const steps = question.steps.map((step) => (step instanceof Write ? builder.write(step) : builder.read(step)));
  return { data: exported(builder.data(question.start)), now: model.number(question.now), steps };
}

class Builder {
  constructor(
    private readonly model: Model,
    private readonly textOf: (term: Term) => string,
  ) {}

  read({ caller, spot, fields }: Read): ExampleStep {
    const request = { auth: this.auth(caller.auth), operation: 'read', path: showPath(this.keys(spot.path)) } as const;
    return { ...request, ...(fields && { query: this.query(fields) }), allowed: true };
  }

  write(step: Write): ExampleStep {
    const after = this.data(step.after);
    const all = step.targets(this.model).map((path) => this.keys(path));
    const isInside = (keys: readonly string[], outer: readonly string[]): boolean =>
      outer.every((key, depth) => keys[depth] === key);
    const targets = all.filter(
      (keys, position) =>
        !all.some((outer, at) => isInside(keys, outer) && (outer.length < keys.length || at < position)),
    );
    const auth = this.auth(step.caller.auth);
    const [only = [], another] = targets;
    if (!another)
      return { auth, operation: 'write', path: showPath(only), value: exported(nodeAt(after, only)), allowed: true };
    const value = Object.fromEntries(targets.map((keys) => [keys.join('/'), exported(nodeAt(after, keys))]));
    return { auth, operation: 'update', path: '/', value, allowed: true };
  }

  data(store: Store): DataNode | undefined {
    const { model } = this;
    let root: DataNode | undefined;
    for (const [path, value] of store.values) {
      const plain = model.holds(path.isPlain) ? this.plain(value) : null;
      if (plain !== null && !isObject(plain)) root = setAt(root, this.keys(path), leaf(plain));
    }
    for (const [{ parent, key }, value] of store.values) {
      const priority =
        parent && key && textIn(key) === PRIORITY && model.holds(parent.isPlain) ? this.plain(value) : null;
      if (!parent || (typeof priority !== 'string' && typeof priority !== 'number')) continue;
      const keys = this.keys(parent);
      root = setAt(root, keys, withPriority(nodeAt(root, keys), priority));
    }
    return root;
  }

  private keys(path: Path): string[] {
    return keysOf(path).flatMap((key) => splitPath(this.textOf(key)));
  }

  private plain({ kind, number, text }: Value): Json {
    const chosen = this.model.kind(kind);
    if (chosen === 'number') return this.model.number(number.value);
    if (chosen === 'string') return this.textOf(text);
    return chosen === 'object' ? {} : chosen === 'null' ? null : chosen === 'true';
  }

  private auth(claim: Claim): JsonObject | null {
    const value = this.claim(claim);
    return isObject(value) ? value : null;
  }

  /** Two members may turn out to have one name, and then each knows part of what it holds. */
  private claim(...claims: Claim[]): Json {
    const value = claims[0] ? this.plain(claims[0].value) : null;
    if (!isObject(value)) return value;
    const members = new Map<string, Claim[]>();
    for (const [name, member] of claims.flatMap(({ members }) => [...members])) {
      if (this.model.kind(member.value.kind) !== 'null')
        members.set(this.textOf(name), [...(members.get(this.textOf(name)) ?? []), member]);
    }
    return Object.fromEntries(Array.from(members, ([name, same]) => [name, this.claim(...same)]));
  }

  private query(fields: QueryFields): JsonObject {
    const sent = new Map(Array.from(fields, ([name, value]) => [name, this.plain(value)]));
    const implied = sent.get('equalTo') === null ? [] : ['startAt', 'endAt'];
    return Object.fromEntries(
      [...sent].filter(
        ([name, value]) =>
          value !== null && !(value === false && name.startsWith('orderBy')) && !implied.includes(name),
      ),
    );
  }
}

/** As a client would send it, priorities included. */
function exported(node: DataNode | undefined): Json {
  if (!node) return null;
  const { value, children, priority } = node;
  const priorities = priority === null ? [] : [[PRIORITY, priority] as const];
  if (children)
    return Object.fromEntries([
      ...Array.from(children.keys(), (key) => [key, exported(children.get(key))] as const),
      ...priorities,
    ]);
  const plain = typeof value === 'object' ? null : value;
  return priority === null ? plain : { '.value': plain, [PRIORITY]: priority };
}
