// Names a function after what it tests, or failing that after the rules that call it.

import { isSafeCaptureName } from '../format/spelling';
import type { Binary, Call, Expression, Logical } from '../syntax/tree';
import { withoutParentheses } from '../syntax/walk';
import { calledName, compact, insidePrior, isName, partsIn } from './rewrite';
import { isLookup } from './templates';
import { camelCase, pascalCase, singular, wordsOfPath } from './words';

export interface Use {
  /** The rules that it is part of. */
  readonly places: Set<{ readonly rule: string; readonly path: readonly string[] }>;
}

const LONGEST_NAME = 28;
const STRING_TESTS = /^(?:test|includes|startsWith|endsWith)$/;
const CALLER = '$caller';

export function functionName(body: Expression, uses: readonly Use[]): string {
  if (isLookup(body)) return lookupName(body);
  const name = describe(body);
  return name && /^[a-z]/.test(name) && name.length <= LONGEST_NAME ? name : nameByUse(uses);
}

/** For when that name is taken. */
export function otherNames(name: string, body: Expression, uses: readonly Use[]): string[] {
  if (isLookup(body)) return [name.replace(/^(get|my).*/, `$1${wordsOfPath(keysOf(body)).slice(-3).join('')}`)];
  const isGuarded = body.kind === 'logical' && body.operator === '&&' && compact(body).startsWith('isSignedIn()');
  return [...(isGuarded && name.startsWith('is') ? [name.replace('is', 'isSignedIn')] : []), nameByUse(uses)];
}

function nameByUse(uses: readonly Use[]): string {
  const places = uses.flatMap((use) => [...use.places]);
  const [first = [], ...others] = places.map(({ path }) => wordsOfPath(path));
  const subject = first.findLast((word) => others.every((words) => words.includes(word))) ?? '';
  const rules = new Set(places.map(({ rule }) => rule));
  if (rules.has('validate')) return rules.size === 1 ? `isValid${subject}` : `isAllowed${subject}`;
  return `can${rules.has('read') ? (rules.size === 1 ? 'Read' : 'Access') : 'Write'}${subject}`;
}

/** The keys that lead to a reference. One that is computed begins with `$`. */
function keysOf(node: Expression): string[] {
  if (node.kind === 'member') return [...keysOf(node.object), node.name.name];
  if (node.kind === 'index') {
    const computed = compact(node.index) === 'auth.uid' ? CALLER : '$';
    return [...keysOf(node.object), node.index.kind === 'literal' ? String(node.index.value) : computed];
  }
  const [, kind, noun] = /^(get|my)([A-Z].*?)\d*$/.exec(calledName(node) ?? '') ?? [];
  if (noun) return kind === 'my' ? [CALLER, noun] : [noun];
  return isName(node, 'auth') ? [CALLER] : [];
}

function lookupName(node: Expression): string {
  const keys = keysOf(node);
  const words = wordsOfPath(keys);
  if (keys.includes(CALLER)) return `my${(words.at(-1) ?? '').replace(/^(?![A-Z])/, 'Entry')}`;
  return `get${words
    .slice(keys.at(-1)?.startsWith('$') ? -1 : -2)
    .join('')
    .replace(/^(?![A-Z])/, 'Entry')}`;
}

function describe(whole: Expression): string | undefined {
  const node = withoutParentheses(whole);
  if (node.kind === 'logical') return describeChain(node);
  if (node.kind === 'call') return describeCall(node);
  return node.kind === 'binary' ? describeComparison(node) : undefined;
}

/** Conditions that read better as a whole. */
const IDIOMS: readonly (readonly [RegExp, string])[] = [
  [/^auth==null$/, 'isSignedOut'],
  [/^prior\((\w+)\)==null\|\|(?:\1==prior\(\1\)|prior\(\1\)==\1)$/, 'isNewOrUnchanged'],
  [/^prior\((\w+)\)==null\|\|(?:\1(\.\w+)==prior\(\1\)\2|prior\(\1\)(\.\w+)==\1\3)$/, 'keeps$2$3'],
  [/^(?:(\w+)==prior\(\1\)|prior\((\w+)\)==\2)$/, 'isUnchanged'],
  [/^(\w+)\.isString\(\)(?:&&\1\.length>=?[01])?&&\1\.length<=(\d+)$/, 'isTextUpTo$2'],
  [
    /^(?:isSignedIn\(\)&&)?query\.orderByChild==[\w"/]+&&(?:query\.equalTo==auth\.uid|isCurrentUser\(query\.equalTo\))$/,
    'queriesOwn',
  ],
  [/^(\w+)\.isString\(\)(?:&&\1\.length[<>]=?\w+)+$/, 'isText'],
  [/^(\w+)\.isNumber\(\)(?:&&\1[<>]=?-?[\w.]+)+$/, 'isInRange'],
  [/^(\w+)>=?-?[\w.]+&&\1<=?-?[\w.]+$/, 'isBetween'],
  [/^(\w+)==null\|\|\1\.is(String|Number|Boolean)\(\)$/, 'isOptional$2'],
  [/^(\w+)==null\|\|\(\1\.isString\(\)(?:&&\1\.length[<>]=?\w+)+\)$/, 'isOptionalText'],
];

function idiomName(node: Expression): string | undefined {
  const text = compact(node);
  const idiom = IDIOMS.find(([pattern]) => pattern.test(text));
  return idiom && camelCase(text.replace(...idiom));
}

function describeChain(node: Logical): string | undefined {
  const idiom = idiomName(node);
  if (idiom) return idiom;
  // Whatever else is asked of the caller, being signed in goes without saying.
  const operands = node.operands.filter((operand) => node.operator === '||' || calledName(operand) !== 'isSignedIn');
  const names = operands.flatMap((operand) => describe(operand) ?? []);
  const [first, ...rest] = new Set(names);
  if (!first || names.length < operands.length) return undefined;
  if (rest.length === 0) return first;
  const shorten = (name: string): string => name.replace(/Of$/, '').replace('CurrentUser', 'Self');
  const tail = rest.map((name) =>
    pascalCase(shorten(first.startsWith('is') ? name.replace(/^is(?=[A-Z])/, '') : name)),
  );
  return [shorten(first), ...tail].join(node.operator === '&&' ? 'And' : 'Or');
}

function describeCall(node: Call): string | undefined {
  const { callee, args } = node;
  if (callee.kind !== 'member') {
    const [only, another] = args;
    const name = calledName(node);
    if (name === 'isCurrentUser' && only && keysOf(only).length > 0) return holderName(only);
    if (name === 'isCurrentUser' && only?.kind === 'literal') return 'isKnownUser';
    const isRole = name === 'hasRole' && !another && only?.kind === 'literal';
    return isRole ? `is${pascalCase(String(only.value))}` : name;
  }
  const subject = wordsOfPath(keysOf(callee.object)).at(-1) ?? '';
  const method = callee.name.name;
  if (method === 'hasChildren') return 'hasFields';
  if (method === 'endsWith' && subject === 'Email') return 'hasEmailDomain';
  return /^is[A-Z]/.test(method) ? method : subject ? `hasMatching${subject}` : 'isWellFormed';
}

function describeComparison(node: Binary): string | undefined {
  const { operator, left, right } = node;
  const idiom = idiomName(node);
  if (idiom) return idiom;
  if (operator !== '==' && operator !== '!=' && operator !== 'in') return undefined;
  const [subject, value] =
    compact(left) === 'auth.uid' && right.kind !== 'literal' && operator !== 'in' ? [right, left] : [left, right];
  const isPresence = value.kind === 'literal' && value.value === null;
  const name = isPresence ? presenceName(subject) : equalityName(subject, value);
  if ((operator === '!=') === isPresence) return name;
  if (name === 'exists') return insidePrior(subject) ? 'isNew' : 'isAbsent';
  return name
    ?.replace(/^is(?=[A-Z])|^has(?=[A-Z])|Exists$|^/, (found) => NEGATIONS.get(found) ?? found)
    .replace(/^not[a-z]/, (found) => `not${found.slice(3).toUpperCase()}`);
}

const NEGATIONS: ReadonlyMap<string, string> = new Map([
  ['is', 'isNot'],
  ['has', 'lacks'],
  ['Exists', 'IsMissing'],
  ['', 'not'],
]);

function membershipName(keys: readonly string[]): string {
  const word =
    wordsOfPath(keys)
      .at(-1)
      ?.replace(/(?<=.)(?:Uid|UID|Id|ID)$/, '') ?? 'Listed';
  return `is${word}${keys.includes('$') ? 'Of' : ''}`;
}

function presenceName(subject: Expression): string {
  const keys = keysOf(subject);
  const word = wordsOfPath(keys).at(-1);
  if (!word) return 'exists';
  if (keys.at(-1) === CALLER) return membershipName(keys);
  return keys.includes(CALLER) || keys.length === 1 ? `has${word}` : `${camelCase(word)}Exists`;
}

/** For the test that `subject` holds the caller's uid. */
function holderName(subject: Expression): string {
  const keys = keysOf(subject);
  const role = wordsOfPath(keys)
    .at(-1)
    ?.replace(/(?:User)?(?:Uid|UID|Id|ID)$/, '')
    .replace(/^CreatedBy$/, 'Creator');
  return role === undefined ? 'isSelf' : `is${role || 'Owner'}${keys.includes('$') ? 'Of' : ''}`;
}

function equalityName(subject: Expression, value: Expression): string | undefined {
  const keys = keysOf(subject);
  const words = wordsOfPath(keys);
  const word = words.at(-1);
  if (compact(value) === 'auth.uid') return holderName(subject);
  if (!word)
    return subject.kind === 'name' && value.kind === 'literal' ? `isKnown${pascalCase(subject.name)}` : undefined;
  const ofCaller = keys.includes(CALLER);
  if (value.kind === 'list' && value.items.length <= 3 && /^(?:Role|Type)$/.test(word))
    return `is${value.items.map((item) => pascalCase(compact(item))).join('Or')}`;
  if (value.kind === 'name') return `has${word}`;
  if (value.kind === 'list') return `hasListed${word}`;
  if (value.kind !== 'literal') return `matches${word}`;
  if (value.value === true) {
    if (keys.at(-1) === CALLER) return membershipName(keys);
    if (/^(?:Is|Has|Can)[A-Z]/.test(word)) return camelCase(word);
    return keys.at(-1) === '$' ? `has${word}` : `is${ofCaller ? '' : (words.at(-2) ?? '')}${word}`;
  }
  const text = pascalCase(String(value.value));
  // An address or an id makes no name.
  if (typeof value.value === 'string' && !/^[A-Za-z_ -]{1,16}$/.test(value.value))
    return word === 'Uid' ? 'isKnownUser' : `hasKnown${word}`;
  return typeof value.value === 'string' && /(?:Role|Type|Status|State|Provider)$/.test(word)
    ? `is${text}`
    : `is${word}${text}`;
}

/** `values` are what the callers pass for the hole. */
export function parameterName(template: Expression, hole: number, values: readonly Expression[]): string {
  const names = new Set(values.map((value) => (value.kind === 'name' ? value.name : keysOf(value).join('.'))));
  const user = parentOf(template, `#${hole}`);
  if (
    user?.kind === 'call' &&
    user.callee.kind === 'member' &&
    STRING_TESTS.test(user.callee.name.name) &&
    isName(user.callee.object, `#${hole}`)
  )
    return 'text';
  if (
    values.every((value) => isName(insidePrior(value) ?? value, 'this')) &&
    user?.kind === 'call' &&
    calledName(user) !== 'isCurrentUser'
  )
    return 'record';
  const [only = ''] = names;
  const role = nameByRole(user, `#${hole}`);
  const isId =
    role === 'value' && values.some((value) => value.kind === 'name' && /(?:^|_|[a-z])Id$|^u?id$/.test(value.name));
  const name = names.size === 1 && /^\w+$/.test(only) && only !== 'this' ? only : isId ? 'id' : role;
  return isSafeCaptureName(name) && name !== 'prior' && name !== 'key' ? name : 'value';
}

function parentOf(node: Expression, hole: string): Expression | undefined {
  const parts = partsIn(node);
  if (parts.some((part) => isName(insidePrior(part) ?? part, hole))) return node;
  return parts.map((part) => parentOf(part, hole)).find(Boolean);
}

function nameByRole(user: Expression | undefined, hole: string): string {
  if (user?.kind === 'call') return calledName(user) === 'isCurrentUser' ? 'uid' : 'value';
  if (user?.kind === 'member') return user.name.name === 'length' ? 'text' : 'record';
  if (user?.kind === 'index')
    return isName(user.index, hole) ? camelCase(`${singular(keysOf(user.object).at(-1) ?? '')} id`) : 'record';
  if (user?.kind !== 'binary') return 'value';
  const isRight = isName(user.right, hole);
  const other = isRight ? user.left : user.right;
  if (isRight && /^[<>]/.test(user.operator)) return user.operator.startsWith('<') ? 'max' : 'min';
  return camelCase(keysOf(other).at(-1) ?? '');
}
