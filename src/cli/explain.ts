import { Reporter } from '../diagnostics/reporter';
import { createDatabase } from '../simulate/database';
import { InvalidRequest, isRecord } from '../simulate/input';
import type { Auth } from '../simulate/interface';
import { readJson } from '../simulate/read-json';
import { Ruleset } from '../simulate/ruleset';
import { withStandardClaims } from '../simulate/token';
import { readSetting } from './explain-data';
import { EXIT, type ExitStatus, Failure } from './failure';
import { inputPath, readInput } from './files';
import { loadRules } from './load-rules';
import { report } from './report';
import { print } from './streams';

export interface ExplainOptions {
  readonly auth?: string;
  readonly data?: string;
  readonly query?: string;
  readonly now?: number;
  readonly verbose?: boolean;
}

export async function runExplain(
  rulesFile: string,
  operation: string,
  path: string,
  valueText: string | undefined,
  options: ExplainOptions,
): Promise<ExitStatus> {
  if (operation === 'read' && valueText !== undefined) throw new Failure('A read takes no value.');
  if (operation !== 'read' && valueText === undefined)
    throw new Failure(`Give the value to ${operation}, as JSON. To delete, give null.`);
  if (operation !== 'read' && options.query !== undefined) throw new Failure('Only a read takes --query.');
  const value = argument(valueText, 'The value', `Text needs its own quotes, as in '"hello"'.`);
  const query = argument(options.query, '--query', `For example: '{"orderByChild": "owner", "equalTo": "ann"}'.`);
  const givenAuth = caller(options.auth);

  const { root, problems } = loadRules(readInput(inputPath(rulesFile)));
  const reporter = new Reporter();
  const { data, users, now: fileTime } = readSetting(options.data, reporter);
  if (!(await report([...problems, ...reporter.problems()])) || !root) return EXIT.badInput;

  const now = options.now ?? fileTime ?? Date.now();
  const user = options.auth === undefined ? undefined : users?.get(options.auth);
  const auth = withStandardClaims(user === undefined ? givenAuth : user, now);
  try {
    const database = createDatabase(new Ruleset(root)).with({ data, auth, now, debug: options.verbose });
    const result =
      operation === 'read'
        ? database.read(path, { query })
        : operation === 'write'
          ? database.write(path, value)
          : database.update(path, value);
    print(`${result.info}\n`);
    return EXIT.success;
  } catch (thrown) {
    throw thrown instanceof InvalidRequest ? new Failure(thrown.message, EXIT.badInput) : thrown;
  }
}

function argument(text: string | undefined, subject: string, help: string): unknown {
  if (text === undefined) return undefined;
  const value = readJson({ name: subject, content: text }, new Reporter());
  if (value === undefined) throw new Failure(`${subject} is not valid JSON: ${text}\n${help}`);
  return value;
}

function caller(text: string | undefined): Auth {
  if (text === undefined || text === 'null') return null;
  if (!/^\s*\{/.test(text)) return { uid: text };
  const auth = argument(text, '--auth', `Give a uid, or an object such as '{"uid": "ann", "token": {"admin": true}}'.`);
  return isRecord(auth) ? auth : null;
}
