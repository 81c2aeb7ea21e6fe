import type { Reporter } from '../diagnostics/reporter';
import type { Origin } from '../rules/expression';
import type { FunctionDeclaration, PathMember, TypeMember } from '../syntax/tree';
import { reportDuplicate } from './definitions';
import type { Terms } from './shape';
import { all, any, type Term, within } from './term';

/** When each of the write aliases applies: whether a value must exist before the write, and after it. */
const WRITE_ALIASES = [
  { name: 'create', before: false, after: undefined, when: 'nothing is stored yet' },
  { name: 'update', before: true, after: true, when: 'a stored value is replaced' },
  { name: 'delete', before: true, after: false, when: 'a stored value is removed' },
] as const;

export const RULE_NAMES: readonly string[] = [
  'read',
  'write',
  'validate',
  'index',
  ...WRITE_ALIASES.map(({ name }) => name),
];

/** The methods of a path or type by name. */
export function methodsOf(
  members: readonly (PathMember | TypeMember)[],
  reporter: Reporter,
): Map<string, FunctionDeclaration> {
  const methods = new Map<string, FunctionDeclaration>();
  for (const member of members) {
    if (member.kind !== 'function') continue;
    const {
      name,
      parameters: [parameter],
    } = member;
    const earlier = methods.get(name.name);
    if (earlier) reportDuplicate(name, earlier.name, reporter);
    else methods.set(name.name, member);
    if (parameter && RULE_NAMES.includes(name.name)) {
      const message = `\`${name.name}()\` is never given arguments, so its parameters are ignored.`;
      reporter.warning({
        code: 'ignored-parameter',
        span: parameter,
        message,
        help: 'Remove them. Captures are visible without them.',
      });
    }
  }
  return methods;
}

export function ruleTerms(methods: ReadonlyMap<string, FunctionDeclaration>, reporter: Reporter): Terms {
  const written = (name: string): Term[] => {
    const method = methods.get(name);
    return method ? [{ kind: 'written', method }] : [];
  };
  const write = methods.get('write');
  const aliases: Term[] = [];
  for (const { name, before, after, when } of WRITE_ALIASES) {
    const method = methods.get(name);
    if (!method) continue;
    if (write) {
      reporter.error({
        code: 'write-and-alias',
        span: method.name,
        message: `\`${name}()\` cannot stand beside \`write()\`, which already covers it.`,
        notes: [{ message: '`write()` is here', span: write.name }],
        help: 'Use either `write()`, or `create()`, `update()` and `delete()`.',
      });
    }
    const { source, start, end } = method.name;
    const origin: Origin = {
      source,
      start,
      end,
      selects: true,
      implied: () => `\`${name}()\` applies only when ${when}`,
    };
    const guard: Term[] = [within({ to: 'prior' }, [{ kind: 'exists', wanted: before, origin }])];
    if (after !== undefined) guard.push({ kind: 'exists', wanted: after, origin });
    aliases.push(all([...guard, { kind: 'written', method }]));
  }
  return {
    validate: written('validate'),
    read: written('read'),
    write: aliases.length > 0 ? [any(aliases), ...written('write')] : written('write'),
  };
}
