/** A rule as a function that spells it in a way of its own each time. */
export function respellable(random, isRead, depth) {
  const uid = () => random.pick(['auth.uid', 'auth.token.sub', 'auth.token.user_id', "auth['uid']"]);
  const compare = (a, operator, b) => {
    const mirrored = { '<': '>', '<=': '>=' }[operator] ?? random.pick([operator, `${operator}=`]);
    return random.pick([`${a} ${operator} ${b}`, `${b} ${mirrored} ${a}`]);
  };
  const equality = (a, isEqual, b) =>
    random.pick([compare(a, isEqual ? '==' : '!=', b), `!(${compare(a, isEqual ? '!=' : '==', b)})`]);
  const [list, field, time] = [
    random.pick(['staff', 'bans']),
    random.pick(['by', 'to']),
    isRead ? 'data' : random.pick(['data', 'newData']),
  ];
  const entry = () =>
    random.pick([
      `root.child('${list}').child(${uid()})`,
      `root.child('${list}/' + ${uid()})`,
      `root.child('/${list}/').child(${uid()})`,
    ]);
  const stored = () =>
    random.pick([
      `${time}.child('${field}')`,
      `${time}.parent().child($id).child('${field}')`,
      `${time}.child('x').parent().child('${field}')`,
    ]);
  const [isEqual, word] = [random.chance(0.7), random.pick(['true', "'admin'"])];
  if (depth === 0)
    return random.pick([
      () => equality(random.pick(['auth', uid()]), !isEqual, 'null'),
      () => equality(uid(), isEqual, '$id'),
      () => equality(`${stored()}.val()`, isEqual, uid()),
      () => equality(`${entry()}.val()`, isEqual, word),
      () => equality(`${entry()}.child('team').val()`, isEqual, '$id'),
      () => equality(random.pick(['auth.token.role', "auth['token']['role']"]), isEqual, word),
      () =>
        random.pick([
          `${entry()}.exists()`,
          `${entry()}.exists() == true`,
          equality(`${entry()}.val()`, false, 'null'),
          `root.child('${list}').hasChild(${uid()})`,
        ]),
      () => random.pick([`${time}.hasChild('${field}')`, `${time}.hasChildren(['${field}'])`, `${stored()}.exists()`]),
      () => random.pick([compare('now', '<', `${stored()}.val()`), `!(${compare(`${stored()}.val()`, '<=', 'now')})`]),
    ]);
  const parts = random.times(2, 3, () => respellable(random, isRead, random.below(depth)));
  const [operator, dual] = random.pick([
    ['&&', '||'],
    ['||', '&&'],
  ]);
  return () =>
    random.either(
      () => `(${parts.map((part) => part()).join(` ${operator} `)})`,
      () => `!(${parts.map((part) => `!(${part()})`).join(` ${dual} `)})`,
    );
}
