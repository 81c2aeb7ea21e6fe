// Rules and requests that reach into every corner of the language that the prover must mirror.
import { jsonRules, rule } from '../support/json-rules';
import { requestFor } from '../support/requests';

const TEXTS = [
  'auth.uid',
  'auth.token.team',
  "data.child('a').val()",
  'data.val()',
  "'a'",
  "'a/b'",
  "''",
  "'.priority'",
];

function rareCondition(random, isRead) {
  const text = () => random.pick(TEXTS);
  const stored = () => random.pick(['data', 'root', ...(isRead ? [] : ['newData'])]);
  const order = () => random.pick(['<', '<=', '>', '>=']);
  return random.either(
    () =>
      `auth.token.${random.pick(['admin', 'team', 'team.length', 'length', 'roles[0]', 'roles.length', 'roles[auth.uid]'])} == ${random.pick(['true', 'null', '1', "'a'"])}`,
    () => `(${rule(random, { wildcards: [], isRead }, 0)} ? auth.token.team : data.val()).length == 1`,
    () =>
      `query.${random.pick(['orderByKey', 'orderByValue', 'orderByPriority', "orderByChild == '/a'", 'limitToFirst <= 2', 'limitToLast == null', `equalTo == ${text()}`, 'startAt == 1', 'endAt == null', 'endBefore == 1'])}`,
    () => `${stored()}.getPriority() ${random.pick(['== null', '== 1', "== 'a'", '> 0'])}`,
    () => `${text()} ${order()} ${text()}`,
    () => `${text()}.${random.pick(['contains', 'beginsWith', 'endsWith'])}(${text()})`,
    () => `${text()}.${random.pick(['toLowerCase()', "replace('/', '')", "replace('a', 'bb')"])} == ${text()}`,
    () =>
      `${stored()}.child(${text()})${random.pick(['', '.parent()', ".parent().child('b')", '.parent().parent()'])}.${random.pick(['exists()', 'isString()', 'val() == 1'])}`,
    () => `${stored()}.hasChildren([${text()}, ${text()}])`,
    () => `${stored()}.child('a' + ${random.pick(['/', '']).replace('/', "'/' + ")}data.val()).exists()`,
    () => `(auth == null ? data : root).child('a').val() == ${random.pick(['1', 'null'])}`,
    () =>
      `(${stored()}.hasChild(auth.uid) ? auth.token.team : ${text()}) ${random.pick(['==', '!=', '<'])} ${random.pick([text(), 'data.val()'])}`,
    () => `data.val() + ${text()} == ${random.pick(["'1a'", "'aa'", '2'])}`,
  );
}

/** JSON rules, some with a condition of the rarer kinds. */
export function richRules(random, depth = 2) {
  const enrich = (node) => {
    for (const [key, value] of Object.entries(node)) {
      if (!key.startsWith('.')) enrich(value);
      else if (key !== '.indexOn' && random.chance(0.35)) {
        const added = rareCondition(random, key === '.read');
        node[key] = random.pick([added, `${added} || (${value})`, `(${value}) && !(${added})`]);
      }
    }
    return node;
  };
  return { rules: enrich(jsonRules(random, { depth }).rules) };
}

const QUERIES = [
  { limitToFirst: 2 },
  { orderByChild: 'a', equalTo: 'a' },
  { orderByValue: true, startAt: 1, limitToLast: 3 },
  { orderByKey: true, endAt: 'b' },
  { startAfter: 1, endBefore: 1 },
];

export function richRequest(random, rules) {
  const request = requestFor(random, rules);
  const token = random.pick([
    undefined,
    { admin: true },
    { team: 'a' },
    { team: 'a/b', roles: { 0: 'a', a: 1 } },
    { team: 1, length: 1 },
  ]);
  const uid = random.pick(['a', 'a', 'b', 'a/b', 'A', '/', 'a.b']);
  const prioritised = (value) =>
    value === null || !random.chance(0.15) || request.operation === 'update'
      ? value
      : { ...(typeof value === 'object' ? value : { '.value': value }), '.priority': random.pick([1, 'a']) };
  return {
    ...request,
    auth: request.auth && { uid, ...(token && { token }) },
    data: prioritised(request.data),
    value: prioritised(request.value),
    query: request.operation === 'read' && random.chance(0.6) ? random.pick(QUERIES) : undefined,
  };
}
