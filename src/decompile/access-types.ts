// Gives a name to a pair of read and write rules that many paths have: `path /settings is AdminOnly;`.

import type { FunctionDeclaration, PathStatement, Statement } from '../syntax/tree';
import { walk } from '../syntax/walk';
import * as build from './nodes';
import { compact, type Notes } from './rewrite';
import { conditionsIn } from './templates';
import type { TypeNames } from './type-names';
import { pascalCase } from './words';

interface Access {
  readonly key: string;
  readonly name: string;
  readonly rules: readonly FunctionDeclaration[];
}

const FEWEST_USES = 3;

/** The statements, followed by the new types. */
export function shareAccess(statements: readonly Statement[], names: TypeNames, notes: Notes): Statement[] {
  const counts = new Map<string, number>();
  for (const statement of statements)
    walk(statement, (node) => {
      const access = node.kind === 'path' && accessOf(node, notes);
      if (access) counts.set(access.key, (counts.get(access.key) ?? 0) + 1);
    });
  const types: Statement[] = [];
  const typeFor = ({ key, name: preferred, rules }: Access): string => {
    const { name, isNew } = names.nameFor(key, [], preferred);
    if (isNew) {
      const type = build.type(name, [], rules);
      notes.set(type, { comments: [], hasBlankLine: true });
      types.push(type);
    }
    return name;
  };
  const rewrite = (path: PathStatement): PathStatement => {
    const access = accessOf(path, notes);
    const shared = access && (counts.get(access.key) ?? 0) >= FEWEST_USES ? access : undefined;
    const type = shared ? build.namedType(typeFor(shared)) : path.type;
    const members = (path.body?.members ?? [])
      .filter((member) => !shared?.rules.some((rule) => rule === member))
      .map((member) => (member.kind === 'path' ? rewrite(member) : member));
    const rewritten = build.path(path.segments, type, members);
    const note = notes.get(path);
    if (note) notes.set(rewritten, note);
    return rewritten;
  };
  const rewritten = statements.map((statement) => (statement.kind === 'path' ? rewrite(statement) : statement));
  return [...rewritten, ...types];
}

function accessOf({ type, body }: PathStatement, notes: Notes): Access | undefined {
  const [read, write] = ['read', 'write'].map((name) =>
    body?.members.flatMap((member) => (member.kind === 'function' && member.name.name === name ? member : [])).at(0),
  );
  if (type || !read || !write) return undefined;
  const rules = [read, write];
  if (rules.flatMap((rule) => [rule, ...conditionsIn(rule.body)]).some((node) => notes.get(node)?.comments.length))
    return undefined;
  const [reader, writer] = rules.map(audienceOf);
  if (!reader || !writer) return undefined;
  const name = reader === writer ? (WHOLE_NAMES.get(reader) ?? `${reader}Only`) : `${reader}Read${writer}Write`;
  return { key: rules.map((rule) => compact(rule.body)).join(' '), name, rules };
}

const WHOLE_NAMES: ReadonlyMap<string, string> = new Map([
  ['Public', 'Public'],
  ['No', 'Locked'],
]);

const AUDIENCES: readonly (readonly [RegExp, string])[] = [
  [/^is([A-Z]\w*?)(?:Of)?\((?:[^()]|\([^()]*\))*\)$/, '$1'],
  [/^\w+==auth\.uid$/, 'Owner'],
  [/^auth\.uid!=null$/, 'User'],
  [/^hasRole\("([A-Za-z]+)"\)$/, '$1'],
  [/^auth\.token\.([A-Za-z]+)$/, '$1'],
];

function wordFor(test: string): string | undefined {
  const audience = AUDIENCES.find(([pattern]) => pattern.test(test));
  return audience && pascalCase(test.replace(...audience));
}

/** Who a rule lets in, if one word says it. */
function audienceOf({ body }: FunctionDeclaration): string | undefined {
  if (body.kind === 'literal') return body.value ? 'Public' : 'No';
  const calls = body.kind === 'logical' && body.operator === '||' ? body.operands : [body];
  const words = calls.flatMap((test) => (test.kind !== 'logical' && wordFor(compact(test))) || []);
  return words.length === calls.length ? pascalCase(words.join('Or').replace('CurrentUser', 'Self')) : undefined;
}
