// Random conditions and rules. Users, keys and strings come from one small set, so that comparisons go both ways.
//
// A site is where a rule stands: its `captures`, the name of its statement's `method`, whether its parent has that
// method, the `targets` that it may reach from `root`, whether it `isInUnion`, and the program's `theme`.

export const WORDS = ['ann', 'bo'];

export const FUNCTIONS = `isUser(who) { auth != null && auth.uid == who }
same(x) { x }
was(x) { prior(x) }
kept(x) { prior(x) == x }
always(test, x) { test(prior(x)) && test(x) }
const TWO = 2;
const SEVEN = 3 + 4;
const ANN = "ann";
const SOME = ["bo", 7];
type Ann = "ann" | 1;
type Known = Ann | "bo";
type Word extends Known, String;
type Maybe = "bo" | Null;`;

export const access = (key) => (/^[a-z]+$/.test(key) ? `.${key}` : `["${key}"]`);

/** The type itself and what is known to lie below it, each as `{ text, type }`. */
function references(text, type, key) {
  return [
    { text, type },
    ...(type.fields ?? []).flatMap((field) => references(text + access(field.name), field.type, key)),
    ...(type.entry && !type.fields ? references(`${text}[${key()}]`, type.entry, key) : []),
  ];
}

/** A method calls only those below it, so that none calls itself. */
export function condition(random, site, type, { isMethod = false, isRead = false } = {}) {
  const word = () => `"${random.pick(WORDS)}"`;
  const capture = () =>
    site.captures.length > 0 ? (random.chance(0.15) ? '$' : '') + random.pick(site.captures) : 'auth.uid';
  const own = references('this', type, () => random.either(capture, () => 'auth.uid'));
  const ofKind = (kind) => own.filter((found) => found.type.kind === kind).map(({ text }) => text);
  const strings = ofKind('String');
  const string = () => (strings.length > 0 ? random.pick(strings) : capture());
  const earlier = (text) => (isRead ? text : text.replace(/^this/, 'prior(this)'));
  const timed = (text) => (isRead ? text : random.pick([text, text, earlier(text), `prior(${text})`, `was(${text})`]));
  const call = (found) => {
    const callable = found.filter((one) => one.type.method);
    if (callable.length === 0) return simple();
    const { text, type } = random.pick(callable);
    const argument = random.pick(['auth.uid', 'auth.uid', string(), word()]);
    return random.chance(0.15) && !isRead
      ? random.pick([`prior(${text}.${type.method}(${argument}))`, `prior(${text}).${type.method}(${argument})`])
      : `${random.chance(0.1) ? `same(${text})` : text}.${type.method}(${argument})`;
  };
  const fromRoot = () => {
    const key = () => random.either(string, string, string, capture, () => 'auth.uid');
    const found = site.targets.flatMap(({ segments, type }) =>
      references(
        `root${segments.map(({ name, isCapture }) => (isCapture ? `[${key()}]` : access(name))).join('')}`,
        type,
        key,
      ),
    );
    return found.length > 0 && random.chance(0.15) ? `${timed(random.pick(found).text)} != null` : call(found);
  };
  const who = () => (isMethod && random.chance(0.6) ? 'who' : 'auth.uid');
  const themed = {
    captures: () => `${capture()} == ${who()}`,
    time: () => `${earlier(string())} == ${who()}`,
  }[site.theme];
  const simple = () => (themed && random.chance(0.7) ? themed() : anySimple());
  const anySimple = () =>
    random.either(
      () => `${capture()} == ${who()}`,
      () => `${timed(string())} == ${who()}`,
      () => `${earlier(string())} == ${who()}`,
      () => `isUser(${random.either(string, capture, word, () => 'key()')})`,
      () => `${timed(random.pick(own).text)} ${random.pick(['==', '!=', '!='])} null`,
      () =>
        random.either(
          () => 'isSignedIn()',
          () => `isCurrentUser(${timed(random.either(string, capture))})`,
        ),
      () =>
        `${random.either(() => timed(random.pick(own).text), who)} in ${random.pick(['Ann', 'Known', 'Word', 'Maybe'])}`,
      () => `(${timed(string())} ?? ${random.either(() => timed(string()), word)}) == ${who()}`,
      () => (isRead ? 'auth.token.admin' : random.pick([`kept(${string()})`, `always(isUser, ${string()})`])),
      () => (ofKind('Number').length > 0 ? `${timed(random.pick(ofKind('Number')))} < 5` : 'auth != null'),
    );
  const atom = () =>
    isMethod
      ? random.either(simple, simple, simple, () => call(own.slice(1)))
      : random.either(
          simple,
          () => call(own),
          () => call(own),
          fromRoot,
          fromRoot,
          () => (site.parentHasMethod ? `this.parent().${site.method}(auth.uid)` : simple()),
        );
  if (site.theme === 'time' && !isMethod && site.targets.length > 0 && random.chance(0.5)) return fromRoot();
  if (random.chance(0.7)) return atom();
  return random.either(
    () => `!(${atom()})`,
    () => `${atom()} || ${atom()}`,
    () => `${atom()} && ${atom()}`,
    () => `${atom()} ? ${atom()} : ${atom()}`,
  );
}

export const method = (random, site, type) =>
  `${site.method}(who) { ${condition(random, site, type, { isMethod: true })} }`;

export function accessRules(random, site, type, probability) {
  const rule = (name) => `${name}() { ${condition(random, site, type, { isRead: name === 'read' })} }`;
  const writes = () => (random.chance(0.75) ? ['write'] : random.some(['create', 'update', 'delete'], 0.7));
  return [...(random.chance(probability) ? ['read'] : []), ...(random.chance(probability) ? writes() : [])].map(rule);
}

const VALUE_TESTS = { String: ['this.length < 3', 'this != "bo"'], Number: ['this < 5', 'this in [7, 8]'] };

/** Inside a union a rule looks at the value alone, as validation.ts needs. */
export function validation(random, site, type) {
  const tests = VALUE_TESTS[type.kind];
  if (tests && random.chance(0.3)) return [`validate() { ${random.pick(tests)} }`];
  return !site.isInUnion && random.chance(0.12) ? [`validate() { ${condition(random, site, type)} }`] : [];
}
